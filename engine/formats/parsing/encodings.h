#pragma once

#include "engine/base/system/files.h"

#include <memory>
#include <optional>
#include <vector>

// From bytes to UTF-8. iconv and utf8proc stay behind this header.
namespace hm {

/// UTF-8 with \n line ends, from UTF-8, UTF-16, UTF-32, the encoding that the file declares or, with a warning,
/// Windows-1252.
std::string decodeText(std::string_view bytes, std::vector<Warning>& warnings, const std::string& declared = {});

/// The same in an encoding that the user has named, if any. Throws InputError if it is unknown or does not fit.
std::string decodeAs(std::string_view bytes, std::vector<Warning>& warnings, const std::string& encoding);

/// Half a surrogate pair becomes a question mark.
std::string utf8From(std::u16string_view units);

/// The same for all texts that differ only in letter case, or in how their accents and spaces are encoded.
std::string folded(const std::string& text);

/// A text file too large to hold, as blocks of UTF-8 with \n line ends.
class TextBlocks {
public:
    /// Throws InputError.
    TextBlocks(const std::string& path, std::string encoding, std::vector<Warning>& warnings);

    /// Nothing at the end.
    std::optional<std::string> next();
    /// The share that has been read.
    [[nodiscard]] double progress() const;

private:
    FileBlocks file_;
    std::string encoding_;
    std::shared_ptr<class Decoder> decoder_;
    std::string block_;
    double done_ = 0;
    bool afterReturn_ = false;
};

} // namespace hm

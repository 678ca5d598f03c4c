#pragma once

#include "engine/base/system/converter.h"
#include "engine/base/system/files.h"

#include <optional>
#include <vector>

// From bytes to UTF-8. An encoding is UTF-8 where its name is empty. utf8proc stays behind this header.
namespace hm {

/// UTF-8 with no byte-order mark and with \n line ends. Throws InputError, with the first line that does not fit.
std::string decodeText(std::string_view bytes, const std::string& encoding = {});

/// Only to be shown: each byte that does not fit becomes U+FFFD.
std::string decodeLoosely(std::string_view bytes, const std::string& encoding = {});

/// Whether it is sound UTF-8, with no zero byte.
bool isUtf8Text(std::string_view bytes);

/// Half a surrogate pair becomes a question mark.
std::string utf8From(std::u16string_view units);

/// The same for all texts that differ only in letter case, or in how their accents and spaces are encoded.
std::string folded(const std::string& text);

/// Does what `decodeText` does, to one part of a file after another.
class Decoder {
public:
    explicit Decoder(std::string encoding);

    std::string decode(std::string_view bytes, bool endsFile);

private:
    std::string encoding_;
    Converter converter_;
    /// A letter that the last part cut off.
    std::string unfinished_;
    long long line_ = 1;
    bool started_ = false;
    bool afterReturn_ = false;
};

/// A text file too large to hold, in decoded blocks. Each method may throw InputError.
class TextBlocks {
public:
    TextBlocks(const std::string& path, std::string encoding);

    /// Nothing at the end.
    std::optional<std::string> next();
    /// The share that has been read.
    [[nodiscard]] double progress() const;

private:
    FileBlocks file_;
    Decoder decoder_;
    std::string block_;
    double done_ = 0;
};

} // namespace hm

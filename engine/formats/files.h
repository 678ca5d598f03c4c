#pragma once

#include "engine/base/error.h"

#include <memory>
#include <optional>
#include <vector>

// Bytes to and from disk. A path is the system's own bytes, in any encoding.
namespace hm {

/// Throws InputError if the file cannot be read, or is past the size limit.
std::string readFile(const std::string& path);

/// The same, with the path in the message.
std::string readNamedFile(const std::string& path);

/// One of the files that are built into the program, such as "examples/candy.hmatch".
std::string readResource(const std::string& name);

/// In lower case and without the dot.
std::string extensionOf(const std::string& path);

/// UTF-8 with \n line ends, from UTF-8, UTF-16, UTF-32, the encoding that the file declares or, with a warning,
/// Windows-1252.
std::string decodeText(std::string_view bytes, std::vector<Warning>& warnings, const std::string& declared = {});

/// The same in an encoding that the user has named, if any. Throws InputError if it is unknown or does not fit.
std::string decodeAs(std::string_view bytes, std::vector<Warning>& warnings, const std::string& encoding);

/// A text file too large to hold, as blocks of UTF-8 with \n line ends.
class TextBlocks {
public:
    /// Throws InputError.
    TextBlocks(const std::string& path, std::string encoding, std::vector<Warning>& warnings);
    TextBlocks(const TextBlocks&) = delete;
    TextBlocks& operator=(const TextBlocks&) = delete;
    ~TextBlocks();

    /// Nothing at the end.
    std::optional<std::string> next();
    /// The share that has been read.
    [[nodiscard]] double progress() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace hm

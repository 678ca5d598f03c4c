#pragma once

#include "engine/base/error.h"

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

} // namespace hm

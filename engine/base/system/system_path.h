#pragma once

#include <filesystem>
#include <string>

// On Windows, a path that is made from plain characters is not read as UTF-8. Elsewhere these change no byte.
namespace hm {

inline std::filesystem::path systemPath(const std::string& bytes) {
    return std::u8string(bytes.begin(), bytes.end());
}

/// With forward slashes.
inline std::string bytesOfPath(const std::filesystem::path& path) {
    const std::u8string text = path.generic_u8string();
    return {text.begin(), text.end()};
}

} // namespace hm

#pragma once

#include "engine/base/error.h"

#include <fstream>

// Reading files, and their names. A path is the system's own bytes, in any encoding. On Windows it is UTF-8.
namespace hm {

/// Throws InputError if the file cannot be read, or is past the size limit.
std::string readFile(const std::string& path);

/// The same, with the path in the message.
std::string readNamedFile(const std::string& path);

/// A file of any size, a block at a time. Each method may throw InputError.
class FileBlocks {
public:
    explicit FileBlocks(const std::string& path);

    /// Empty at the end.
    std::string next(std::size_t bytes);
    /// 0 if it is not known, as for a pipe.
    [[nodiscard]] std::size_t size() const { return size_; }

private:
    std::ifstream file_;
    std::size_t size_ = 0;
};

/// Without its folder.
std::string fileNameOf(const std::string& path);
/// In lower case and without the dot.
std::string extensionOf(const std::string& path);
/// From the root, with forward slashes.
std::string fullPathOf(const std::string& path);
bool isOrdinaryFile(const std::string& path);
/// A pipe or a device, which holds nothing that writing could destroy.
bool isStream(const std::string& path);
/// By any link or spelling, and whether or not the file is there yet.
bool areOneFile(const std::string& first, const std::string& second);

} // namespace hm

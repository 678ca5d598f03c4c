#include "engine/base/system/files.h"

#include "engine/base/limits.h"
#include "engine/base/system/system_path.h"
#include "engine/base/text.h"

namespace hm {

FileBlocks::FileBlocks(const std::string& path) {
    std::error_code unknown;
    if (std::filesystem::is_directory(systemPath(path), unknown)) throw InputError("it is a folder, not a file");
    file_.open(systemPath(path), std::ios::binary);
    if (!file_) throw InputError("it cannot be opened: " + std::generic_category().message(errno));
    if (const auto size = std::filesystem::file_size(systemPath(path), unknown); !unknown) size_ = size;
}

std::string FileBlocks::next(std::size_t bytes) {
    std::string block(bytes, 0);
    file_.read(block.data(), count(block));
    if (file_.bad()) throw InputError("it cannot be read: " + std::generic_category().message(errno));
    block.resize(static_cast<std::size_t>(file_.gcount()));
    return block;
}

std::string readFile(const std::string& path) {
    FileBlocks file(path);
    for (std::string bytes; std::max(file.size(), bytes.size()) <= limits::fileBytes;) {
        const std::string block = file.next(1 << 16);
        if (block.empty()) return bytes;
        bytes += block;
    }
    throw InputError("the file is larger than 32 MB, which is the limit");
}

std::string readNamedFile(const std::string& path) {
    return within(path, [&] { return readFile(path); });
}

std::string fileNameOf(const std::string& path) {
    return bytesOfPath(systemPath(path).filename());
}

std::string extensionOf(const std::string& path) {
    const std::string name = fileNameOf(path);
    const auto dot = name.rfind('.');
    return dot == std::string::npos ? "" : lowerCase(name.substr(dot + 1));
}

std::string fullPathOf(const std::string& path) {
    return bytesOfPath(std::filesystem::absolute(systemPath(path)));
}

bool isOrdinaryFile(const std::string& path) {
    std::error_code absent;
    return std::filesystem::is_regular_file(systemPath(path), absent);
}

bool isStream(const std::string& path) {
    std::error_code absent;
    return std::filesystem::is_other(systemPath(path), absent);
}

bool areOneFile(const std::string& first, const std::string& second) {
    std::error_code unknown;
    const auto resolved = [&](const std::string& path) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(systemPath(path), unknown), unknown);
    };
    return std::filesystem::equivalent(systemPath(first), systemPath(second), unknown) ||
           (!resolved(first).empty() && resolved(first) == resolved(second));
}

} // namespace hm

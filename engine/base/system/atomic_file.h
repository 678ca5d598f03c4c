#pragma once

#include <cstdio>
#include <filesystem>
#include <string>

namespace hm {

/// Writes beside the target and swaps it in on `commit`, so that a failure leaves the old file whole. It keeps
/// that file's group and permissions. A link is followed. A pipe, a device or one of the program's own streams, such as
/// /dev/stdout, is written to as it stands.
class AtomicFile {
public:
    explicit AtomicFile(std::string path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    void write(std::string_view bytes);
    void commit();

private:
    int openDescriptor();
    [[noreturn]] void fail() const;

    std::string path_;
    /// Empty if the file is written in place.
    std::filesystem::path target_;
    /// Where the new contents stand until they are swapped in. Where it can, they have no name until then.
    std::filesystem::path draft_;
    bool draftExists_ = false;
    std::FILE* file_ = nullptr;
};

inline void writeFile(const std::string& path, std::string_view bytes) {
    AtomicFile file(path);
    file.write(bytes);
    file.commit();
}

} // namespace hm

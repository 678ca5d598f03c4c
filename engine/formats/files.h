#pragma once

#include "engine/base/error.h"

#include <memory>
#include <vector>

class QFileDevice;

// Bytes to and from disk. Paths are UTF-8.
namespace hm {

/// Throws InputError if the file cannot be read, or is past the size limit.
std::string readFile(const std::string& path);

/// The same, with the path in the message.
std::string readNamedFile(const std::string& path);

/// Writes beside the target and swaps it in on `commit`, so that a failure leaves the old file whole.
class AtomicFile {
public:
    explicit AtomicFile(std::string path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    void write(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail() const;

    std::string path_;
    std::unique_ptr<QFileDevice> file_;
};

void writeFile(const std::string& path, std::string_view bytes);

/// In lower case and without the dot.
std::string extensionOf(const std::string& path);

/// UTF-8 with \n line ends, from UTF-8, UTF-16, UTF-32, the encoding that the file declares or, with a warning,
/// Windows-1252.
std::string decodeText(std::string_view bytes, std::vector<Warning>& warnings, const std::string& declared = {});

} // namespace hm

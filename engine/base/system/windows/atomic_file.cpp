#include "engine/base/system/atomic_file.h"

#include "engine/base/system/system_path.h"
#include "engine/base/system/windows/win32.h"

#include <random>

#include <fcntl.h>
#include <io.h>

namespace hm {
namespace {

Handle openToWrite(const std::filesystem::path& path, DWORD how) {
    HANDLE file = CreateFileW(path.c_str(), GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              nullptr, how, FILE_ATTRIBUTE_NORMAL, nullptr);
    return Handle(file == INVALID_HANDLE_VALUE ? nullptr : file);
}

/// At the end of any links. Some network drives cannot say.
std::filesystem::path realPathOf(const Handle& file, const std::filesystem::path& given) {
    std::wstring path(1 << 15, 0);
    path.resize(GetFinalPathNameByHandleW(file.get(), path.data(), count(path), 0));
    return path.empty() ? given : std::filesystem::path(path);
}

int descriptorOf(Handle file) {
    return file ? _open_osfhandle(reinterpret_cast<std::intptr_t>(file.release()), _O_WRONLY | _O_BINARY) : -1;
}

bool isThere(const std::filesystem::path& path) {
    return GetFileAttributesW(path.c_str()) != INVALID_FILE_ATTRIBUTES;
}

/// Only ReplaceFile keeps the permissions of the old file.
bool swapIn(const std::filesystem::path& draft, const std::filesystem::path& target) {
    return isThere(target)
               ? ReplaceFileW(target.c_str(), draft.c_str(), nullptr, REPLACEFILE_IGNORE_MERGE_ERRORS, nullptr, nullptr)
               : MoveFileExW(draft.c_str(), target.c_str(), MOVEFILE_WRITE_THROUGH);
}

} // namespace

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
    const int descriptor = openDescriptor();
    if (descriptor < 0) fail();
    file_ = _fdopen(descriptor, "wb");
    if (!file_) fail();
}

int AtomicFile::openDescriptor() {
    Handle old = openToWrite(systemPath(path_), OPEN_EXISTING);
    if (!old && GetLastError() != ERROR_FILE_NOT_FOUND) return -1;
    if (old && GetFileType(old.get()) != FILE_TYPE_DISK) return descriptorOf(std::move(old));
    target_ = old ? realPathOf(old, systemPath(path_)) : systemPath(path_);
    old.reset();
    draft_ = target_;
    draft_.replace_filename(format(".hypermatch-{}-{:x}", GetCurrentProcessId(), std::random_device()()));
    const int descriptor = descriptorOf(openToWrite(draft_, CREATE_NEW));
    draftExists_ = descriptor >= 0;
    return descriptor;
}

AtomicFile::~AtomicFile() {
    if (file_) std::fclose(file_);
    if (draftExists_) DeleteFileW(draft_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail();
}

void AtomicFile::commit() {
    if (std::fflush(file_) != 0) fail();
    if (target_.empty()) return;
    if (_commit(_fileno(file_)) != 0 || std::fclose(std::exchange(file_, nullptr)) != 0) fail();
    const bool replacing = isThere(target_);
    // A virus scanner or the search index may hold either file for a moment.
    for (int tries = 1; !swapIn(draft_, target_); ++tries) {
        if (tries == 10 && replacing && !isThere(target_)) { // ReplaceFile can fail after it has removed the old file
            draftExists_ = false;
            throw std::runtime_error(
                format("{} could not be replaced. Its new contents are in {}.", path_, bytesOfPath(draft_)));
        }
        if (tries == 10) fail();
        Sleep(50);
    }
    draftExists_ = false;
}

void AtomicFile::fail() const {
    throw std::runtime_error(
        format("{} could not be written: {}. Any file that was there is as it was.", path_, lastFault()));
}

} // namespace hm

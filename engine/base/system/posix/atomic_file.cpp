#include "engine/base/system/atomic_file.h"

#include "engine/base/text.h"

#include <charconv>
#include <optional>
#include <random>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace hm {
namespace {

namespace fs = std::filesystem;

constexpr int mostLinks = 40;

std::optional<int> ownDescriptor(const fs::path& path) {
    if (path.parent_path() != "/dev/fd" && path.parent_path() != format("/proc/{}/fd", getpid())) return std::nullopt;
    const std::string name = path.filename();
    int descriptor = -1;
    std::from_chars(name.data(), name.data() + name.size(), descriptor);
    return descriptor;
}

/// Follows links one at a time, each from the folder that it really is in, and stops at a descriptor.
/// Sets errno and returns nothing if it cannot.
std::optional<fs::path> resolved(fs::path path) {
    std::error_code error;
    for (int links = 0; links < mostLinks && !error; ++links) {
        path = fs::canonical(path.has_parent_path() ? path.parent_path() : ".", error) / path.filename();
        if (error) break;
        if (std::error_code absent; ownDescriptor(path) || !fs::is_symlink(path, absent)) return path;
        path = path.parent_path() / fs::read_symlink(path, error);
    }
    errno = error ? error.value() : ELOOP;
    return std::nullopt;
}

/// Linux keeps a file's list of who may read it in an attribute. A draft starts with its folder's list.
void copyAccessList([[maybe_unused]] const fs::path& from, [[maybe_unused]] int draft) {
#ifdef __linux__
    constexpr const char* name = "system.posix_acl_access";
    std::string list(1 << 16, 0);
    const ssize_t size = getxattr(from.c_str(), name, list.data(), list.size());
    size > 0 ? fsetxattr(draft, name, list.data(), size, 0) : fremovexattr(draft, name);
#endif
}

/// Only root can keep the owner, and only a member the group. Another group gets no more than everybody had.
void copyAccess(const fs::path& from, const struct stat& old, int draft) {
    const bool sameGroup =
        fchown(draft, old.st_uid, old.st_gid) == 0 || fchown(draft, static_cast<uid_t>(-1), old.st_gid) == 0;
    copyAccessList(from, draft);
    fchmod(draft, old.st_mode & (sameGroup ? 0777U : 0707U | (old.st_mode & 07U) << 3U));
}

} // namespace

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
    const int descriptor = openDescriptor();
    if (descriptor < 0) fail();
    file_ = fdopen(descriptor, "w");
    if (!file_) fail();
}

int AtomicFile::openDescriptor() {
    const auto target = resolved(path_);
    if (!target) return -1;
    if (const auto own = ownDescriptor(*target)) return fcntl(*own, F_DUPFD_CLOEXEC, 0);
    struct stat old{};
    const bool exists = stat(path_.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) return open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (exists && access(path_.c_str(), W_OK) != 0) return -1;
    target_ = *target;
    draft_ = target_.parent_path() / format(".hypermatch-{}-{:x}", getpid(), std::random_device()());
    int descriptor = -1;
#ifdef O_TMPFILE // then not even a kill leaves a draft behind
    if (access("/proc/self/fd", X_OK) == 0)
        descriptor = open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
#endif
    if (descriptor < 0) {
        descriptor = open(draft_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
        draftExists_ = descriptor >= 0;
    }
    if (exists && descriptor >= 0) copyAccess(target_, old, descriptor);
    return descriptor;
}

AtomicFile::~AtomicFile() {
    std::fclose(file_);
    if (draftExists_) unlink(draft_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail();
}

void AtomicFile::commit() {
    if (std::fflush(file_) != 0) fail();
    if (target_.empty()) return;
    if (fsync(fileno(file_)) != 0 && errno != EINVAL) fail();
    const std::string unnamed = format("/proc/self/fd/{}", fileno(file_));
    if (!draftExists_ && linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, draft_.c_str(), AT_SYMLINK_FOLLOW) != 0) fail();
    draftExists_ = true;
    if (std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
    draftExists_ = false;
}

void AtomicFile::fail() const {
    throw std::runtime_error(format("{} could not be written: {}. Any file that was there is as it was.", path_,
                                    std::generic_category().message(errno)));
}

} // namespace hm

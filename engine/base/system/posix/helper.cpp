#include "engine/base/system/helper.h"

#include <array>
#include <csignal>
#include <filesystem>
#include <thread>

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char** environ; // NOLINT(readability-redundant-declaration): only glibc declares it

namespace hm {
namespace {

using Clock = std::chrono::steady_clock;

constexpr char endMark = '\0';
constexpr rlim_t helperBytes = rlim_t{2} << 30;

bool awaitSocket(int socket, short event, Clock::time_point deadline) {
    for (;;) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
        if (left <= 0) return false;
        pollfd ready{socket, event, 0};
        if (poll(&ready, 1, static_cast<int>(std::min<long long>(left, 60000))) > 0) return true;
    }
}

/// A socket, unlike a pipe, can be written to after its reader has died without raising a signal.
bool sendText(int socket, const std::string& text, Clock::time_point deadline) {
    for (std::string_view left(text.c_str(), text.size() + 1); !left.empty();) {
        if (!awaitSocket(socket, POLLOUT, deadline)) return false;
        const ssize_t sent = send(socket, left.data(), left.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        if (sent < 0 && errno != EINTR && errno != EAGAIN) return false;
        left.remove_prefix(std::max<ssize_t>(0, sent));
    }
    return true;
}

std::optional<std::string> receiveText(int socket, Clock::time_point deadline) {
    std::string text;
    std::array<char, 1 << 14> block{};
    while (!text.ends_with(endMark)) {
        if (!awaitSocket(socket, POLLIN, deadline)) return std::nullopt;
        const ssize_t size = read(socket, block.data(), block.size());
        if (size == 0 || (size < 0 && errno != EINTR)) return std::nullopt;
        text.append(block.data(), std::max<ssize_t>(0, size));
    }
    text.pop_back();
    return text;
}

/// A program whose standard input and output are one socket. It is killed however the wait for it ends.
struct Child {
    explicit Child(Strings command) {
        std::array<int, 2> ends{};
        if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) fail(command[0], errno);
        for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
        posix_spawn_file_actions_t streams;
        posix_spawn_file_actions_init(&streams);
        for (const int stream : {STDIN_FILENO, STDOUT_FILENO})
            posix_spawn_file_actions_adddup2(&streams, ends[1], stream);
        posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
        posix_spawnattr_t attributes;
        posix_spawnattr_init(&attributes);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP); // so that Ctrl+C reaches only us
        std::vector<char*> words;
        for (std::string& word : command) words.push_back(word.data());
        words.push_back(nullptr);
        const int fault = posix_spawn(&id, words[0], &streams, &attributes, words.data(), environ);
        posix_spawn_file_actions_destroy(&streams);
        posix_spawnattr_destroy(&attributes);
        close(ends[1]);
        socket = ends[0];
        if (fault == 0) return;
        close(socket);
        fail(command[0], fault);
    }
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child() {
        close(socket);
        kill(id, SIGKILL);
        while (waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
        }
    }

    [[noreturn]] static void fail(const std::string& program, int fault) {
        throw std::runtime_error(
            format("{} could not be started: {}", program, std::generic_category().message(fault)));
    }

    pid_t id = 0;
    int socket = -1;
};

std::string findHelper() {
    namespace fs = std::filesystem;
    if (const char* given = std::getenv("HYPERMATCH_HELPER")) return given;
    Dl_info library{};
    dladdr(&endMark, &library);
    std::error_code absent;
    for (const fs::path& file :
         {fs::canonical("/proc/self/exe", absent), fs::canonical(library.dli_fname ? library.dli_fname : "", absent)})
        for (const char* place : {"hypermatch-helper", "../libexec/hypermatch/hypermatch-helper"})
            if (!file.empty() && fs::exists(file.parent_path() / place, absent)) return file.parent_path() / place;
#ifdef HYPERMATCH_BUILT_HELPER // for the tests, which are in another folder
    if (fs::exists(HYPERMATCH_BUILT_HELPER, absent)) return HYPERMATCH_BUILT_HELPER;
#endif
    throw std::runtime_error("hypermatch-helper is missing. It must be kept in the same folder as this program");
}

} // namespace

const std::string& helperProgram() {
    static const std::string path = findHelper();
    return path;
}

std::optional<std::string> askProgram(const Strings& command, const std::string& question,
                                      std::chrono::milliseconds time, const Stop& stop) {
    throwIfStopped(stop);
    const Child child(command);
    const std::stop_callback onCancel(stop, [&] { shutdown(child.socket, SHUT_RDWR); });
    const auto deadline = Clock::now() + time;
    auto answer = sendText(child.socket, question, deadline) ? receiveText(child.socket, deadline) : std::nullopt;
    throwIfStopped(stop);
    return answer;
}

void answerQuestion(const std::function<std::string(const std::string&)>& answerTo) {
    const auto never = Clock::now() + std::chrono::hours(24 * 365);
    dup2(STDERR_FILENO, STDOUT_FILENO); // a library's chatter must not get into the answer
    const auto question = receiveText(STDIN_FILENO, never);
    if (!question) _exit(1);
    std::thread([never] {
        receiveText(STDIN_FILENO, never);
        _exit(0);
    }).detach();
    const rlimit noCore{0, 0};
    setrlimit(RLIMIT_CORE, &noCore);
    const rlimit memory{helperBytes, helperBytes};
    setrlimit(RLIMIT_AS, &memory);
    try {
        sendText(STDIN_FILENO, answerTo(*question), never);
    } catch (...) { // NOLINT(bugprone-empty-catch): the missing answer says so
    }
    _exit(0);
}

} // namespace hm

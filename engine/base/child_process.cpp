#include "engine/base/child_process.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace hm {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int answerDescriptor = 3;
/// Ends a whole answer. The pipe's own end cannot: another thread's child may hold it open for a moment.
constexpr char endMark = '\0';

/// 0 where the system does not say.
std::size_t bytesMapped() {
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

void isolate(int pipeEnd, std::size_t mostBytes) {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    for (const int signal : {SIGFPE, SIGSEGV, SIGBUS, SIGILL, SIGABRT, SIGTERM}) std::signal(signal, SIG_DFL);
    const rlimit noCore{0, 0};
    setrlimit(RLIMIT_CORE, &noCore);
    const rlimit memory{mostBytes, mostBytes};
    if (mostBytes > 0) setrlimit(RLIMIT_AS, &memory);
    dup2(pipeEnd, answerDescriptor);
    const int nowhere = open("/dev/null", O_WRONLY);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
    closefrom(answerDescriptor + 1);
}

[[noreturn]] void serve(const std::function<std::string()>& work) {
    try {
        const std::string answer = work() + endMark;
        for (std::string_view left = answer; !left.empty();) {
            const ssize_t written = write(answerDescriptor, left.data(), left.size());
            if (written < 0 && errno != EINTR) break;
            left.remove_prefix(std::max<ssize_t>(0, written));
        }
    } catch (...) { // NOLINT(bugprone-empty-catch): the missing answer says so
    }
    _exit(0);
}

std::optional<std::string> awaitAnswer(int pipeEnd, Clock::time_point deadline) {
    std::string answer;
    std::array<char, 1 << 14> block{};
    while (!answer.ends_with(endMark)) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
        if (left <= 0) return std::nullopt;
        pollfd readable{pipeEnd, POLLIN, 0};
        if (poll(&readable, 1, static_cast<int>(std::min<long long>(left, 60000))) <= 0) continue;
        const ssize_t size = read(pipeEnd, block.data(), block.size());
        if (size == 0 || (size < 0 && errno != EINTR)) return std::nullopt;
        answer.append(block.data(), std::max<ssize_t>(0, size));
    }
    answer.pop_back();
    return answer;
}

/// Kills and reaps a child, and closes its pipe, however the wait ends.
struct Child {
    Child(pid_t process, int pipe) : id(process), pipeEnd(pipe) {}
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child() {
        close(pipeEnd);
        if (id < 0) return;
        kill(id, SIGKILL);
        while (waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
        }
    }
    pid_t id;
    int pipeEnd;
};

} // namespace

std::optional<std::string> inChildProcess(const std::function<std::string()>& work, ChildBudget budget,
                                          const Stop& stop) {
    throwIfStopped(stop);
    const std::size_t mapped = bytesMapped();
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) return std::nullopt;
    const Child child(fork(), ends[0]);
    if (child.id == 0) {
        isolate(ends[1], mapped > 0 ? mapped + budget.bytes : 0);
        serve(work);
    }
    close(ends[1]);
    if (child.id < 0) return std::nullopt;
    const std::stop_callback onCancel(stop, [&] { kill(child.id, SIGKILL); });
    auto answer = awaitAnswer(child.pipeEnd, Clock::now() + budget.time);
    throwIfStopped(stop);
    return answer;
}

} // namespace hm

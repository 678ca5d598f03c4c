#include "engine/base/system/helper.h"

#include "engine/base/system/system_path.h"
#include "engine/base/system/windows/win32.h"

#include <array>
#include <filesystem>
#include <future>

#include <io.h>

namespace hm {
namespace {

constexpr SIZE_T helperBytes = SIZE_T{2} << 30;

bool sendText(HANDLE pipe, const std::string& text) {
    DWORD sent = 0;
    return WriteFile(pipe, text.c_str(), count(text) + 1, &sent, nullptr) && sent == text.size() + 1;
}

std::optional<std::string> receiveText(HANDLE pipe) {
    std::string text;
    std::array<char, 1 << 14> block{};
    for (DWORD size = 0; !text.ends_with('\0'); text.append(block.data(), size))
        if (!ReadFile(pipe, block.data(), count(block), &size, nullptr)) return std::nullopt;
    text.pop_back();
    return text;
}

struct Pipe {
    Pipe() {
        std::array<HANDLE, 2> ends{};
        if (!CreatePipe(&ends[0], &ends[1], nullptr, 0)) throw std::runtime_error("no pipe: " + lastFault());
        reading.reset(ends[0]);
        writing.reset(ends[1]);
    }
    Handle reading;
    Handle writing;
};

/// A program with a pipe each way, and no console. Its job limits its memory, and ends it if we should die.
struct Child {
    explicit Child(const Strings& command) : job(CreateJobObjectW(nullptr, nullptr)) {
        JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
        limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_PROCESS_MEMORY;
        limits.ProcessMemoryLimit = helperBytes;
        SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);

        static std::mutex turn; // a child that started meanwhile would inherit these pipes too, and keep them open
        const std::scoped_lock lock(turn);
        const Handle input = std::move(questions.reading);
        const Handle output = std::move(answers.writing);
        for (HANDLE end : {input.get(), output.get()})
            SetHandleInformation(end, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
        STARTUPINFOW streams{.cb = sizeof streams,
                             .dwFlags = STARTF_USESTDHANDLES | STARTF_FORCEOFFFEEDBACK,
                             .hStdInput = input.get(),
                             .hStdOutput = output.get()};
        std::wstring line;
        for (const std::string& word : command) line += systemPath(format("\"{}\" ", word)).wstring();
        PROCESS_INFORMATION started{};
        if (!CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, DETACHED_PROCESS, nullptr, nullptr, &streams,
                            &started))
            throw std::runtime_error(format("{} could not be started: {}", command[0], lastFault()));
        CloseHandle(started.hThread);
        process.reset(started.hProcess);
        AssignProcessToJobObject(job.get(), process.get());
    }

    /// That breaks its pipes, and so ends any wait on them.
    void kill() const { TerminateProcess(process.get(), 1); }

    Handle job;
    Handle process;
    Pipe questions;
    Pipe answers;
};

std::string findHelper() {
    if (const wchar_t* given = _wgetenv(L"HYPERMATCH_HELPER")) return narrowed(given);
    std::wstring self(1 << 15, 0);
    self.resize(GetModuleFileNameW(nullptr, self.data(), count(self)));
    const auto helper = std::filesystem::path(self).replace_filename("hypermatch-helper.exe");
    if (std::error_code absent; std::filesystem::exists(helper, absent)) return narrowed(helper.native());
    throw std::runtime_error("hypermatch-helper.exe is missing. It must be kept in the same folder as this program. "
                             "If that is a zip file, extract all of it first");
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
    const std::stop_callback onCancel(stop, [&] { child.kill(); });
    auto answer = std::async(std::launch::async, [&] {
        return sendText(child.questions.writing.get(), question) ? receiveText(child.answers.reading.get())
                                                                 : std::nullopt;
    });
    const bool inTime = answer.wait_for(time) == std::future_status::ready;
    child.kill();
    throwIfStopped(stop);
    return inTime ? answer.get() : std::nullopt;
}

void answerQuestion(const std::function<std::string(const std::string&)>& answerTo) {
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX); // a crash must open no dialog
    // A library's chatter must not get into the answer.
    const auto answers = reinterpret_cast<HANDLE>(_get_osfhandle(_dup(1))); // NOLINT(performance-no-int-to-ptr)
    std::ignore = std::freopen("NUL", "w", stdout);
    try {
        if (const auto question = receiveText(GetStdHandle(STD_INPUT_HANDLE))) sendText(answers, answerTo(*question));
    } catch (...) { // NOLINT(bugprone-empty-catch): the missing answer says so
    }
    std::_Exit(0);
}

} // namespace hm

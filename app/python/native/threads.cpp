#include "app/python/native/threads.h"

#include <atomic>
#include <chrono>
#include <thread>

namespace hm::python {
namespace {

/// A user's function may be asleep, or waiting for what will never come.
constexpr std::chrono::seconds longestWaitAtExit(3);

struct Exit {
    /// The one that is ending Python; 0 until then.
    std::atomic<unsigned long> thread = 0;
    /// Whether it has gone on without some busy threads, which must then never touch Python again.
    std::atomic<bool> tiredOfWaiting = false;
    // The GIL guards these.
    bool handlersHaveRun = false;
    int busyThreads = 0;
};
constinit Exit pythonExit;

bool leftBehind() {
    return pythonExit.tiredOfWaiting && mustStopForExit();
}

[[noreturn]] void sleepForEver() {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
}

[[noreturn]] void releaseGilForEver() {
    PyEval_SaveThread();
    sleepForEver();
}

/// `enter` is one call of Python's C interface, which throws nothing. If it unwinds, Python is ending the thread, and
/// the destructors further up must not run. Inlined in a destructor, this would abort before its own guard had run.
template <class Enter>
[[gnu::noinline]] void enterPython(const Enter& enter) {
    struct Guard {
        bool returned = false;
        ~Guard() {
            if (!returned) sleepForEver();
        }
    } guard;
    if (leftBehind()) sleepForEver();
    enter();
    guard.returned = true;
    if (leftBehind()) releaseGilForEver();
}

void stopBusyThreads(void*) noexcept {
    if (!pythonExit.handlersHaveRun) return; // they were only cleared, as in a process that has been forked
    pythonExit.thread = PyThread_get_thread_ident();
    const auto deadline = std::chrono::steady_clock::now() + longestWaitAtExit;
    while (pythonExit.busyThreads > 0 && std::chrono::steady_clock::now() < deadline) {
        const GilReleased released;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    pythonExit.tiredOfWaiting = pythonExit.busyThreads > 0;
}

} // namespace

void watchForExit() {
    // Any handler may still need a daemon thread's answer. Their arguments are let go only once all have run.
    nb::module_::import_("atexit").attr("register")(
        nb::cpp_function([](nb::handle) { pythonExit.handlersHaveRun = true; }),
        nb::capsule(&pythonExit, stopBusyThreads));
}

bool mustStopForExit() {
    const unsigned long exiting = pythonExit.thread;
    return exiting != 0 && exiting != PyThread_get_thread_ident();
}

Busy::Busy() {
    if (mustStopForExit()) releaseGilForEver();
    ++pythonExit.busyThreads;
}

Busy::~Busy() {
    --pythonExit.busyThreads;
    if (mustStopForExit()) releaseGilForEver();
}

GilHeld::GilHeld() {
    enterPython([this] { state_ = PyGILState_Ensure(); });
}

GilReleased::~GilReleased() {
    enterPython([this] { PyEval_RestoreThread(state_); });
}

nb::object callWithTuple(nb::handle function, const nb::tuple& arguments) {
    PyObject* result = nullptr;
    enterPython([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
    if (!result) throw nb::python_error();
    return nb::steal(result);
}

} // namespace hm::python

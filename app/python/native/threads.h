#pragma once

#include <nanobind/nanobind.h>

// How threads share Python, up to its exit. Python ends a daemon thread wherever that next asks for the GIL, which
// aborts the process if it is in C++. So work is stopped just before, and its thread then sleeps until the end.
// Use these in place of nanobind's guards, and of a plain call of anything that is written in Python and may take long.
namespace hm::python {

namespace nb = nanobind;

/// Has the exit wait for every `Busy` thread.
void watchForExit();
/// Whether this thread is to give up its work.
bool mustStopForExit();

/// Python's exit waits for a while for this to end. It is made and destroyed with the GIL held.
class Busy {
public:
    Busy();
    Busy(const Busy&) = delete;
    Busy& operator=(const Busy&) = delete;
    ~Busy();
};

class GilHeld {
public:
    GilHeld();
    GilHeld(const GilHeld&) = delete;
    GilHeld& operator=(const GilHeld&) = delete;
    ~GilHeld() { PyGILState_Release(state_); }

private:
    PyGILState_STATE state_ = PyGILState_UNLOCKED;
};

class GilReleased {
public:
    GilReleased() = default;
    GilReleased(const GilReleased&) = delete;
    GilReleased& operator=(const GilReleased&) = delete;
    ~GilReleased();

private:
    PyThreadState* state_ = PyEval_SaveThread();
};

nb::object callWithTuple(nb::handle function, const nb::tuple& arguments);

template <class... Arguments>
nb::object callPython(const nb::object& function, const Arguments&... arguments) {
    return callWithTuple(function, nb::make_tuple(arguments...));
}

} // namespace hm::python

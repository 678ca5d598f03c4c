#pragma once

#include "engine/base/error.h"

#include <chrono>
#include <mutex>
#include <optional>

namespace hm {

/// A result that any thread may ask for, and that only the first works out.
template <class Fact>
class WorkedOutOnce {
public:
    /// A thread that waits for another's work can still be stopped. If that work is cancelled, it takes over.
    template <class Work>
    const Fact& get(const Stop& stop, const Work& work) {
        std::unique_lock lock(mutex_, std::defer_lock);
        while (!lock.try_lock_for(std::chrono::milliseconds(5))) throwIfStopped(stop);
        if (!fact_) fact_.emplace(work());
        return *fact_;
    }

private:
    std::timed_mutex mutex_;
    std::optional<Fact> fact_;
};

} // namespace hm

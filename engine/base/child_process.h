#pragma once

#include "engine/base/error.h"

#include <chrono>
#include <functional>
#include <optional>

namespace hm {

struct ChildBudget {
    std::chrono::milliseconds time;
    /// Beyond what the program already holds.
    std::size_t bytes = std::size_t{2} << 30;
};

/// Runs `work` in a copy of this process, so that a library that traps, hangs or fills the memory takes nothing with
/// it. Returns its answer, or nothing if it died, threw or passed the budget. Throws Cancelled.
/// The copy has only the calling thread, so `work` must take no lock that another thread may hold.
std::optional<std::string> inChildProcess(const std::function<std::string()>& work, ChildBudget budget,
                                          const Stop& stop);

} // namespace hm

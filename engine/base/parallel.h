#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace hm {

/// So many or, for 0, one for each core.
inline int threadsFor(int asked) {
    return std::max(1, asked > 0 ? asked : static_cast<int>(std::thread::hardware_concurrency()));
}

/// Calls `work(task)` or `work(task, thread)` for the tasks 0 to `tasks` − 1, which start in that order. After an
/// exception no more are started, and it comes out here once the others have ended.
template <class Work>
void inParallel(int tasks, const Work& work, int threads = 0) {
    std::atomic<int> next = 0;
    const auto serve = [&](int thread) {
        try {
            for (int task = next++; task < tasks; task = next++)
                if constexpr (std::is_invocable_v<Work, int, int>)
                    work(task, thread);
                else
                    work(task);
        } catch (...) {
            next = tasks;
            throw;
        }
    };
    std::vector<std::future<void>> others;
    for (int thread = 1; thread < std::min(tasks, threadsFor(threads)); ++thread)
        others.push_back(std::async(std::launch::async, serve, thread));
    serve(0);
    for (std::future<void>& other : others) other.get();
}

} // namespace hm

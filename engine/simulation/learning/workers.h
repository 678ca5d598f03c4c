#pragma once

#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace hm {

/// Calls `work` with 0 to `tasks` − 1, on every core. An exception comes out here, once all have stopped.
template <class Work>
void inParallel(int tasks, const Work& work) {
    std::atomic<int> next = 0;
    const auto serve = [&] {
        for (int task = next++; task < tasks; task = next++) work(task);
    };
    std::vector<std::future<void>> others;
    for (int thread = 1; thread < std::min(tasks, static_cast<int>(std::thread::hardware_concurrency())); ++thread)
        others.push_back(std::async(std::launch::async, serve));
    serve();
    for (std::future<void>& other : others) other.get();
}

} // namespace hm

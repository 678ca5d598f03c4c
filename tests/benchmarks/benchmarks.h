#pragma once

#include "tests/support/models.h"

#include <chrono>

// Each benchmark prints a table of ratios measured within one run. None of them is a test.
namespace hm::benchmarks {

void verdict();
void analysis();
void weighted();
void custom();
void schedules();
void scheduledCoverage();
void scaling();
void planner();
void optimum();
void quality();
void prices();
void grid();
void losses();
void memory();
void projection();
void lines();
void logs();
void coverage();
void reading();
void dragging();
void plotting();
void pages();
void workshops();
void inProgress();

inline double seconds(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The least of several timings: the others only add what else the machine was doing.
inline double bestSeconds(int times, const std::function<void()>& work) {
    double best = seconds(work);
    while (--times > 0) best = std::min(best, seconds(work));
    return best;
}

/// The process's greatest resident size so far; 0 where the system does not tell.
double peakMegabytes();

} // namespace hm::benchmarks

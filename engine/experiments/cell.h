#pragma once

#include "engine/requests/study.h"
#include "engine/simulation/simulation.h"

#include <mutex>

namespace hm {

/// The replications of one policy on one problem.
struct Cell {
    /// One go at all the replications, at the present length.
    struct Attempt {
        std::once_flag prepared;
        std::optional<Simulation> prototype;
        /// If it was solved, so that it needs no runs.
        std::optional<Performance> solved;
        Replications runs;
        /// Those that have ended before one with an earlier seed. So the numbers do not depend on the threads.
        std::map<int, Replications::Sample> waiting;
        /// If it is the only run.
        std::optional<RunView> only;
        Regrets regrets;
        int finished = 0;
        double secondsToStart = 0;
        double secondsRunning = 0;
    };

    /// The cells of one point share this, until the last of them lets go.
    std::function<Facts()> facts;
    RunSettings settings;
    /// As an expression.
    std::string review;
    int lengthened = 1;
    std::string verdict;
    std::optional<WithLosses> withLosses;
    std::string refusal;
    std::unique_ptr<Attempt> attempt;

    // Of the last attempt that was completed.
    std::optional<Performance> performance;
    Replications runs;
    std::optional<RunView> only;
    double secondsToStart = 0;
    double secondsRunning = 0;
    /// The mean total queue of every attempt, by its steps.
    std::map<std::int64_t, double> queues;

    void endAttempt(const Experiment& experiment);
    /// By how many times its runs should be lengthened next; 1 if they are precise, or if there is no hope.
    [[nodiscard]] int lengtheningWanted(const Experiment& experiment) const;
    void lengthen(int times);
    /// What an attempt would take, on one core.
    [[nodiscard]] double secondsIfLengthened(double times) const { return secondsToStart + times * secondsRunning; }
};

/// An exact answer in the form of runs. It is added to `runs` so many times, to stand beside another policy's.
Performance performanceOf(const Problem& problem, const Stationary::Answer& answer, const RunSettings& settings,
                          Replications& runs, int times = 1);

} // namespace hm

#pragma once

#include "engine/network/bitset_graph.h"
#include "engine/policies/policy.h"
#include "engine/simulation/run.h"

#include <functional>

namespace hm {

/// The one simulation loop. A step is a batch in discrete time, and a review in continuous time.
/// A copy goes on exactly as the original would.
class Simulation {
public:
    /// Throws InputError, before anything runs, if the policy cannot run on this model.
    Simulation(const Problem& problem, RunSettings settings, const Stop& stop = {});

    /// For a run that has not started.
    void reseed(std::uint64_t seed);

    void advance(std::int64_t steps);
    StepRecord stepRecorded();
    /// Runs to the end in slices of some milliseconds, calling `progress` with the share done after each.
    void finish(const Stop& stop = {}, const std::function<void(double)>& progress = {});

    /// A batch brought by hand, on which the policy acts at once.
    StepRecord inject(int item, double amount);
    /// Goes on with the arrivals of `problem`. False if it differs too much for the run to go on.
    bool retune(const Problem& problem, const Stop& stop = {});

    [[nodiscard]] bool finished() const { return atHorizon_ || !buffer_.halted_.empty(); }
    [[nodiscard]] double progress() const;
    [[nodiscard]] std::int64_t steps() const { return steps_; }
    [[nodiscard]] double time() const;
    [[nodiscard]] double queue(int item) const { return std::max(0.0, network().inModel(buffer_.levels()[item])); }
    [[nodiscard]] const Network& network() const { return buffer_.network(); }
    [[nodiscard]] const Policy& policy() const { return *policy_; }
    [[nodiscard]] const RunSettings& settings() const { return settings_; }
    /// About how many bytes a copy takes.
    [[nodiscard]] std::size_t memory() const;

    /// Since this was last asked: each queue, their total, and the policy's L₊.
    std::vector<Extent> takeExtents();
    [[nodiscard]] RunResult result() const;

private:
    struct Totals {
        double time = 0;
        std::vector<double> arrived;
        std::vector<double> matchings;
    };

    Simulation(PolicySetup setup, RunSettings& settings);

    [[nodiscard]] double clock() const { return continuous_ ? now_ : static_cast<double>(steps_); }
    void step();
    void takeLane(std::int64_t until);
    bool admit(std::span<const Amount> amounts);
    bool makeRoom(const Amount& arrival);
    [[nodiscard]] std::vector<double> allArrived() const;
    void bringUntil(double until, bool wholePeriod);
    void hold(std::span<const Amount> amounts);
    bool waitForReview();
    void measure(double clock);
    [[nodiscard]] std::int64_t stepsToCome() const;
    void checkpoint();
    void makePolicyAfresh(Problem problem, const Stop& stop);
    void restartMeasures();
    void recording(StepRecord& record, const std::function<void()>& work);

    RunSettings settings_;
    std::shared_ptr<const Problem> original_;
    Buffer buffer_;
    Arrivals arrivals_;
    PolicyHolder policy_;
    Measures measures_;
    std::optional<BitsetGraph> lane_;
    std::optional<double> bestRewardRate_;
    Settling outlook_;

    bool continuous_ = false;
    bool started_ = false;
    bool atHorizon_ = false;
    bool warmingUp_ = false;
    std::int64_t steps_ = 0;
    std::int64_t lastStep_ = 0;
    std::int64_t warmUpSteps_ = 0;
    double total_ = 0;
    std::vector<double> arrived_;
    std::vector<double> arrivedEarlier_;
    Totals atWarmUp_;

    // Discrete time runs from the last change of rates, which changes the length of a step.
    std::int64_t stepsAtRetune_ = 0;
    double timeAtRetune_ = 0;

    // Continuous time.
    double now_ = 0;
    double endTime_ = 0;
    double warmUpTime_ = 0;
    double period_ = 0;
    double nextBatchTime_ = 0;
    Random reviews_;
    /// What has arrived since the last review, and each class's place in that list, plus 1.
    std::vector<Amount> held_;
    std::vector<int> placeInHeld_;
};

} // namespace hm

#pragma once

#include "engine/policies/network/bitset_graph.h"
#include "engine/policies/policy_setup.h"
#include "engine/requests/run_settings.h"
#include "engine/simulation/clocks.h"
#include "engine/simulation/summary.h"

#include <functional>
#include <variant>

namespace hm {

/// The running totals of a run with no warm-up, in the model's amounts. They cost far less to take than its result.
struct Tally {
    double time = 0;
    std::vector<double> matchings;
    // By class.
    /// The area under its queue.
    std::vector<double> waited;
    std::vector<double> lost;
    std::vector<double> greatest;
};

/// The one simulation loop: the clock brings a step's arrivals, the policy acts, and the measures and any observer
/// look. A copy goes on exactly as the original would.
class Simulation {
public:
    /// Called after each step, with what happened in it.
    using Observer = std::function<void(const StepRecord&)>;

    /// Throws InputError, before anything runs, if the policy cannot run on this model.
    Simulation(const Facts& facts, const RunSettings& settings, const Stop& stop = {});

    /// For a run that has not started.
    void reseed(std::uint64_t seed);

    void advance(std::int64_t steps, const Observer& observer = {});
    /// One step, with the policy's reasons.
    StepRecord stepRecorded();
    /// Runs to the end in slices of some milliseconds, calling `progress` with the share done after each.
    void finish(const Stop& stop = {}, const std::function<void(double)>& progress = {}, const Observer& observer = {});

    /// Runs to the end, and visits its means after each of so many equal stages. In continuous time the run must be
    /// for a time. If it ends early, the stages that are left get its last totals.
    void finishInStages(int stages, const Stop& stop, const std::function<void(const RunResult&)>& visit);

    /// A batch brought by hand, on which the policy acts at once.
    StepRecord inject(int item, double amount);
    /// Goes on with the arrivals of that problem. False if it differs too much for the run to go on.
    bool retune(const Facts& facts, const Stop& stop = {});
    /// A policy, and the network that it was made on.
    struct Plan {
        PolicyHolder policy;
        std::shared_ptr<const Network> network;
    };
    /// What makes the policy afresh for the present rates. It may be called on any thread, while the run goes on.
    [[nodiscard]] std::function<Plan(const Stop&)> planner() const;
    /// Its policy meets the whole buffer at the next step, as it would an initial one.
    void adopt(Plan plan);
    /// For one that was made on this run's network. It meets the whole buffer at the next step.
    void replacePolicy(std::unique_ptr<Policy> policy);
    /// From now on, or no longer. Items that are already waiting may not be counted.
    void measureWaits(bool on);
    /// Forgets the measures so far. The facts are those that the run was last tuned to.
    void measureAfresh(const Facts& facts, const Stop& stop = {});

    [[nodiscard]] bool finished() const;
    [[nodiscard]] double progress() const;
    [[nodiscard]] const std::string& stopped() const { return buffer_.halted(); }
    /// Where the run falls short of what was asked; mostly empty.
    [[nodiscard]] std::string caveat() const;
    [[nodiscard]] const RunTimes& times() const { return times_; }
    [[nodiscard]] std::int64_t steps() const { return steps_; }
    /// Those of them that were taken by the fast path.
    [[nodiscard]] std::int64_t stepsOnBitsets() const { return stepsOnBitsets_; }
    [[nodiscard]] double time() const { return now().time; }
    [[nodiscard]] double queue(int item) const { return std::max(0.0, network().inModel(buffer_.levels()[item])); }
    [[nodiscard]] const Network& network() const { return buffer_.network(); }
    [[nodiscard]] const Policy& policy() const { return *policy_; }
    /// With the review filled in.
    [[nodiscard]] const RunSettings& settings() const { return settings_; }
    /// About how many bytes a copy takes.
    [[nodiscard]] std::size_t memory() const;

    /// Since this was last asked: each queue, their total, and the policy's L₊.
    std::vector<Extent> takeExtents();
    void addTo(History& history) { history.add(steps_, time(), takeExtents()); }
    [[nodiscard]] Tally tally() const;
    [[nodiscard]] RunResult result() const;
    [[nodiscard]] RunView view(History history) const {
        return {settings_, std::move(history), result(), policy_->potential().has_value()};
    }

private:
    /// For a problem whose arrivals are those of any log already.
    Simulation(const RunSettings& settings, const Facts& facts, const Stop& stop);
    Simulation(PolicySetup setup, RunSettings settings, const RunTimes& times);

    RunParts parts() {
        return {arrivals_, buffer_, measures_, calendar_, ledger_, durations_ ? &*durations_ : nullptr};
    }
    [[nodiscard]] Moment now() const;
    /// A typical time between two steps.
    [[nodiscard]] double stepLength() const;
    void advance(std::int64_t steps, StepRecord* record, const Observer& observer);
    template <class Clock>
    [[gnu::flatten, gnu::noinline]] void stepUntil(Clock& clock, std::int64_t until, StepRecord* record,
                                                   const Observer& observer);
    /// For the first step, and for every step of a run with a ledger or with durations.
    [[gnu::noinline]] void actInFull(std::span<const Amount> arrived, bool entered);
    [[gnu::noinline]] void tell(const Observer& observer, StepRecord& record, std::span<const Amount> arrived) const;
    void stepOnBitsets(std::int64_t until);
    void checkLimits();
    void makePolicyAfresh(const Stop& stop);

    RunSettings settings_;
    OptionValues options_;
    RunTimes times_;
    /// As it was before any change of rates.
    std::shared_ptr<const Problem> original_;
    /// With the arrivals as they are now.
    std::shared_ptr<const Problem> tuned_;
    RunBuffer buffer_;
    Arrivals arrivals_;
    std::variant<DiscreteClock, ContinuousClock> clock_;
    PolicyHolder policy_;
    Measures measures_;
    /// What is known of the run before it has been measured.
    Settling expected_;
    Calendar calendar_;
    std::optional<Ledger> ledger_;
    std::optional<Durations> durations_;
    std::optional<BitsetGraph> bitsets_;
    std::int64_t steps_ = 0;
    std::int64_t stepsOnBitsets_ = 0;
    /// Whether the policy has met the buffer.
    bool started_ = false;
    /// Says why, if the policy could not be planned for the present rates.
    std::string failedReplan_;
};

/// In discrete time, the step at which one of so many equal stages ends.
inline std::int64_t stepAtStage(std::int64_t steps, int stage, int stages) {
    return steps / stages * stage + steps % stages * stage / stages;
}

/// Runs to the end, keeping a history for plots.
RunView watchRun(Simulation& simulation, const Stop& stop = {}, const std::function<void(double)>& progress = {},
                 const Simulation::Observer& observer = {});

} // namespace hm

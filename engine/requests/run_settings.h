#pragma once

#include "engine/analysis/objective.h"
#include "engine/requests/policies.h"
#include "engine/results/history.h"
#include "engine/results/run_result.h"

// What a run is asked to do.
namespace hm {

/// For the policies that seek an objective, and for rankings.
struct PolicyBrief {
    /// If there is none, policies seek the cost, and rankings go by losses that have no penalty.
    std::optional<Objective> objective;
    /// Prices that were saved with the model, as JSON. They are used only if they were learnt for this problem.
    std::string savedPrices;
    /// If there is one, it is called with the share of the learning that is done.
    std::shared_ptr<const std::function<void(double)>> onLearning;

    /// Where no objective was chosen, it is the value if there are rewards.
    void seekAnyRewards(const Problem& problem) {
        if (!objective && !isZero(problem.rewards)) objective = Objective::Value;
    }
    [[nodiscard]] Objective sought() const { return objective.value_or(Objective::Cost); }
    bool operator==(const PolicyBrief&) const = default;
};

struct RunSettings {
    PolicyChoice policy = "maxweight";
    Options options;
    std::uint64_t seed = 1;
    /// With neither of these the run goes on until it is left.
    std::optional<std::int64_t> steps;
    std::optional<Rational> time;
    /// Left out of the measures. It is a time if the run is for a time, else a number of steps.
    Rational warmUp;
    /// The review period. By default it is 0: the policy acts at every batch and, if anything flows, often in between.
    std::optional<Rational> review;
    /// Gaps between reviews are then uniform from half a period to one and a half.
    bool irregular = false;
    /// Whether a flow may be followed in longer steps, for a search whose measures are not shown.
    bool coarse = false;
    /// Whether to measure the distribution of waits, which slows a run.
    bool waits = false;
    /// On what is remembered of waiting items.
    std::size_t memoryCap = std::size_t{512} << 20;

    /// If there is one, its rows arrive in place of the sources, and the run ends with it.
    std::shared_ptr<const ArrivalLog> replay;
    PolicyBrief brief;

    /// Sets the review period from an expression, unless that is empty.
    void setReview(const std::string& period, const Problem& problem);
    void lengthen(int times);
    bool operator==(const RunSettings&) const = default;
};

/// The policy that was chosen, or else the default.
std::string policyOf(const RunChoice& choice, const Problem& problem);

/// Of the options that were chosen, those that mean the same to this policy.
Options optionsFor(const PolicyChoice& policy, const RunChoice& choice);

/// The settings that a model's file asks for, with the values of its parameters filled in.
RunSettings settingsOf(const RunChoice& choice, const Problem& problem);

/// The same choice after an edit that renamed parameters or hyperedges. A deleted parameter gives way to its value.
RunChoice withNamesFollowed(RunChoice choice, const Model& before, const Model& after);

/// The same for a saved study, which also names classes and scenarios.
void followNames(StudyPlan& plan, const Model& before, const Model& after);

/// What a run has shown so far.
struct RunView {
    RunSettings settings;
    History history;
    RunResult result;
    bool hasPotential = false;
};

} // namespace hm

#pragma once

#include "engine/requests/study.h"

// Which policy is best for a model. engine/experiments implements this.
namespace hm {

struct Recommendation {
    Objective objective = Objective::Cost;
    std::string policy;
    Options options;
    /// That policy, and then its closest rivals and the present one, in order. They met arrivals that played no part in
    /// the search, so their figures are not flattered by it.
    std::vector<Performance> performances;
    /// The place in `performances` of the present policy, if it can run.
    std::optional<int> present;
    /// How much less it costs than the present policy, or how much more value it has.
    Estimate gain;
    /// The best policy's answer, where that is quick to find.
    std::optional<Stationary::Answer> optimum;
    /// By the linear program: no policy costs less, or has more value.
    double bound = 0;
    std::vector<Diagnostic> diagnostics;
    /// False while the search goes on, or if it was stopped.
    bool finished = false;
    /// Better values for parameters that only the formulas of custom use. They hold whichever policy has won.
    std::map<std::string, Rational> parameters;

    void setParametersIn(Model& model) const;
    /// The same choice, with this policy, its options, the objective and any prices that it has learnt.
    [[nodiscard]] RunChoice adoptedIn(RunChoice choice, const Problem& problem) const;
};

/// Called from any thread, one call at a time: what is being done, and the best so far or null.
using RecommendProgress = std::function<void(const std::string&, const Recommendation*)>;

/// Races the policies that suit the model, with several settings of their options. `present` has the policy to beat,
/// the review period, the seed, the warm-up and any objective. `effort` multiplies the length of every run. The answer
/// depends on nothing else. Throws InputError. When it is stopped it returns the best so far, or throws Cancelled if
/// there is none.
Recommendation recommend(const Facts& facts, RunSettings present, const Stop& stop = {},
                         const RecommendProgress& progress = {}, double effort = 1);

} // namespace hm

#pragma once

#include "engine/analysis/factor.h"
#include "engine/experiments/outcome.h"

#include <functional>

namespace hm {

/// Replication r has the seed `run.seed + r` under every policy and at every point, so all meet the same arrivals,
/// and the numbers do not depend on the threads.
struct Experiment {
    RunSettings run;
    Strings policies;
    int replications = 5;
    /// 0 for every core.
    int threads = 0;
    /// If given, each policy's runs are lengthened until the margin of its mean is at most this share of it.
    std::optional<double> precision;
    /// The review period as an expression, if it is to follow a parameter that is swept.
    std::string review;
};

/// An option that is addressed to a policy goes to that one. Any other is meant for the policy of `experiment.run`, or
/// else for the first that has it, and goes to those that mean the same by it. One that is meant for none is left
/// in, to be refused by name.
RunSettings settingsFor(const Experiment& experiment, const std::string& policy);

/// Gives the experiment the options and review of `choice` as they were typed, so that they follow a swept parameter.
/// Options that go to none of its policies are left out.
void takeExpressions(Experiment& experiment, const RunChoice& choice, const Problem& problem);

/// A sentence for each option that a policy has, but is not given because it means something else there.
Strings optionsWithheld(const Experiment& experiment);

struct SweepRow {
    /// Counted from 1.
    int point = 0;
    Rational value;
    std::string verdict;
    Outcome outcome;
    bool operator==(const SweepRow&) const = default;
};

struct Sweep {
    Factor factor;
    Stretch stretch;
    int points = 2;
    /// Shard i of n, counted from 1, takes the points i, i + n, and so on.
    int shard = 1;
    int shards = 1;

    /// Points are counted from 1.
    [[nodiscard]] Rational valueAt(int point) const;
};

/// Called from any thread, one call at a time, with the share done and the rows finished.
template <class Row>
using Progress = std::function<void(double, const std::vector<Row>&)>;

// When stopped, these return what is finished and throw nothing.

/// Best first. Throws InputError if a policy cannot run.
std::vector<Outcome> comparePolicies(const Problem& problem, const Experiment& experiment, const Stop& stop = {},
                                     const Progress<Outcome>& progress = {});

/// By point, then in the order of the policies. A policy that cannot run at a point leaves a note there.
std::vector<SweepRow> runSweep(const Model& model, const Sweep& sweep, const Experiment& experiment,
                               const Stop& stop = {}, const Progress<SweepRow>& progress = {});

/// The boundaries of a sweep. There is one between any two neighbouring points whose verdicts differ.
SolvableStretches boundariesOf(const Model& model, const Sweep& sweep, const Stop& stop = {});

} // namespace hm

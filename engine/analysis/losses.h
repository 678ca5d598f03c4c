#pragma once

#include "engine/analysis/structure.h"
#include "engine/analysis/verdict.h"

// What patience and capacity change. See docs/losses.md.
namespace hm {

enum class WithLosses { Bounded, Undecided, Grows };

std::string nameOf(WithLosses answer);

/// What a few runs showed of a model that no theorem decides. It is evidence, and not proof.
struct Trial {
    enum class Result { Settles, Grows, Unclear };

    Result result = Result::Unclear;
    /// The one that settled, or else the one with the shortest queues.
    std::string policy;
    /// The hyperedges that it was kept from using.
    std::vector<int> setAside;
    double meanTotalQueue = 0;
    /// The classes that grew under every policy. If each policy had a different one, those that grew under any.
    std::vector<int> growing;
    bool sameClassesGrew = true;
    /// The policies that were run.
    Strings tried;
};

std::string nameOf(Trial::Result result);

struct Losses {
    WithLosses answer = WithLosses::Undecided;
    /// Of the model with outlets.
    Verdict verdict;
    /// Every policy loses at least this much per unit of time. Nothing if even the outlets cannot take what is left.
    std::optional<Rational> leastRate;
};

/// By class, whether some hyperedge takes it alone.
std::vector<bool> classesWithOutlets(const Problem& problem);

/// Each leaky class has an outlet in place of its patience and capacity. The outlets come last. No losses can do better
/// than that, so if this problem is overloaded or critical, the queues of the original grow.
Problem withOutlets(Problem problem);

/// As `withOutlets`, but the hyperedges that losses could starve have no arcs. If this problem is stabilisable, the
/// queues of the original can be kept bounded.
Problem withDependableHyperedges(const Problem& problem);

/// Whether every class that arrives can lose items.
bool allArrivalsLeak(const Problem& problem);

/// Nothing if no class is leaky.
std::optional<Losses> judgeLosses(const Problem& problem, const Stop& stop = {});

/// As `bestReward`, where a leaky class need not all be matched.
std::optional<BestReward> bestRewardWithLosses(const Problem& problem, const Stop& stop = {});

} // namespace hm

#pragma once

#include "engine/analysis/packings.h"

namespace hm {

/// Something that has only so much time to give.
struct Limit {
    enum class Kind : char { Resource, Fleet, Packings };

    Kind kind = Kind::Resource;
    /// The class of the planning problem that stands for its time.
    int row = 0;
    /// The model's classes that make it up. The first is the one to add more of.
    std::vector<int> members;
    /// For packings, the index of its pool. The class for the work of each kind comes after `row`, in order.
    int pool = -1;
};

/// A problem whose matchings take time, put as one whose matchings do not. By Little's law, λ·τ matchings of a
/// hyperedge are in progress on average. So each limit becomes a class that flows in, has an outlet, and is taken by
/// the hyperedges that need its time. A resource is its own such class. See docs/theory.md.
struct Planning {
    /// The model's own classes and hyperedges come first.
    Problem problem;
    std::vector<Limit> limits;
    std::vector<Pool> pools;
    /// Nothing if they are over budget.
    std::optional<Columns> fleets;
    /// By hyperedge, the directions in which its outcomes and its duration stray from their mean.
    std::map<int, Columns> noise;
    /// A sentence for each hyperedge that needs more than can ever be there. Those have no arcs.
    std::vector<Warning> impossible;
    /// False if the search for packings ran out of budget, so that the model may do better than `problem`.
    bool hasEnoughPackings = true;

    /// "bench", or "fitter and welder".
    [[nodiscard]] std::string nameOf(const Limit& limit) const;
};

/// With `countingHours`, packings are left out. The model can then do no better than the result.
Planning planningOf(const Problem& problem, const Stop& stop = {}, bool countingHours = false);

/// The planning problem, or the problem itself if it has no process.
Problem withLimits(const Problem& problem, const Stop& stop = {});

} // namespace hm

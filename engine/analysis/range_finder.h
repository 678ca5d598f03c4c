#pragma once

#include "engine/analysis/ranges.h"
#include "engine/analysis/verdict.h"
#include "engine/exact/interior_solver.h"
#include "engine/exact/program_family.h"

namespace hm {

/// Finds the ranges of many classes of one problem, much faster than `rateRange` would one by one.
class RangeFinder {
public:
    RangeFinder(const Problem& problem, const Verdict& verdict, int spareCores, Stop stop);
    /// The work on a large model is shared among the cores.
    std::vector<std::optional<Interval>> rangesOf(const std::vector<int>& items);

private:
    std::optional<Interval> rangeOf(int item, std::unique_ptr<ProgramFamily>& family) const;
    /// False if the certificate grows at every rate of the class that its hyperedges could take.
    [[nodiscard]] bool mayEndOverload(int item) const;
    [[nodiscard]] bool canStopArriving(int item) const;
    /// The rate at which the class would use up all that its own hyperedges can get, if the rest can then be matched.
    [[nodiscard]] std::optional<Rational> rateThatUsesUpPartners(int item) const;

    const Problem& problem_;
    const Verdict& verdict_;
    bool produces_;
    std::vector<bool> hasOutlet_;
    Stop stop_;
    Columns rows_;
    /// For a large model that produces nothing. It settles most ends of ranges, and the families do the others.
    std::optional<InteriorSolver> interior_;
    /// One for each thread, made when it is first needed.
    std::vector<std::unique_ptr<ProgramFamily>> families_;
};

} // namespace hm

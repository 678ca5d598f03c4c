#include "engine/analysis/range_finder.h"

#include <atomic>
#include <future>

namespace hm {
namespace {

constexpr int classesForAThread = 40;
constexpr int mostThreads = 4;

/// After the hyperedges, each class has a variable for more of it and one for less, both held at 0.
LinearProgram withSpareRates(const Problem& problem) {
    LinearProgram program = LinearProgram::equations(problem.columns, problem.rates);
    for (int v = 0; v < problem.classes(); ++v)
        for (const int sign : {-1, 1}) program.addVariable({{v, sign}}, 0, Rational(0));
    return program;
}

} // namespace

RangeFinder::RangeFinder(const Problem& problem, const Verdict& verdict, int spareCores, Stop stop)
    : problem_(problem), verdict_(verdict), stop_(std::move(stop)),
      families_(std::clamp(std::min(problem.classes() / classesForAThread,
                                    static_cast<int>(std::thread::hardware_concurrency()) - spareCores),
                           1, mostThreads)) {}

std::vector<std::optional<Interval>> RangeFinder::rangesOf(const std::vector<int>& items) {
    std::vector<std::optional<Interval>> ranges(items.size());
    std::atomic<int> next = 0;
    const auto work = [&](int thread) {
        for (int k = next++; k < count(items); k = next++) ranges[k] = rangeOf(items[k], families_[thread]);
    };
    std::vector<std::future<void>> others;
    for (int thread = 1; thread < count(families_); ++thread)
        others.push_back(std::async(std::launch::async, work, thread));
    work(0);
    for (std::future<void>& other : others) other.get();
    return ranges;
}

std::optional<Interval> RangeFinder::rangeOf(int item, std::unique_ptr<ProgramFamily>& family) const {
    // No rate of a class outside the certificate can stop it growing.
    if (!verdict_.solvable()) return verdict_.certificate[item] == 0 ? std::nullopt : rateRange(problem_, item, stop_);
    if (!family) family = std::make_unique<ProgramFamily>(withSpareRates(problem_), stop_);
    const Rational& rate = problem_.rates[item];
    const int more = problem_.edges() + 2 * item;
    const LpSolution rise = family->push(more, 1);
    return Interval{rate == 0 ? rate : Rational(rate - family->push(more + 1, 1, rate).value),
                    rise.optimal() ? std::optional<Rational>(rate + rise.value) : std::nullopt};
}

} // namespace hm

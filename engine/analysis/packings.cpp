#include "engine/analysis/packings.h"

#include "engine/exact/proposal.h"

#include <numeric>
#include <set>

namespace hm {
namespace {

/// Past either, packings are generated as they are needed.
constexpr int mostPackingsListed = 500;
constexpr int mostPackingsTried = 20000;

Rational timesItFits(const SparseVector& holds, const Vector& idle) {
    Rational least = idle[holds[0].index] / holds[0].value;
    for (const auto& [v, amount] : holds) least = std::min<Rational>(least, idle[v] / amount);
    return floorOf(least);
}

/// Lists the packings to which nothing can be added.
class PackingLister {
public:
    PackingLister(Pool& pool, Vector units) : pool_(pool), idle_(std::move(units)), counts_(pool.kinds.size()) {}

    /// False if it is over budget.
    bool listFrom(int kind) {
        if (kind == count(pool_.kinds)) {
            if (std::ranges::all_of(pool_.kinds,
                                    [&](const Pool::Kind& each) { return timesItFits(each.holds, idle_) == 0; }))
                pool_.packings.push_back(toSparse(counts_));
            return ++tried_ <= mostPackingsTried && count(pool_.packings) <= mostPackingsListed;
        }
        const SparseVector& holds = pool_.kinds[kind].holds;
        const Rational most = timesItFits(holds, idle_);
        const Rational least = kind + 1 == count(pool_.kinds) ? most : Rational(0);
        for (Rational& times = counts_[kind] = most; times >= least; --times) {
            for (const auto& [v, amount] : holds) idle_[v] -= amount * times;
            if (!listFrom(kind + 1)) return false;
            for (const auto& [v, amount] : holds) idle_[v] += amount * times;
        }
        return true;
    }

private:
    Pool& pool_;
    Vector idle_;
    Vector counts_;
    int tried_ = 0;
};

void findPackings(Pool& pool, const Vector& units) {
    constexpr int mostKindsListed = 64;
    pool.plain = pool.resources.size() == 1 && pool.kinds.size() == 1 && pool.kinds[0].holds[0].value == 1 &&
                 units[pool.resources[0]].get_den() == 1;
    pool.hasAllPackings = count(pool.kinds) <= mostKindsListed && PackingLister(pool, units).listFrom(0);
    if (pool.hasAllPackings) return;
    pool.packings.clear();
    for (int k = 0; k < count(pool.kinds); ++k) pool.packings.push_back({{k, timesItFits(pool.kinds[k].holds, units)}});
}

} // namespace

std::vector<Pool> poolsOf(const Problem& problem) {
    std::vector<int> leaders(problem.classes());
    std::iota(leaders.begin(), leaders.end(), 0);
    const auto leaderOf = [&](int v) {
        while (leaders[v] != v) v = leaders[v] = leaders[leaders[v]];
        return v;
    };
    std::map<int, SparseVector> held;
    for (const auto& [e, process] : problem.processes)
        for (const Entry& some : process.holds)
            if (problem.isResource(some.index)) {
                held[e].push_back(some);
                leaders[leaderOf(some.index)] = leaderOf(held[e][0].index);
            }
    std::map<int, Pool> byLeader;
    for (const int v : problem.resources) byLeader[leaderOf(v)].resources.push_back(v);
    std::set<int> tiedUp;
    for (const auto& [e, holds] : held) {
        auto& kinds = byLeader[leaderOf(holds[0].index)].kinds;
        const auto same = std::ranges::find(kinds, holds, &Pool::Kind::holds);
        (same == kinds.end() ? kinds.emplace_back(Pool::Kind{holds}) : *same).edges.push_back(e);
        if (problem.processes.at(e).lasts()) tiedUp.insert(leaderOf(holds[0].index));
    }
    std::vector<Pool> pools;
    for (const int leader : tiedUp) findPackings(pools.emplace_back(std::move(byLeader[leader])), problem.initial);
    return pools;
}

PackingSearch bestPacking(const Problem& problem, const Pool& pool, const Vector& values, const Stop& stop) {
    constexpr long long stepsOfSearch = 50000;
    // As whole numbers up to this size, no two different totals are within lp_solve's tolerance of each other.
    constexpr double greatestSureValue = 1e7;
    LinearProgram program;
    std::map<int, int> rowOf;
    for (const int v : pool.resources) rowOf[v] = program.addRow(Relation::AtMost, problem.initial[v]);
    const SparseVector whole = primitive(toSparse(values));
    for (int k = 0; k < count(pool.kinds); ++k) {
        SparseVector column = pool.kinds[k].holds;
        for (Entry& held : column) held.index = rowOf.at(held.index);
        program.addVariable(std::move(column), entryAt(whole, k));
    }
    const auto [found, finished] = bestIntegers(std::move(program), stepsOfSearch, stop);
    if (!found) return {};
    Vector idle = problem.initial;
    for (const auto& [k, times] : toSparse(*found))
        for (const auto& [v, amount] : pool.kinds[k].holds) idle[v] -= amount * times;
    if (std::ranges::min(idle) < 0) return {};
    return {toSparse(*found), finished && largestMagnitude(whole) <= greatestSureValue};
}

} // namespace hm

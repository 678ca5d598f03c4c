#include "engine/analysis/planning.h"

#include "engine/analysis/fleets.h"
#include "engine/exact/linear_program.h"

namespace hm {
namespace {

constexpr int mostPackingSearches = 300;

/// Says so if the hyperedge needs more of a resource or a fleet than there is; else empty.
std::string whyImpossible(const Problem& problem, int e, const Columns& fleets) {
    const SparseVector needs = needsOf(problem, e);
    Columns stocks = fleets;
    for (const Entry& need : needs)
        if (problem.isResource(need.index)) stocks.push_back({{need.index, 1}});
    for (const SparseVector& stock : stocks) {
        const Vector weights = toDense(stock, problem.classes());
        const Rational there = dot(problem.initial, stock);
        if (dot(weights, needs) <= there) continue;
        const auto& [v, amount] =
            *std::ranges::find_if(needs, [&](const Entry& need) { return weights[need.index] > 0; });
        return format("{} can never start: it {} {} of {}, but {}.", problem.edgeNames[e],
                      entryAt(problem.processes.at(e).takes, v) > 0 ? "needs" : "holds", problem.text(amount),
                      problem.classNames[v],
                      there == 0 ? "there is none"
                                 : (weights[v] * amount > there
                                        ? format("there can never be more than {}", problem.text(there / weights[v]))
                                        : "there can never be that much beside all else that it needs"));
    }
    return {};
}

class PlanningBuilder {
public:
    PlanningBuilder(const Problem& problem, const Stop& stop) : stop_(stop) {
        planning_.fleets = problem.actsAtOnce() ? Columns() : fleetsOf(problem, stop);
        fleets_ = planning_.fleets.value_or(Columns());
        std::vector<bool> possible(problem.edges(), true);
        for (const auto& [e, process] : problem.processes)
            if (std::string why = whyImpossible(problem, e, fleets_); !why.empty()) {
                possible[e] = false;
                planning_.impossible.push_back(about(problem.edgeIds[e], std::move(why)));
            }
        model_ = problem.withOnly(possible);
        planning_.problem = model_.meanModel();
        planning_.pools = poolsOf(model_);
    }

    Planning build(bool countingHours) {
        for (const auto& [e, process] : model_.processes)
            for (const Process::Ending& ending : process.endings)
                if (ending.makes != process.endings[0].makes)
                    planning_.noise[e].push_back(added(ending.makes, process.endings[0].makes, -1));
        for (const Pool& pool : planning_.pools)
            for (const int v : pool.resources) addStock({Limit::Kind::Resource, v, {v}}, {{v, 1}});
        for (const SparseVector& fleet : fleets_) addFleet(fleet);
        for (int p = 0; p < count(planning_.pools) && !countingHours; ++p)
            if (!planning_.pools[p].plain) addPool(p);
        if (!countingHours && !std::ranges::all_of(planning_.pools, &Pool::hasAllPackings)) generatePackings();
        return std::move(planning_);
    }

private:
    void addOutlet(int row) { planning_.problem.addEdge("spare " + planning_.problem.classNames[row], {{row, 1}}); }

    void addLimit(Limit limit, const Rational& flow) {
        Problem& problem = planning_.problem;
        problem.rates[limit.row] = flow;
        problem.streams.push_back({SourceKind::Flow, flow, 0, {{limit.row, {.mean = 1, .variance = 0, .grain = 1}}}});
        addOutlet(limit.row);
        planning_.limits.push_back(std::move(limit));
    }

    /// The hyperedge keeps so much of the row busy while it lasts.
    void charge(int e, int row, const Rational& amount) {
        const Distribution& duration = model_.processes.at(e).duration;
        if (amount * duration.mean == 0) return;
        planning_.problem.columns[e] = added(planning_.problem.columns[e], {{row, amount * duration.mean}});
        if (duration.random()) planning_.noise[e].push_back({{row, 1}});
    }

    void addStock(const Limit& limit, const SparseVector& stock) {
        const Vector weights = toDense(stock, model_.classes());
        for (const auto& [e, process] : model_.processes) charge(e, limit.row, dot(weights, process.needs()));
        addLimit(limit, dot(model_.initial, stock));
    }

    void addFleet(const SparseVector& fleet) {
        const Vector weights = toDense(fleet, model_.classes());
        if (std::ranges::none_of(model_.processes, [&](const auto& entry) {
                return entry.second.lasts() && dot(weights, entry.second.needs()) > 0;
            }))
            return;
        Limit limit{Limit::Kind::Fleet};
        for (const Entry& member : fleet) limit.members.push_back(member.index);
        std::ranges::stable_sort(limit.members, std::greater(), [&](int v) { return model_.initial[v]; });
        limit.row = planning_.problem.addClass("time of " + planning_.nameOf(limit));
        addStock(limit, fleet);
    }

    void addPool(int p) {
        const Pool& pool = planning_.pools[p];
        Limit limit{Limit::Kind::Packings, 0, pool.resources, p};
        limit.row = planning_.problem.addClass("time of " + planning_.nameOf(limit));
        addLimit(limit, 1);
        for (const Pool::Kind& kind : pool.kinds) {
            const int row = planning_.problem.addClass("work on " + model_.edgeNames[kind.edges[0]]);
            addOutlet(row);
            for (const int e : kind.edges) charge(e, row, 1);
        }
        for (const SparseVector& packing : pool.packings)
            planning_.problem.addEdge("a packing", columnOf(limit, packing));
    }

    /// It turns time into work.
    static SparseVector columnOf(const Limit& limit, const SparseVector& packing) {
        SparseVector column{{limit.row, 1}};
        for (const auto& [kind, times] : packing) column.push_back({limit.row + 1 + kind, -times});
        return column;
    }

    /// Adds the packings that the verdict needs, and then those that the upper end of each rate's range does.
    void generatePackings() {
        const Problem& problem = planning_.problem;
        LinearProgram leastGrowth = LinearProgram::equations(problem.columns, problem.rates);
        for (int v = 0; v < problem.classes(); ++v) leastGrowth.addVariable({{v, 1}}, -1);
        const SparseVector arrivals = toSparse(model_.rates);
        planning_.hasEnoughPackings = improve(std::move(leastGrowth)) && improve(programToRaise(arrivals));
        for (const Entry& rate : arrivals) improve(programToRaise({rate}));
    }

    [[nodiscard]] LinearProgram programToRaise(const SparseVector& rates) const {
        LinearProgram program = LinearProgram::equations(planning_.problem.columns, planning_.problem.rates);
        for (const auto& [v, rate] : rates) program.rows[v].bound = 0;
        program.addVariable(scaled(rates, -1), 1, Rational(1000000));
        return program;
    }

    /// Adds packings until none would improve the program. False if that is not certain.
    bool improve(LinearProgram program) {
        for (;;) {
            bool certain = true;
            const LpSolution solution = maximise(program, stop_);
            const int before = count(program.variables);
            for (const Limit& limit : planning_.limits)
                if (solution.optimal() && limit.pool >= 0 && !planning_.pools[limit.pool].hasAllPackings)
                    certain = addBestPacking(limit, solution.prices, program) && certain;
            if (count(program.variables) == before) return certain;
        }
    }

    /// If it is worth its time at these prices. False if a better one may have been missed.
    bool addBestPacking(const Limit& limit, const Vector& prices, LinearProgram& program) {
        Pool& pool = planning_.pools[limit.pool];
        const Vector values(prices.begin() + limit.row + 1, prices.begin() + limit.row + 1 + count(pool.kinds));
        if (isZero(values)) return true;
        if (++searches_ > mostPackingSearches) return false;
        const auto [best, finished] = bestPacking(model_, pool, values, stop_);
        if (dot(values, best) <= prices[limit.row]) return finished;
        pool.packings.push_back(best);
        planning_.problem.addEdge("a packing", columnOf(limit, best));
        program.addVariable(columnOf(limit, best));
        return true;
    }

    const Stop& stop_;
    /// Without the hyperedges that can never start.
    Problem model_;
    Columns fleets_;
    Planning planning_;
    int searches_ = 0;
};

} // namespace

std::string Planning::nameOf(const Limit& limit) const {
    Strings names;
    for (const int v : limit.members) names.push_back(problem.classNames[v]);
    return listed(names, 4);
}

Planning planningOf(const Problem& problem, const Stop& stop, bool countingHours) {
    return PlanningBuilder(problem, stop).build(countingHours);
}

Problem withLimits(const Problem& problem, const Stop& stop) {
    return problem.processes.empty() ? problem : planningOf(problem, stop).problem;
}

} // namespace hm

#include "engine/analysis/room.h"

#include "engine/analysis/type_search.h"
#include "engine/exact/linear_algebra.h"
#include "engine/exact/proposal.h"

namespace hm {
namespace {

/// Less room than this, as a share of a rate, is lost in rounding.
constexpr double leastRoom = 1e-7;

/// How far a fed rate can move, as a share of itself and at most 1, while these columns can carry the rates.
class Room {
public:
    Room(const Problem& problem, const Columns& columns, const Stop& stop) : units_(problem.rates) {
        const Columns rows = transposed(problem.columns, problem.classes());
        LinearProgram program;
        for (int v = 0; v < problem.classes(); ++v) {
            if (!problem.fed(v)) units_[v] = rows[v].empty() ? Rational(1) : largestMagnitude(rows[v]);
            program.addRow(Relation::Equal, problem.fed(v) ? 1 : 0);
            for (const int sign : {1, -1}) program.addVariable({{v, -sign}}, 0, Rational(0));
        }
        for (const SparseVector& column : columns)
            if (!column.empty()) program.addVariable(nearOne(column));
        program_.emplace(program, stop);
    }

    void add(const SparseVector& column) { program_->addVariable(nearOne(column)); }

    std::optional<double> of(int item, int sign) { return program_->greatest(2 * item + (sign > 0 ? 0 : 1), 1); }

    /// Prices y of the wall that the last move met: no column lowers y·Z, and that move raises it.
    [[nodiscard]] Vector wall(int item, int sign) const {
        const std::vector<double> prices = program_->prices();
        Vector y(prices.size());
        for (int v = 0; v < count(y) && prices[item] != 0; ++v)
            if (const double relative = sign * prices[v] / prices[item]; std::abs(relative) > 1e-11)
                y[v] = roundToDigits(Rational(relative) / units_[v], 10);
        return y;
    }

private:
    [[nodiscard]] SparseVector nearOne(SparseVector column) const {
        for (auto& [v, weight] : column) weight /= units_[v];
        return scaled(column, 1 / largestMagnitude(column));
    }

    Vector units_;
    std::optional<RoughProgram> program_;
};

/// The extreme type that goes furthest through a wall, for the share of the arrivals that it uses.
std::optional<SparseVector> typeThrough(const Problem& problem, const Vector& wall, const Stop& stop) {
    Vector shares(problem.classes());
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v)) shares[v] = roundToDigits(1 / problem.rates[v], 2);
    LinearProgram program = coneOfTypes(problem);
    const int shareRow = program.addRow(Relation::Equal, 1);
    for (auto& variable : program.variables) {
        variable.gain = dot(wall, variable.column);
        if (Rational share = dot(shares, variable.column); share != 0)
            variable.column.push_back({shareRow, std::move(share)});
    }
    const LpSolution solution = maximise(program, stop);
    if (!solution.optimal() || solution.value <= 0) return std::nullopt;
    return primitive(toSparse(solution.x));
}

/// As in a plain bill of materials: the types span all the counts that leave the intermediate classes alone, and each
/// has a hyperedge of its own, whose count says how much of that type any other holds.
bool makeEveryType(const Problem& problem, const MatchingTypes& types) {
    std::vector<int> uses(problem.edges());
    for (const MatchingType& type : types)
        for (const Entry& part : type.counts) ++uses[part.index];
    for (const MatchingType& type : types)
        if (std::ranges::none_of(type.counts, [&](const Entry& part) { return uses[part.index] == 1; })) return false;
    Columns intermediate = problem.columns;
    std::erase(intermediate, SparseVector());
    for (SparseVector& column : intermediate)
        std::erase_if(column, [&](const Entry& arc) { return problem.fed(arc.index); });
    return count(types) == count(intermediate) - rank(intermediate, problem.classes());
}

} // namespace

std::vector<Vector> wallsAround(const Problem& problem, const Stop& stop) {
    Room room(problem, problem.columns, stop);
    std::multimap<double, Vector> byDistance;
    for (int v = 0; v < problem.classes(); ++v)
        for (const int sign : {1, -1})
            if (const double move = problem.fed(v) ? room.of(v, sign).value_or(1) : 1; move > leastRoom && move < 1)
                byDistance.emplace(move, room.wall(v, sign));
    std::vector<Vector> walls;
    walls.reserve(byDistance.size());
    for (auto& [distance, wall] : byDistance) walls.push_back(std::move(wall));
    return walls;
}

void widenRoom(const Problem& problem, MatchingTypes& types, const Stop& stop) {
    if (!problem.produces() || makeEveryType(problem, types)) return;
    Columns nets;
    for (const MatchingType& type : types) nets.push_back(type.net);
    Room ofTypes(problem, nets, stop);
    Room ofModel(problem, problem.columns, stop);
    int budget = 100 + 4 * problem.edges();
    for (int v = 0; v < problem.classes(); ++v)
        for (const int sign : {1, -1}) {
            std::optional<double> room = problem.fed(v) ? ofTypes.of(v, sign) : std::nullopt;
            const double wanted = room.value_or(1) < 0.5 ? ofModel.of(v, sign).value_or(0) / 2 - leastRoom : 0;
            for (; room.value_or(1) < wanted && budget > 0; room = ofTypes.of(v, sign), --budget) {
                auto counts = typeThrough(problem, ofTypes.wall(v, sign), stop);
                if (!counts || std::ranges::find(types, *counts, &MatchingType::counts) != types.end()) break;
                types.push_back(unorderedType(problem, std::move(*counts)));
                ofTypes.add(types.back().net);
            }
        }
}

} // namespace hm

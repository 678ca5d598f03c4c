#include "engine/analysis/ranges.h"

#include "engine/analysis/planning.h"
#include "engine/exact/linear_program.h"

namespace hm {
namespace {

using Corner = Region::Corner;

/// Answers "which point of the region is furthest in this direction?".
class Plane {
public:
    Plane(const Problem& problem, Vector base, int first, int second, Stop stop) : stop_(std::move(stop)) {
        base[first] = base[second] = 0;
        program_ = LinearProgram::equations(problem.columns, base);
        x_ = program_.addVariable({{first, -1}});
        y_ = program_.addVariable({{second, -1}});
    }

    void keepToUnitSum() {
        const int row = program_.addRow(Relation::Equal, 1);
        for (const int j : {x_, y_}) program_.variables[j].column.push_back({row, 1});
    }

    std::optional<Corner> furthest(const Corner& direction) {
        program_.variables[x_].gain = direction.first;
        program_.variables[y_].gain = direction.second;
        const LpSolution solution = maximise(program_, stop_);
        return solution.optimal() ? std::optional(Corner(solution.x[x_], solution.x[y_])) : std::nullopt;
    }

    /// Appends the vertices that lie beyond the chord from the last of `chain` to `end`, and then `end`.
    void trace(std::vector<Corner>& chain, const Corner& end) {
        const Corner start = chain.back();
        if (start == end) return;
        const Corner outward{end.second - start.second, start.first - end.first};
        const Corner middle = furthest(outward).value_or(start);
        if (outward.first * (middle.first - start.first) + outward.second * (middle.second - start.second) > 0) {
            trace(chain, middle);
            trace(chain, end);
        } else {
            chain.push_back(end);
        }
    }

private:
    LinearProgram program_;
    int x_ = 0;
    int y_ = 0;
    Stop stop_;
};

Corner moved(const Corner& corner, const Corner& by) {
    return {corner.first + by.first, corner.second + by.second};
}

/// Whether `b` lies on the way from `a` to `c`.
bool isBetween(const Corner& a, const Corner& b, const Corner& c) {
    const Corner in{b.first - a.first, b.second - a.second};
    const Corner out{c.first - b.first, c.second - b.second};
    return in.first * out.second == in.second * out.first && in.first * out.first + in.second * out.second > 0;
}

void dropFlatCorners(Region& region) {
    auto& corners = region.vertices;
    for (int i = count(corners) - 1; i >= 0 && corners.size() > 1; --i) {
        const int size = count(corners);
        const bool open = !region.rays.empty();
        const Corner before = open && i == 0 ? moved(corners[i], region.rays[0]) : corners[(i + size - 1) % size];
        const Corner after = open && i == size - 1 ? moved(corners[i], region.rays[1]) : corners[(i + 1) % size];
        if (isBetween(before, corners[i], after)) corners.erase(corners.begin() + i);
    }
}

} // namespace

std::string rangeText(const std::optional<Interval>& range, Notation notation) {
    if (!range) return "none";
    if (range->high == range->low) return "only " + readable(range->low, notation);
    const Strings ends = readableTogether({range->low, range->high.value_or(0)}, notation);
    return format("{} … {}", ends[0], range->high ? ends[1] : "∞");
}

std::optional<Interval> rangeAlong(const Columns& columns, const Vector& base, const SparseVector& direction,
                                   const Stop& stop) {
    LinearProgram program = LinearProgram::equations(columns, base);
    const int s = program.addVariable(scaled(direction, -1), -1);
    const LpSolution lowest = maximise(program, stop);
    if (!lowest.optimal()) return std::nullopt;
    program.variables[s].gain = 1;
    const LpSolution highest = maximise(program, stop);
    return Interval{lowest.x[s], highest.optimal() ? std::optional(highest.x[s]) : std::nullopt};
}

std::optional<Interval> rateRange(const Problem& problem, int item, const Stop& stop) {
    if (!problem.processes.empty()) return rateRange(withLimits(problem, stop), item, stop);
    Vector others = problem.rates;
    others[item] = 0;
    return rangeAlong(problem.columns, others, {{item, 1}}, stop);
}

Rational roomIn(const Interval& range, const Rational& rate) {
    return std::min<Rational>(rate - range.low, range.high.value_or(2 * rate + range.low) - rate) / rate;
}

Region stabilityRegion(const Problem& problem, int first, int second, const Stop& stop) {
    if (first == second) throw InputError("a stability region needs two different classes");
    for (const int v : {first, second})
        if (problem.isResource(v))
            throw InputError(format("{} is a resource, and has no rate", inQuotes(problem.classNames[v])));
    if (!problem.processes.empty()) return stabilityRegion(withLimits(problem, stop), first, second, stop);
    Plane plane(problem, problem.rates, first, second, stop);
    const auto nearest = plane.furthest({-1, -1});
    if (!nearest) return {};
    // The directions in which it is unbounded are the region of the same model with no other arrivals.
    Plane recession(problem, Vector(problem.classes()), first, second, stop);
    recession.keepToUnitSum();
    const auto steepest = recession.furthest({0, 1});
    const auto flattest = recession.furthest({1, 0});
    Region region;
    std::vector<Corner> directions{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}};
    if (steepest && flattest) {
        region.rays = {*steepest, *flattest};
        directions = {{-steepest->second, steepest->first}, {-1, -1}, {flattest->second, -flattest->first}};
    }
    for (const Corner& direction : directions) {
        const Corner corner = plane.furthest(direction).value_or(*nearest);
        if (region.vertices.empty())
            region.vertices.push_back(corner);
        else
            plane.trace(region.vertices, corner);
    }
    if (region.rays.empty() && region.vertices.size() > 1) region.vertices.pop_back(); // it came back to the first
    dropFlatCorners(region);
    return region;
}

} // namespace hm

#include "engine/policies/formula_program.h"

namespace hm {
namespace {

using ValueRange = FormulaProgram::Range;

constexpr ValueRange anyValue{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};

/// Two values that differ by no more than this count as equal. It absorbs the rounding of, say, 49 × (1/49).
double roundingOf(double left, double right) {
    return 1e-14 * std::max(std::abs(left), std::abs(right));
}

/// For an operation that is greatest and least at the ends of both ranges.
template <class Operate>
ValueRange atCorners(ValueRange a, ValueRange b, const Operate& operate) {
    const std::array corners{operate(a.low, b.low), operate(a.low, b.high), operate(a.high, b.low),
                             operate(a.high, b.high)};
    if (!std::ranges::all_of(corners, [](double corner) { return std::isfinite(corner); })) return anyValue;
    return {std::ranges::min(corners), std::ranges::max(corners)};
}

ValueRange truthRange(bool always, bool never) {
    return {always ? 1.0 : 0.0, never ? 0.0 : 1.0};
}

} // namespace

int FormulaProgram::add(const Formula::Term& term, const Network& network) {
    const int number = count(nodes_);
    nodes_.emplace_back();
    classes_ = count(network.items);
    layOut(number, term, network);
    return number;
}

void FormulaProgram::layOut(int number, const Formula::Term& term, const Network& network) {
    if (term.operation != Operation::Linear) {
        const int first = count(nodes_);
        nodes_[number] = {term.operation, first, first + count(term.parts), toDouble(term.constant)};
        nodes_.resize(nodes_[number].end);
        for (int k = 0; k < count(term.parts); ++k) layOut(first + k, term.parts[k], network);
        return;
    }
    constexpr double greatestDivisor = 1e12;
    Integer divisor = term.constant.get_den();
    const auto unitOf = [&](int item) { return item < classes_ ? network.unit : Rational(1); };
    for (const auto& [item, weight] : term.weights)
        if (divisor <= greatestDivisor) divisor = lcm(divisor, Rational(weight * unitOf(item)).get_den());
    if (divisor > greatestDivisor) divisor = 1;
    nodes_[number] = {Operation::Linear,
                      count(weights_),
                      count(weights_) + count(term.weights),
                      toDouble(term.constant * divisor),
                      divisor.get_d(),
                      count(weights_) +
                          static_cast<int>(std::distance(term.weights.begin(), term.weights.lower_bound(classes_)))};
    for (const auto& [item, weight] : term.weights)
        weights_.push_back({item, toDouble(weight * unitOf(item) * divisor)});
}

double FormulaProgram::compound(const Node& node, const State& state, const char*& fault) const {
    if (node.operation == Operation::Clock) return timeInPeriod(state.time, node.constant);
    const auto part = [&](int k) { return value(k, state, fault); };
    const auto finite = [&](double result, const char* otherwise = "gives a number that is too large") {
        if (!std::isfinite(result) && !fault) fault = otherwise;
        return result;
    };
    double result = part(node.first);
    const auto folded = [&](const auto& fold) {
        for (int k = node.first + 1; k < node.end; ++k) result = fold(result, part(k));
        return finite(result);
    };
    switch (node.operation) {
    case Operation::Sum:
        return folded(std::plus());
    case Operation::Product:
        return folded(std::multiplies());
    case Operation::Least:
        return folded([](double a, double b) { return std::min(a, b); });
    case Operation::Greatest:
        return folded([](double a, double b) { return std::max(a, b); });
    case Operation::Reciprocal:
        return finite(1 / result, "divides by zero");
    case Operation::Power: {
        const double power = std::pow(result, part(node.first + 1));
        if (std::isnan(power)) return finite(power, "takes a root of a negative number");
        return result == 0 ? finite(power, "divides by zero") : finite(power);
    }
    case Operation::All:
    case Operation::Any:
        for (int k = node.first + 1; k < node.end && (result != 0) == (node.operation == Operation::All); ++k)
            result = part(k);
        return result != 0 ? 1 : 0;
    case Operation::Not:
        return result == 0 ? 1 : 0;
    case Operation::If:
        return part(node.first + (result != 0 ? 1 : 2));
    default:
        break;
    }
    if (node.end > node.first + 1) {
        const double other = part(node.first + 1);
        result = std::abs(result - other) <= roundingOf(result, other) ? 0 : result - other;
    }
    return (result == 0 ? node.operation != Operation::Above : result > 0 && node.operation != Operation::Equal) ? 1
                                                                                                                 : 0;
}

FormulaProgram::Range FormulaProgram::rangeOfTest(const Node& node, const Path& path) const {
    Range gap = range(node.first, path);
    if (node.end > node.first + 1) {
        const Range other = range(node.first + 1, path);
        const double rounding = std::max(roundingOf(gap.low, other.high), roundingOf(gap.high, other.low));
        gap = {gap.low - other.high - rounding, gap.high - other.low + rounding};
    }
    if (node.operation == Operation::Above) return truthRange(gap.low > 0, gap.high <= 0);
    if (node.operation == Operation::AtLeast) return truthRange(gap.low >= 0, gap.high < 0);
    return truthRange(neverHolds(gap), alwaysHolds(gap));
}

FormulaProgram::Range FormulaProgram::range(int number, const Path& path) const {
    const Node& node = nodes_[number];
    const auto folded = [&](const auto& operate) {
        Range result = range(node.first, path);
        for (int k = node.first + 1; k < node.end; ++k) result = atCorners(result, range(k, path), operate);
        return result;
    };
    switch (node.operation) {
    case Operation::Clock:
        return {timeInPeriod(path.start.time, node.constant), timeInPeriod(path.start.time, node.constant)};
    case Operation::Linear: {
        const double start = sumOf(node, path.start);
        double fall = 0;
        for (int k = node.first; k < node.end; ++k) {
            for (const auto& [item, weight] : path.arcs)
                fall += item == weights_[k].item ? weights_[k].amount * weight * path.times : 0;
        }
        return {std::min(start, start - fall) / node.divisor, std::max(start, start - fall) / node.divisor};
    }
    case Operation::Sum:
        return folded(std::plus());
    case Operation::Product:
        return folded(std::multiplies());
    case Operation::Least:
        return folded([](double a, double b) { return std::min(a, b); });
    case Operation::Greatest:
        return folded([](double a, double b) { return std::max(a, b); });
    case Operation::Reciprocal: {
        const Range below = range(node.first, path);
        return alwaysHolds(below) ? Range{1 / below.high, 1 / below.low} : anyValue;
    }
    case Operation::Power:
        return range(node.first, path).low < 0 ? anyValue : folded([](double a, double b) { return std::pow(a, b); });
    case Operation::All:
    case Operation::Any: {
        int always = 0;
        int never = 0;
        for (int k = node.first; k < node.end; ++k) {
            const Range test = range(k, path);
            always += alwaysHolds(test) ? 1 : 0;
            never += neverHolds(test) ? 1 : 0;
        }
        const int parts = node.end - node.first;
        return node.operation == Operation::All ? truthRange(always == parts, never > 0)
                                                : truthRange(always > 0, never == parts);
    }
    case Operation::Not: {
        const Range test = range(node.first, path);
        return truthRange(neverHolds(test), alwaysHolds(test));
    }
    case Operation::If: {
        const Range test = range(node.first, path);
        if (alwaysHolds(test) || neverHolds(test)) return range(node.first + (alwaysHolds(test) ? 1 : 2), path);
        const Range first = range(node.first + 1, path);
        const Range second = range(node.first + 2, path);
        return {std::min(first.low, second.low), std::max(first.high, second.high)};
    }
    default:
        return rangeOfTest(node, path);
    }
}

} // namespace hm

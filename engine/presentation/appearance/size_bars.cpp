#include "engine/presentation/appearance/size_bars.h"

#include "engine/model/laws.h"

namespace hm {
namespace {

constexpr int fewestBars = 9;
constexpr int mostBars = 32;

std::vector<SizeBar> listedBars(const Distribution& distribution) {
    std::map<Rational, double> heights;
    if (distribution.values.empty()) heights[distribution.mean] = 1;
    for (int k = 0; k < count(distribution.values); ++k)
        heights[distribution.values[k]] += toDouble(distribution.probabilities[k]);
    Rational step = 1;
    for (const auto& [size, height] : heights) step = commonUnit(step, size);
    if (heights.rbegin()->first > step * mostBars) {
        step = 0;
        for (const auto& [size, height] : heights) step = commonUnit(step, size);
    }
    const double last = toDouble(heights.rbegin()->first / step);
    for (int k = 0; last <= mostBars && k < std::max<double>(fewestBars, last + 3); ++k)
        heights.try_emplace(step * k, 0);
    std::vector<SizeBar> bars;
    bars.reserve(heights.size());
    for (const auto& [size, height] : heights) bars.push_back({size, height});
    return bars;
}

std::vector<SizeBar> sampledBars(const Distribution& distribution) {
    const std::vector<Point> shape = shapeOf(distribution);
    const double from = shape.back().x <= mostBars ? 0 : shape.front().x;
    const double width = shape.back().x - from;
    const Rational step = width >= 4 || distribution.grain ? Rational(std::max(1.0, std::ceil(width / mostBars)))
                                                           : roundToDigits(Rational(width / 16), 1);
    std::vector<SizeBar> bars;
    for (Rational size = from; count(bars) < fewestBars || (size <= shape.back().x && count(bars) <= 2 * mostBars);
         size += step) {
        const double density = distribution.law->density(distribution, toDouble(size));
        bars.push_back({size, std::isfinite(density) ? density : 0});
    }
    return bars;
}

} // namespace

std::vector<SizeBar> barsOf(const Distribution& distribution) {
    std::vector<SizeBar> bars =
        distribution.random() && distribution.values.empty() ? sampledBars(distribution) : listedBars(distribution);
    // A table that was drawn comes back at the heights that it was drawn with.
    const double tallest = std::ranges::max(bars, {}, &SizeBar::height).height;
    const double scale = distribution.tallestWeight >= 20 && distribution.tallestWeight <= 100
                             ? toDouble(distribution.tallestWeight) / 100
                             : 0.8;
    for (SizeBar& bar : bars) bar.height = tallest > 0 ? bar.height * scale / tallest : 0;
    return bars;
}

NumberOrLaw tableOf(const std::vector<SizeBar>& bars) {
    NumberOrLaw table{.law = "table"};
    for (const auto& [size, height] : bars) {
        const double weight = std::round(100 * height);
        if (weight < 2) continue;
        table.values.push_back(Number::of(size));
        table.weights.push_back(Number::of(weight));
    }
    if (table.values.empty()) throw InputError("leave at least one bar standing");
    return table;
}

} // namespace hm

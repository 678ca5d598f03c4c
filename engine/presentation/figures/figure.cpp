#include "engine/presentation/figures/figure.h"

#include "engine/results/settling.h"

namespace hm {

const Strings& legendPlaces() {
    static const Strings names{"right", "below", "top-left", "top-right", "bottom-left", "bottom-right", "none"};
    return names;
}

std::optional<std::string> readingAt(const Series& series, double x, double reach) {
    using Style = Series::Style;
    if (series.x.empty() || series.style == Style::Path || series.style == Style::Area ||
        series.style == Style::Border || series.style == Style::Handle || series.inCells() ||
        series.style > Style::Trail)
        return std::nullopt;
    const auto [first, last] = std::ranges::minmax(series.x);
    if (x < first - reach || (x > last + reach && series.style != Style::Steps)) return std::nullopt;
    if (series.style == Style::Dashed) {
        const double width = series.x.back() - series.x.front();
        return rounded(series.y.front() +
                       (width > 0 ? (series.y.back() - series.y.front()) * (x - series.x.front()) / width : 0));
    }
    auto at = std::ranges::min_element(series.x, {}, [&](double place) { return std::abs(place - x); });
    if (series.style == Style::Steps) at = std::max(std::ranges::upper_bound(series.x, x), series.x.begin() + 1) - 1;
    if (series.ofSeparatePoints() && std::abs(*at - x) > reach) return std::nullopt;
    if (series.style == Style::Line && series.lows.empty() && series.margins.empty())
        if (const auto next = std::ranges::upper_bound(series.x, x);
            next != series.x.begin() && next != series.x.end() && next[-1] != x) {
            const auto k = next - series.x.begin();
            return "≈" + rounded(std::lerp(series.y[k - 1], series.y[k], (x - next[-1]) / (*next - next[-1])));
        }
    const auto k = at - series.x.begin();
    if (series.style == Style::Range)
        return series.lows[k] == series.highs[k] ? rounded(series.lows[k])
                                                 : format("{} … {}", rounded(series.lows[k]), rounded(series.highs[k]));
    if (!series.lows.empty())
        return format("{} (from {} to {})", rounded(series.y[k]), rounded(series.lows[k]), rounded(series.highs[k]));
    return estimateText({series.y[k], series.margins.empty() || series.margins[k] == 0
                                          ? std::nullopt
                                          : std::optional(series.margins[k])});
}

std::optional<double> pointNear(const std::vector<Series>& all, int panel, double x, double reach) {
    std::optional<double> nearest;
    for (const Series& series : all)
        for (const double place : series.x)
            if (series.panel == panel && series.ofSeparatePoints() && std::abs(place - x) <= reach) {
                reach = std::abs(place - x);
                nearest = place;
            }
    return nearest;
}

} // namespace hm

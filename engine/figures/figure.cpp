#include "engine/figures/figure.h"

#include "engine/simulation/settling.h"

namespace hm {

std::optional<std::string> readingAt(const Series& series, double x) {
    using Style = Series::Style;
    if (series.x.empty() || series.style == Style::Path || series.style == Style::Area ||
        series.style == Style::Border || series.style == Style::Handle || series.style == Style::Marks ||
        series.inCells())
        return std::nullopt;
    if (series.style == Style::Dashed) {
        const double width = series.x.back() - series.x.front();
        return rounded(series.y.front() +
                       (width > 0 ? (series.y.back() - series.y.front()) * (x - series.x.front()) / width : 0));
    }
    auto at = std::ranges::min_element(series.x, {}, [&](double place) { return std::abs(place - x); });
    if (series.style == Style::Steps) at = std::max(std::ranges::upper_bound(series.x, x), series.x.begin() + 1) - 1;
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

} // namespace hm

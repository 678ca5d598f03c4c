#pragma once

#include "engine/presentation/figures/figure.h"
#include "widgets/common/theme.h"

#include <qcustomplot.h>

namespace hm {

inline bool isHeatMap(const Figure& figure) {
    return !figure.series.empty() && figure.series[0].style == Series::Style::Row;
}

/// Colours every series of tiles on one scale. `maps` has one for each, in their order.
void fillTiles(const std::vector<QCPColorMap*>& maps, QCPColorScale& scale, const Figure& figure);

/// Shows each series as a row of colours, the first at the top. The rows are at y = −0, −1 and so on. Where there is
/// not room for every name, the rows with the largest values get theirs.
void fillHeatMap(QCPColorMap& map, const Figure& figure, const Theme& theme, int height);

} // namespace hm

#pragma once

#include "engine/figures/figure.h"
#include "widgets/drawing/picture.h"

// These make widgets, so they belong on the UI thread.
namespace hm {

constexpr QSize defaultPlotSize(1600, 1000);

/// Print-ready in any theme. Without `captions`, the title and the source are only in the metadata.
/// Text is laid out as on a page some 800 points wide, whatever the pixels.
Picture figurePicture(const Figure& figure, QSize pixels = defaultPlotSize, bool captions = true);

/// Throws InputError unless the path ends in .pdf, .svg, .png or .csv.
void checkFigurePath(const std::string& path);
void saveFigure(const Figure& figure, const std::string& path, QSize pixels = defaultPlotSize, bool captions = true);

} // namespace hm

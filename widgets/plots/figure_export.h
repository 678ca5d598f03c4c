#pragma once

#include "engine/presentation/figures/figure.h"
#include "widgets/drawing/picture.h"

// These make widgets, so they belong on the UI thread.
namespace hm {

inline constexpr QSize defaultPlotSize(1600, 1000);

/// The size of an exported figure.
struct Paper {
    /// Of a PDF or an SVG, in points.
    QSize size;
    /// The height of its letters, in points.
    double letters = 14;
    /// Of a PNG.
    QSize pixels;
    /// For a preset: its name as a flag has it, and as a menu does.
    std::string name;
    QString title;
    LegendPlace legend = LegendPlace::Right;

    /// Text is laid out as on a page some 800 points wide, whatever the pixels.
    static Paper ofPixels(QSize pixels = defaultPlotSize);
};

/// One column of a journal, a page and a slide.
const std::vector<Paper>& paperPresets();

/// Print-ready in any theme. Without `withSource`, the model, the policy and the seed are only in the metadata.
Picture figurePicture(const Figure& figure, const Paper& paper = Paper::ofPixels(), bool withSource = true);

/// Throws InputError unless the path ends in .pdf, .svg, .png or .csv.
void checkFigurePath(const std::string& path);
void saveFigure(const Figure& figure, const std::string& path, const Paper& paper = Paper::ofPixels(),
                bool withSource = true);

} // namespace hm

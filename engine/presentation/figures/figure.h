#pragma once

#include "engine/model/model.h"
#include "engine/results/history.h"

namespace hm {

struct Series {
    /// Points are joined up, and Doubtful ones are hollow and apart. An Area has no outline but the Border after it.
    /// Each Layer lies on the one before. A Row is one of a heat map's. A Range shows only `lows` and `highs`.
    /// Marks are solid and apart. Cells are squares of a grid. A Trail is Points in any order of x. Tiles fill a grid
    /// with the colours of `z`, and Crosses mark its gaps. A Boundary is broken at each NaN.
    /// Spans are bars that lie along x, from `lows` to `highs`, and are twice their `margins` thick.
    enum class Style : char {
        Line,
        Steps,
        Dashed,
        Bars,
        Points,
        Doubtful,
        Path,
        Area,
        Border,
        Handle,
        Layer,
        Row,
        Range,
        Marks,
        Cells,
        EmptyCells,
        Trail,
        Tiles,
        Crosses,
        Boundary,
        Spans
    };

    std::string name;
    /// "#rrggbb"; empty for the colour of the text.
    std::string colour;
    Style style = Style::Line;
    std::vector<double> x;
    std::vector<double> y;
    /// Half the height of each error bar, if there are any. 0 stands for none.
    std::vector<double> margins;
    /// The edges of a band round each point, if there is one.
    std::vector<double> lows;
    std::vector<double> highs;
    int panel = 0;
    /// Series with one group, if it is not empty, share an entry in the legend.
    std::string group;
    /// Of Tiles, which go by rising x and then by rising y. NaN where there is none. The margins are then of these.
    std::vector<double> z;

    [[nodiscard]] const std::string& entry() const { return group.empty() ? name : group; }
    [[nodiscard]] bool inCells() const { return style == Style::Cells || style == Style::EmptyCells; }
    [[nodiscard]] bool ofSeparatePoints() const {
        return style == Style::Points || style == Style::Doubtful || style == Style::Marks || style == Style::Trail;
    }

    void add(double atX, double atY) {
        x.push_back(atX);
        y.push_back(atY);
    }
};

/// The value at `x` as text, for a readout. Nothing if the series is not a function of x, or has no value within
/// `reach` of there.
std::optional<std::string> readingAt(const Series& series, double x, double reach);

/// The x of the nearest separate point in a panel, if one is within `reach`.
std::optional<double> pointNear(const std::vector<Series>& all, int panel, double x, double reach);

/// A stretch of x that is tinted, more strongly from 0 to 1.
struct Shade {
    double from = 0;
    double to = 0;
    double strength = 1;
};

enum class LegendPlace : char { Right, Below, TopLeft, TopRight, BottomLeft, BottomRight, None };

/// "right", "below", "top-left" and so on, in that order.
const Strings& legendPlaces();

/// All that a plot shows, as a value. The mathematics ends here: widgets and exports only draw it.
struct Figure {
    std::string title;
    std::string xLabel;
    std::string yLabel;
    /// The model, policy and seed, which exports record.
    std::string provenance;
    std::vector<Series> series;
    std::vector<Marker> markers;
    /// If there are any, they label x = 1, 2, and so on.
    Strings categories;
    /// If there are any, each has axes of its own under this caption, and shows the series that name it.
    Strings panels;
    /// Whether the panels show the same stretch of x.
    bool sharedX = false;
    bool logY = false;
    /// The top right corner of the view, if it should not follow the data.
    std::optional<Point> corner;
    /// "the 10 longest of 80", if it shows only a part.
    std::string part;
    /// How to read its marks and bars.
    std::string caption;
    bool logX = false;
    /// Of the colours of Tiles.
    std::string zLabel;
    bool logZ = false;
    LegendPlace legend = LegendPlace::Right;
    std::vector<Shade> shades;
    /// If there are any, they label y = 1, 2, and so on, from the top down.
    Strings lanes;
    /// The stretch of x that the lanes cover.
    std::pair<double, double> lanesSpan{0, 1};

    /// Says so, in the title too, if not all are shown.
    void showOnly(int shown, int all, std::string_view which) {
        if (shown < all) title += " (" + (part = format("the {} {} of {}", shown, which, all)) + ")";
    }
};

} // namespace hm

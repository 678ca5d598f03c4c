#pragma once

#include "engine/presentation/figures/study_figures.h"
#include "widgets/common/layouts.h"
#include "widgets/document/document.h"
#include "widgets/document/job.h"
#include "widgets/plots/plot_page.h"

#include <QComboBox>

namespace hm {

/// The stability region in the plane of two rates, with a point to drag.
class RegionPage final : public PlotPage {
public:
    explicit RegionPage(Document& document);

private:
    /// All that the region depends on: it stays as it is while only its own two rates move.
    struct Plane {
        Columns columns;
        Vector otherRates;
        int first = 0;
        int second = 0;
        // They limit the rates too.
        std::map<int, Process> processes;
        Vector initial;
        bool operator==(const Plane&) const = default;
    };

    void refresh() override;
    void drag(double x, double y);

    Document& document_;
    QComboBox* first_ = comboBox(tr("Rate across"));
    QComboBox* second_ = comboBox(tr("Rate up"));
    Plane plane_;
    Region region_;
    Point extent_;
    Job job_;
};

} // namespace hm

#include "widgets/analysis/region_page.h"

#include "engine/analysis/losses.h"
#include "engine/model/source_edits.h"
#include "widgets/common/queue_choice.h"
#include "widgets/common/text.h"

#include <QLabel>

namespace hm {

RegionPage::RegionPage(Document& document) : PlotPage(tr("Stability region")), document_(document) {
    QLabel* hint = plainLabel(tr("Drag the point to change the two rates."));
    fillWith(
        this,
        column({row({new QLabel(tr("across")), first_, new QLabel(tr("up")), second_, {hint, 1}, view_->exportButton()},
                    2),
                {view_, 1}}));
    view_->setDraggable(true);
    for (QComboBox* box : {first_, second_}) connect(box, &QComboBox::activated, this, &LazyPage::refreshIfShown);
    document.changes().watch(Change::Replaced, view_, &PlotView::resetView);
    document.changes().watch(Change::Model, this, &LazyPage::refreshIfShown);
    connect(view_, &PlotView::handleDragged, this, &RegionPage::drag);
    connect(view_, &PlotView::handleDropped, this, [this](bool kept) {
        kept ? document_.commitPreview() : document_.cancelPreview();
        refresh();
    });
    connect(&job_, &Job::failed, view_, &PlotView::setMessage);
}

void RegionPage::refresh() {
    const Snapshot now = document_.snapshot();
    offerQueues(first_, second_, *now.problem);
    const Problem drained = withOutlets(*now.problem);
    Plane plane{drained.columns,
                now.problem->rates,
                chosenQueue(first_, *now.problem),
                chosenQueue(second_, *now.problem),
                drained.processes,
                drained.processes.empty() ? Vector() : drained.initial};
    if (plane.first == plane.second) {
        job_.cancel();
        view_->setFigure({});
        view_->setMessage(tr("The stability region is drawn for two different classes."));
        return;
    }
    plane.otherRates[plane.first] = plane.otherRates[plane.second] = 0;
    if (plane == plane_) {
        job_.cancel();
        view_->setMessage(region_.vertices.empty() ? tr("No rates of these two classes would do: the trouble lies "
                                                        "elsewhere. Choose a class that the verdict names.")
                                                   : QString());
        view_->setFigure(regionFigure(*now.model, *now.problem, plane.first, plane.second, region_));
        return;
    }
    if (view_->figure().series.empty() || plane.columns != plane_.columns)
        view_->setMessage(tr("Working out the region…"));
    job_.start([this, drained, plane](const Stop& stop, const Job::Post& post) {
        post([this, plane, region = stabilityRegion(drained, plane.first, plane.second, stop)] {
            plane_ = plane;
            region_ = region;
            refresh();
        });
    });
}

void RegionPage::drag(double x, double y) {
    const Point view = view_->figure().corner.value_or(Point{1, 1});
    // To about a hundredth of the view, so that the rates stay short and a boundary can be hit exactly.
    const auto tidy = [](double value, double extent) {
        Rational step = 1;
        while (step * 30 > extent) step /= 10;
        while (step * 300 <= extent) step *= 10;
        return Rational(step * std::round(std::max(0.0, value) / toDouble(step)));
    };
    if (!document_.previewing()) extent_ = view;
    document_.preview(tr("Drag rates"), [&](Model& model) {
        setMeanRate(model, model.classes[chosenQueue(first_, document_.problem())].id, tidy(x, extent_.x));
        setMeanRate(model, model.classes[chosenQueue(second_, document_.problem())].id, tidy(y, extent_.y));
    });
}

} // namespace hm

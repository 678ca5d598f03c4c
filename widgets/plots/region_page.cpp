#include "engine/figures/study_figures.h"
#include "engine/model/source_edits.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/plots/pages.h"
#include "widgets/plots/plot_view.h"

#include <QComboBox>
#include <QLabel>

namespace hm {
namespace {

class RegionPage final : public LazyPage {
public:
    explicit RegionPage(Document& document) : document_(document) {
        QLabel* hint = plainLabel(tr("Drag the point to change the two rates."));
        fillWith(this, column({row({new QLabel(tr("across")),
                                    first_,
                                    new QLabel(tr("up")),
                                    second_,
                                    {hint, 1},
                                    view_->exportButton()},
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

private:
    /// All that the region depends on: it stays as it is while only its own two rates move.
    struct Plane {
        Columns columns;
        Vector otherRates;
        int first = 0;
        int second = 0;
        bool operator==(const Plane&) const = default;
    };

    void refresh() override {
        const Snapshot now = document_.snapshot();
        setItems(first_, now.problem->classNames, 0);
        setItems(second_, now.problem->classNames, 1);
        Plane plane{now.problem->columns, now.problem->rates, first_->currentIndex(), second_->currentIndex()};
        if (plane.first == plane.second) {
            job_.cancel();
            view_->setFigure({});
            view_->setMessage(tr("The stability region is drawn for two different classes."));
            return;
        }
        plane.otherRates[plane.first] = plane.otherRates[plane.second] = 0;
        if (plane == plane_) {
            job_.cancel();
            view_->setMessage({});
            view_->setFigure(regionFigure(*now.model, *now.problem, plane.first, plane.second, region_));
            return;
        }
        if (view_->figure().series.empty() || plane.columns != plane_.columns)
            view_->setMessage(tr("Working out the region…"));
        job_.start([this, now, plane](const Stop& stop, const Job::Post& post) {
            post([this, plane, region = stabilityRegion(*now.problem, plane.first, plane.second, stop)] {
                plane_ = plane;
                region_ = region;
                refresh();
            });
        });
    }

    void drag(double x, double y) {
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
            setMeanRate(model, model.classes[first_->currentIndex()].id, tidy(x, extent_.x));
            setMeanRate(model, model.classes[second_->currentIndex()].id, tidy(y, extent_.y));
        });
    }

    Document& document_;
    QComboBox* first_ = comboBox(tr("Rate across"));
    QComboBox* second_ = comboBox(tr("Rate up"));
    PlotView* view_ = new PlotView(tr("Stability region"));
    Plane plane_;
    Region region_;
    Point extent_;
    Job job_;
};

} // namespace

QWidget* makeRegionPage(Workspace& workspace) {
    return new RegionPage(workspace.document);
}

} // namespace hm

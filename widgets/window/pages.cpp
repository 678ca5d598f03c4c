#include "widgets/window/pages.h"

#include "widgets/analysis/analysis_panel.h"
#include "widgets/analysis/region_page.h"
#include "widgets/arrivals/arrivals_panel.h"
#include "widgets/inspector/inspector.h"
#include "widgets/inspector/matrix_view.h"
#include "widgets/inspector/model_panel.h"
#include "widgets/inspector/problem_list.h"
#include "widgets/inspector/slider_panel.h"
#include "widgets/runs/compare_page.h"
#include "widgets/runs/distribution_page.h"
#include "widgets/runs/measures_page.h"
#include "widgets/runs/path_page.h"
#include "widgets/runs/queues_page.h"
#include "widgets/runs/race_page.h"
#include "widgets/runs/rates_page.h"
#include "widgets/runs/sweep_page.h"

namespace hm {

Pages::Pages(Workspace& workspace, std::function<void(Id)> goTo) {
    add(lower_, Page::Queues, QObject::tr("Queues"), new QueuesPage(workspace));
    add(lower_, Page::Race, QObject::tr("Race"), new RacePage(workspace));
    add(lower_, Page::Distribution, QObject::tr("Distribution"), new DistributionPage(workspace));
    add(lower_, Page::Rates, QObject::tr("Rates"), new RatesPage(workspace));
    add(lower_, Page::Path, QObject::tr("Path"), new PathPage(workspace));
    add(lower_, Page::Measures, QObject::tr("Measures"), new MeasuresPage(workspace));
    add(lower_, Page::Compare, QObject::tr("Compare"), new ComparePage(workspace.document));
    add(lower_, Page::Sweep, QObject::tr("Sweep"), new SweepPage(workspace.document));
    add(lower_, Page::Analysis, QObject::tr("Analysis"), new AnalysisPanel(workspace));
    add(lower_, Page::Region, QObject::tr("Region"), new RegionPage(workspace.document));
    add(lower_, Page::Matrix, QObject::tr("Matrix"), new MatrixView(workspace.document));
    lower_->setAccessibleName(QObject::tr("Plots and analysis"));
    lower_->setMinimumHeight(170);

    inspector_->setObjectName("inspector");
    inspector_->addWidget(new Inspector(workspace));
    inspector_->addWidget(new SliderPanel(workspace));
    inspector_->setChildrenCollapsible(false);
    inspector_->setSizes({3900, 2500});
    auto* problems = new ProblemList(workspace, std::move(goTo));
    add(side_, Page::Inspect, QObject::tr("Inspect"), inspector_);
    add(side_, Page::Arrivals, QObject::tr("Arrivals"), new ArrivalsPanel(workspace));
    add(side_, Page::Model, QObject::tr("Model"), new ModelPanel(workspace.document));
    add(side_, Page::Problems, QObject::tr("Problems"), problems);
    side_->setAccessibleName(QObject::tr("Side panels"));
    workspace.changes().watch(Change::Analysis, side_, [this, problems, &workspace] {
        const auto number = problemsOf(workspace).size();
        side_->setTabText(side_->indexOf(problems),
                          number == 0 ? QObject::tr("Problems") : QObject::tr("Problems (%1)").arg(number));
    });
    for (QTabWidget* tabs : {lower_, side_}) tabs->setDocumentMode(true);
}

void Pages::add(QTabWidget* tabs, Page page, const QString& title, QWidget* widget) {
    // A hidden page must not hold the window wider or taller than the one in view needs.
    if (tabs == lower_) widget->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    tabs->addTab(widget, title);
    entries_[page] = {title, widget, tabs};
}

void Pages::show(Page page) {
    entries_.at(page).tabs->setCurrentWidget(entries_.at(page).widget);
}

void Pages::showNext(int step) {
    lower_->setCurrentIndex((lower_->currentIndex() + step + lower_->count()) % lower_->count());
}

PlotView* Pages::plotInView() const {
    const auto* page = dynamic_cast<const PlotPage*>(lower_->currentWidget());
    return page ? page->plot() : nullptr;
}

} // namespace hm

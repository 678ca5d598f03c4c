#include "widgets/window/pages.h"

#include "widgets/analysis/analysis_panel.h"
#include "widgets/analysis/conditions_page.h"
#include "widgets/analysis/region_page.h"
#include "widgets/arrivals/joint_editor.h"
#include "widgets/arrivals/sources_page.h"
#include "widgets/common/theme.h"
#include "widgets/inspector/class_table.h"
#include "widgets/inspector/inspector.h"
#include "widgets/inspector/matrix_view.h"
#include "widgets/inspector/model_panel.h"
#include "widgets/inspector/problem_list.h"
#include "widgets/inspector/slider_panel.h"
#include "widgets/runs/distribution_page.h"
#include "widgets/runs/measures_page.h"
#include "widgets/runs/optimum_page.h"
#include "widgets/runs/path_page.h"
#include "widgets/runs/queues_page.h"
#include "widgets/runs/race_page.h"
#include "widgets/runs/rates_page.h"
#include "widgets/runs/time_line_page.h"
#include "widgets/studies/study_page.h"

#include <QToolButton>

namespace hm {

Pages::Pages(Workspace& workspace, const std::function<void(Id)>& goTo)
    : workspace_(workspace),
      foldButton_(iconButton("fold", tr("Fold the page away, or bring it back"), [this] { setFolded(!folded()); })) {
    Document& document = workspace.document;
    entries_ = {{Page::Classes, tr("Build"), tr("Classes"), new ClassTable(workspace, goTo)},
                {Page::Matrix, tr("Build"), tr("Matrix"), new MatrixView(document)},
                {Page::Joint, tr("Build"), tr("Joint distribution"), new JointEditor(document)},
                {Page::Conditions, tr("Understand"), tr("Three conditions"), new ConditionsPage(workspace)},
                {Page::Analysis, tr("Understand"), tr("Analysis"), new AnalysisPanel(workspace)},
                {Page::Region, tr("Understand"), tr("Region"), new RegionPage(document)},
                {Page::Queues, tr("Run"), tr("Queues"), new QueuesPage(workspace)},
                {Page::TimeLine, tr("Run"), tr("Time line"), new TimeLinePage(workspace)},
                {Page::Race, tr("Run"), tr("Race"), new RacePage(workspace)},
                {Page::Distribution, tr("Run"), tr("Distribution"), new DistributionPage(workspace)},
                {Page::Rates, tr("Run"), tr("Rates"), new RatesPage(workspace)},
                {Page::Path, tr("Run"), tr("Path"), new PathPage(workspace)},
                {Page::Measures, tr("Run"), tr("Measures"), new MeasuresPage(workspace)},

                {Page::Study, tr("Study"), tr("What if"), new StudyPage(workspace)},
                {Page::Optimum, tr("Study"), tr("Optimum"), new OptimumPage(workspace)}};
    const std::array corners{
        row({iconButton("beside", tr("Two pages side by side"), [this] { setSideBySide(!sideBySide()); }),
             iconButton("enlarge", tr("Enlarge the page, or put it back"), [this] { emit enlargingAsked(); }),
             foldButton_}),
        row({iconButton("remove", tr("Close the second page"), [this] { setSideBySide(false); })})};
    for (const int k : {0, 1})
        area_->addWidget(panes_[k] = new PagePane(entries_, [this, k](Page page) { showIn(k, page); }, corners[k]));
    for (const PageEntry& each : entries_) panes_[0]->showPage(each.page); // so that each has a parent
    for (const Page page : {Page::Classes, Page::Analysis, Page::Study, Page::Queues}) panes_[0]->showPage(page);
    panes_[1]->hide();
    area_->setObjectName("panes");
    area_->setChildrenCollapsible(false);
    addSidePanels(workspace, goTo);
    workspace.changes().watch(Change::Problem, this, &Pages::offerTimeLine);
    offerTimeLine();
    workspace.changes().watch(Change::Frame | Change::RunState, this, [this] {
        const LiveRun& run = workspace_.liveRun;
        if (fold_ != Fold::UntilARun || !(run.playing() || (run.frame() && run.frame()->record))) return;
        show(entry(current()).activity == entry(Page::Queues).activity ? current() : Page::Queues);
    });
}

void Pages::offerTimeLine() {
    const bool applies = TimeLinePage::appliesTo(workspace_.document.problem());
    if (std::exchange(std::ranges::find(entries_, Page::TimeLine, &PageEntry::page)->offered, applies) == applies)
        return;
    for (const int k : {0, 1}) {
        const bool queuesTaken = sideBySide() && panes_[1 - k]->current().page == Page::Queues;
        if (!applies && (k == 0 || sideBySide()) && panes_[k]->current().page == Page::TimeLine)
            panes_[k]->showPage(queuesTaken ? Page::Rates : Page::Queues);
        panes_[k]->setOffered(Page::TimeLine, applies);
    }
    emit changed();
}

void Pages::fold(Fold fold) {
    if (fold != Fold::Open) setSideBySide(false);
    fold_ = fold;
    panes_[0]->setFolded(folded());
    foldButton_->setIcon(icon(folded() ? "unfold" : "fold"));
    emit changed();
}

void Pages::foldIfEmpty() {
    const bool needsARun = entry(current()).activity == entry(Page::Queues).activity ||
                           (current() == Page::Study && workspace_.document.studies().empty());
    if (fold_ != Fold::ByChoice && !sideBySide())
        fold(needsARun || workspace_.document.model().classes.empty() ? Fold::UntilARun : Fold::Open);
}

void Pages::addSidePanels(Workspace& workspace, const std::function<void(Id)>& goTo) {
    inspector_ = new Inspector(workspace);
    QWidget* inspector = scrolling(column({inspector_, new SliderPanel(workspace), nullptr}));
    auto* problems = new ProblemList(workspace, goTo);
    for (const PageEntry& panel : {PageEntry{Page::Inspect, {}, tr("Inspect"), inspector},
                                   {Page::Arrivals, {}, tr("Arrivals"), new SourcesPage(workspace)},
                                   {Page::Model, {}, tr("Model"), new ModelPanel(workspace.document)},
                                   {Page::Problems, {}, tr("Problems"), problems}}) {
        entries_.push_back(panel);
        side_->addTab(panel.widget, panel.title);
    }
    side_->setDocumentMode(true);
    side_->setAccessibleName(tr("Side panels"));
    workspace.changes().watch(Change::Analysis, side_, [this, problems, &workspace] {
        const auto number = problemsOf(workspace).size();
        side_->setTabText(side_->indexOf(problems), number == 0 ? tr("Problems") : tr("Problems (%1)").arg(number));
    });
}

const PageEntry& Pages::entry(Page page) const {
    return *std::ranges::find(entries_, page, &PageEntry::page);
}

void Pages::showIn(int pane, Page page) {
    const Page left = panes_[pane]->current().page;
    const bool taken = sideBySide() && panes_[1 - pane]->current().page == page;
    panes_[pane]->showPage(page);
    if (taken) panes_[1 - pane]->showPage(left);
    fold(Fold::Open);
}

void Pages::show(Page page) {
    if (entry(page).activity.isEmpty())
        side_->setCurrentWidget(entry(page).widget);
    else if (!sideBySide() || panes_[1]->current().page != page)
        showIn(0, page);
}

StudyPage& Pages::showStudies() {
    show(Page::Study);
    return dynamic_cast<StudyPage&>(*entry(Page::Study).widget);
}

void Pages::showNext(int step) {
    const int pages = count(entries_) - side_->count();
    int index = static_cast<int>(&entry(panes_[0]->current().page) - entries_.data());
    do index = (index + step + pages) % pages;
    while (!entries_[index].offered || (sideBySide() && entries_[index].page == panes_[1]->current().page));
    showIn(0, entries_[index].page);
}

void Pages::setSideBySide(bool on) {
    if (on == sideBySide()) return;
    if (on) panes_[1]->showPage(panes_[0]->current().page == Page::Classes ? Page::Queues : Page::Classes);
    panes_[1]->setVisible(on);
    area_->setSizes({10000, 10000});
    fold(Fold::Open);
}

PlotView* Pages::plotInView() const {
    PlotView* plot = nullptr;
    for (const PagePane* pane : panes_)
        if (const auto* page = dynamic_cast<const PlotPage*>(pane->current().widget);
            page && !pane->isHidden() && (!plot || pane->isAncestorOf(area_->window()->focusWidget())))
            plot = page->plot();
    return plot;
}

void Pages::save(QSettings& settings) const {
    QStringList shown;
    for (const PagePane* pane : panes_)
        if (!pane->isHidden()) shown.append(pane->current().title);
    settings.setValue("pages", shown);
}

void Pages::restore(const QSettings& settings) {
    const QStringList shown = settings.value("pages").toStringList();
    setSideBySide(shown.size() > 1);
    for (const int k : {0, 1})
        for (const PageEntry& each : entries_)
            if (each.title == shown.value(k) && !each.activity.isEmpty() && each.offered) showIn(k, each.page);
}

} // namespace hm

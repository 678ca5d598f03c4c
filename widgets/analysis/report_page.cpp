#include "widgets/analysis/report_page.h"

#include "widgets/common/text.h"

namespace hm {
namespace {

constexpr int mostRows = 200;

} // namespace

ReportPage::ReportPage(Workspace& workspace, Analysis::Stage stage, Maker maker, const QString& name, QWidget* controls)
    : analyser_(workspace.analyser), stage_(stage), maker_(maker),
      views_{resultView(name), resultView(tr("%1, continued").arg(name))} {
    QWidget* both = row({{views_[0], 1}, {views_[1], 1}});
    fillWith(this, controls ? column({controls, {both, 1}}) : both);
    workspace.changes().watch(Change::Analysis, this, &LazyPage::refreshIfShown);
}

void ReportPage::refresh() {
    const Analysis* analysis = analyser_.current(stage_);
    const Report report =
        analysis ? maker_(*analyser_.subject().problem, *analysis) : Report{{"", {analyser_.status().toStdString()}}};
    const auto middle = report.begin() + (count(report) + 1) / 2;
    showHtml(views_[0], toHtml({report.begin(), middle}, mostRows));
    showHtml(views_[1], toHtml({middle, report.end()}, mostRows));
}

} // namespace hm

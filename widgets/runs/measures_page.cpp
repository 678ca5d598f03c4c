#include "widgets/runs/measures_page.h"

#include "widgets/runs/run_page.h"

namespace hm {

MeasuresPage::MeasuresPage(Workspace& workspace) : workspace_(workspace) {
    fillWith(this, view_);
    workspace.changes().watch(Change::Frame, this, &LazyPage::refreshSoon);
}

void MeasuresPage::refresh() {
    const QString why = whyNoRun(workspace_.liveRun);
    showHtml(view_,
             toHtml(why.isEmpty() ? runReport(workspace_.document.problem(), workspace_.liveRun.frame()->result())
                                  : Report{{"", {why.toStdString()}}},
                    200));
}

} // namespace hm

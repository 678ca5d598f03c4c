#include "widgets/runs/measures_page.h"

#include "widgets/runs/run_page.h"

namespace hm {

MeasuresPage::MeasuresPage(Workspace& workspace) : workspace_(workspace) {
    fillWith(this, view_);
    // Tables of text are slow to lay out, and cannot be read at thirty frames a second.
    pause_.setSingleShot(true);
    connect(&pause_, &QTimer::timeout, this, &LazyPage::refreshIfShown);
    workspace.changes().watch(Change::Frame, this, [this] {
        if (!pause_.isActive()) pause_.start(300);
    });
}

void MeasuresPage::refresh() {
    const QString why = whyNoRun(workspace_.liveRun);
    showHtml(view_,
             toHtml(why.isEmpty() ? runReport(workspace_.document.problem(), workspace_.liveRun.frame()->result())
                                  : Report{{"", {why.toStdString()}}},
                    200));
}

} // namespace hm

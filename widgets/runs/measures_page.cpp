#include "widgets/runs/measures_page.h"

#include "engine/presentation/answers/reports.h"
#include "widgets/runs/run_page.h"

namespace hm {

MeasuresPage::MeasuresPage(Workspace& workspace) : workspace_(workspace) {
    fillWith(this, view_);
    workspace.changes().watch(Change::Frame, this, &LazyPage::refreshSoon);
}

void MeasuresPage::refresh() {
    if (const QString why = whyNoRun(workspace_.liveRun); !why.isEmpty()) {
        job_.cancel();
        showHtml(view_, toHtml({{"", {why.toStdString()}}}));
        return;
    }
    const std::shared_ptr<const Problem>& problem = workspace_.document.snapshot().problem;
    const RunResult& run = workspace_.liveRun.frame()->result();
    const auto html = [problem](const RunResult& of, const Regrets& regrets) {
        return toHtml(runReport(*problem, performanceOf(*problem, of, regrets), of.seed), 200);
    };
    if (isZero(problem->rewards)) {
        job_.cancel();
        showHtml(view_, html(run, {}));
    } else if (job_.busy()) {
        refreshSoon();
    } else { // the regret takes a linear program
        job_.start([=, this](const Stop& stop, const Job::Post& post) {
            post([this, text = html(run, regretsOf(*problem, run, stop))] { showHtml(view_, text); });
        });
    }
}

} // namespace hm

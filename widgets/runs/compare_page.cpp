#include "widgets/runs/compare_page.h"

#include "engine/experiments/experiment_report.h"
#include "engine/figures/study_figures.h"
#include "engine/policies/registry.h"

namespace hm {

ComparePage::ComparePage(Workspace& workspace)
    : ExperimentPage(workspace.document, tr("Comparison of policies"), usualPolicies(), 5), solver_(workspace.solver) {
    layOut(nullptr, tr("Press Start to rank the policies by their queues or costs, on the same arrivals."));
}

Job::Work ComparePage::work(const Snapshot& snapshot, const Experiment& experiment) {
    const bool known = solver_.optimal() && optimumApplies(*snapshot.problem, experiment.run);
    return
        [=, this, found = known ? solver_.optimal()->answer : std::nullopt](const Stop& stop, const Job::Post& post) {
            const auto optimum = known ? found : cheapOptimum(*snapshot.problem, experiment.run, stop);
            const auto show = [&](double share, const std::vector<Outcome>& outcomes) {
                publish(post, share, comparisonFigure(*snapshot.model, experiment, outcomes, optimum),
                        comparisonSection(outcomes, !isZero(snapshot.problem->rewards), optimum));
            };
            show(1, comparePolicies(*snapshot.problem, experiment, stop, show));
        };
}

} // namespace hm

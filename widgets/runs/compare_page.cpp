#include "widgets/runs/compare_page.h"

#include "engine/experiments/experiment_report.h"
#include "engine/figures/study_figures.h"
#include "engine/policies/registry.h"

namespace hm {

ComparePage::ComparePage(Workspace& workspace)
    : ExperimentPage(workspace.document, tr("Comparison of policies"), {}, 5), solver_(workspace.solver) {
    followUsualPolicies();
    document_.changes().watch(Change::Problem, this, &ComparePage::followUsualPolicies);
    layOut(nullptr, tr("Press Start to rank the policies by their queues or costs, on the same arrivals."));
}

/// A choice that the user has made is kept.
void ComparePage::followUsualPolicies() {
    const bool untouched = std::ranges::is_permutation(policies_->chosen(), usual_);
    usual_ = usualPolicies(document_.problem());
    if (untouched) policies_->setChosen(usual_);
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

#include "widgets/runs/compare_page.h"

#include "engine/figures/study_figures.h"
#include "engine/policies/registry.h"

namespace hm {

ComparePage::ComparePage(Document& document)
    : ExperimentPage(document, tr("Comparison of policies"), usualPolicies(), 5) {
    layOut(nullptr, tr("Press Start to rank the policies by their mean total queue, on the same arrivals."));
}

Job::Work ComparePage::work(const Snapshot& snapshot, const Experiment& experiment) {
    return [=, this](const Stop& stop, const Job::Post& post) {
        const auto show = [&](double share, const std::vector<Outcome>& outcomes) {
            publish(post, share, comparisonFigure(*snapshot.model, experiment, outcomes),
                    comparisonSection(outcomes, !isZero(snapshot.problem->rewards)));
        };
        show(1, comparePolicies(*snapshot.problem, experiment, stop, show));
    };
}

} // namespace hm

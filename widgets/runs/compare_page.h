#pragma once

#include "engine/experiments/experiments.h"
#include "widgets/document/document.h"
#include "widgets/document/job.h"
#include "widgets/document/workspace.h"
#include "widgets/runs/experiment_page.h"

namespace hm {

/// Ranks policies on the same arrivals.
class ComparePage final : public ExperimentPage {
public:
    explicit ComparePage(Workspace& workspace);

private:
    void refresh() override {}

    Job::Work work(const Snapshot& snapshot, const Experiment& experiment) override;

    void followUsualPolicies();

    const Solver& solver_;
    Strings usual_;
};

} // namespace hm

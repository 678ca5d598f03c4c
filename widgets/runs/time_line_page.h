#pragma once

#include "widgets/runs/run_page.h"

namespace hm {

/// What each resource has been doing lately, or which matchings have been in progress.
class TimeLinePage final : public RunPage {
public:
    explicit TimeLinePage(Workspace& workspace);

    static bool appliesTo(const Problem& problem) { return problem.timed() || !problem.resources.empty(); }

private:
    Figure figureOf(const Model& model, const Frame& frame) override;
    [[nodiscard]] std::string summaryOf(const Frame& frame) const override;

    QComboBox* lanes_ = comboBox(tr("Lanes"), {tr("By resource"), tr("By hyperedge")});
};

} // namespace hm

#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/workspace.h"
#include "widgets/runs/run_page.h"

#include <QCheckBox>
#include <QComboBox>

namespace hm {

/// The share of time that each queue spends at each length.
class DistributionPage final : public RunPage {
public:
    explicit DistributionPage(Workspace& workspace);

private:
    Figure figureOf(const Model& model, const Frame& frame) override;
    QComboBox* kind_ = comboBox(tr("Distribution or tail"), {tr("Distribution"), tr("Tail")});
    QCheckBox* logScale_ = new QCheckBox(tr("Log scale"));
};

} // namespace hm

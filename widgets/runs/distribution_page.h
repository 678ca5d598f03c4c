#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/workspace.h"
#include "widgets/runs/run_page.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>

namespace hm {

/// The share of time that each queue spends at each length, and the share of items that wait each time.
class DistributionPage final : public RunPage {
public:
    explicit DistributionPage(Workspace& workspace);

    void showWaits();

private:
    enum Kind : char { Lengths, Tails, Waiting };

    void hideEvent(QHideEvent*) override { workspace_.liveRun.showWaits(false); }
    void showEvent(QShowEvent* event) override;
    void followKind();
    Figure figureOf(const Model& model, const Frame& frame) override;
    QComboBox* kind_ = comboBox(tr("Distribution or tail"), {tr("Distribution"), tr("Tail"), tr("Waits")});
    QLineEdit* within_ = new QLineEdit;
    QWidget* service_ = row({new QLabel(tr("served within")), within_});
    QCheckBox* logScale_ = new QCheckBox(tr("Log scale"));
};

} // namespace hm

#pragma once

#include "engine/presentation/figures/time_figures.h"
#include "widgets/document/workspace.h"
#include "widgets/runs/run_page.h"

#include <QCheckBox>
#include <QComboBox>

namespace hm {

/// The queues over time.
class QueuesPage final : public RunPage {
public:
    explicit QueuesPage(Workspace& workspace);
    void showFolded(FoldedMeasure measure);

private:
    Figure figureOf(const Model& model, const Frame& frame) override;
    /// The folded views are offered only while a schedule repeats.
    void offerViews();

    QComboBox* look_ =
        comboBox(tr("View of the queues"), {tr("Lines"), tr("Stacked"), tr("One plot each"), tr("Heat map")});
    QComboBox* span_ = spanChoice();
    QCheckBox* potential_ = new QCheckBox(tr("Show L₊"));
    QCheckBox* days_ = new QCheckBox(tr("Each day apart"));
};

} // namespace hm

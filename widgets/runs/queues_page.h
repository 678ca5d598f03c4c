#pragma once

#include "widgets/document/workspace.h"
#include "widgets/runs/run_page.h"

#include <QCheckBox>
#include <QComboBox>

namespace hm {

/// The queues over time.
class QueuesPage final : public RunPage {
public:
    explicit QueuesPage(Workspace& workspace);

private:
    Figure figureOf(const Model& model, const Frame& frame) override;
    QComboBox* look_ =
        comboBox(tr("View of the queues"), {tr("Lines"), tr("Stacked"), tr("One plot each"), tr("Heat map")});
    QComboBox* span_ = spanChoice();
    QCheckBox* potential_ = new QCheckBox(tr("Show L₊"));
};

} // namespace hm

#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/workspace.h"
#include "widgets/runs/run_page.h"

#include <QComboBox>

namespace hm {

/// One queue against another.
class PathPage final : public RunPage {
public:
    explicit PathPage(Workspace& workspace);

private:
    Figure figureOf(const Model& model, const Frame& frame) override;
    QComboBox* first_ = comboBox(tr("Queue across"));
    QComboBox* second_ = comboBox(tr("Queue up"));
};

} // namespace hm

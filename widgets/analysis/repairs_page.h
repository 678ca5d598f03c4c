#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/workspace.h"

namespace hm {

/// The ways to make the model stabilisable.
class RepairsPage final : public LazyPage {
public:
    explicit RepairsPage(Workspace& workspace);

private:
    void refresh() override;

    Workspace& workspace_;
    ShapedForm* form_ = new ShapedForm;
};

/// One undo step.
void applyRepair(Document& document, const Repair& repair);

} // namespace hm

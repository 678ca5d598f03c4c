#pragma once

#include "widgets/document/workspace.h"
#include "widgets/runs/run_page.h"

namespace hm {

/// The measured matching rates, beside the predicted ones.
class RatesPage final : public RunPage {
public:
    explicit RatesPage(Workspace& workspace);

private:
    Figure figureOf(const Model& model, const Frame& frame) override;
};

} // namespace hm

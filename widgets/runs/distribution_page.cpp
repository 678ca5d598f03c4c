#include "widgets/runs/distribution_page.h"

namespace hm {

DistributionPage::DistributionPage(Workspace& workspace) : RunPage(workspace, tr("Queue distributions")) {
    layOut({kind_, logScale_});
}

Figure DistributionPage::figureOf(const Model& model, const Frame& frame) {
    return distributionFigure(model, frame.runs[0], kind_->currentIndex() == 1, logScale_->isChecked());
}

} // namespace hm

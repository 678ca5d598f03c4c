#include "widgets/runs/queues_page.h"

namespace hm {

QueuesPage::QueuesPage(Workspace& workspace) : RunPage(workspace, tr("Queue lengths")) {
    potential_->setToolTip(tr("The imbalance of the assigned items, which the paper's policies keep down."));
    layOut({look_, span_, potential_});
}

Figure QueuesPage::figureOf(const Model& model, const Frame& frame) {
    QueuePlotOptions options = queueOptions(frame, span_);
    options.view = static_cast<QueueView>(look_->currentIndex());
    if (const auto* exact = workspace_.solver.exact()) options.exactMean = exact->meanTotalQueue();
    options.withPotential = potential_->isChecked();
    potential_->setEnabled(frame.runs[0].hasPotential &&
                           (options.view == QueueView::Lines || options.view == QueueView::Multiples));
    return queueFigure(model, frame.runs[0], options);
}

} // namespace hm

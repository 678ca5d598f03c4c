#include "widgets/runs/queues_page.h"
#include "engine/model/timeline.h"

namespace hm {
namespace {

constexpr int viewsOverTime = 4;

} // namespace

QueuesPage::QueuesPage(Workspace& workspace) : RunPage(workspace, tr("Queue lengths")) {
    potential_->setToolTip(tr("The imbalance of the assigned items, which the paper's policies keep down."));
    layOut({look_, span_, days_, potential_});
    workspace.changes().watch(Change::Problem, this, &QueuesPage::offerViews);
    offerViews();
}

void QueuesPage::offerViews() {
    const Problem& problem = workspace_.document.problem();
    const auto period = commonPeriod(problem);
    const int chosen = look_->currentIndex();
    while (look_->count() > viewsOverTime) look_->removeItem(viewsOverTime);
    const bool inDays =
        period && !problem.unit.empty() && Rational(*period * secondsIn(problem.unit) / 86400).get_den() == 1;
    for (const QString& measure : period ? QStringList{tr("Queues"), tr("Waits"), tr("Losses")} : QStringList())
        look_->addItem((inDays ? tr("%1 by hour") : tr("%1 over the period")).arg(measure));
    look_->setCurrentIndex(chosen < look_->count() ? chosen : 0);
    look_->setSizeAdjustPolicy(period ? QComboBox::AdjustToContents : QComboBox::AdjustToMinimumContentsLengthWithIcon);
    look_->setMinimumContentsLength(10);
    days_->hide();
}

void QueuesPage::showFolded(FoldedMeasure measure) {
    look_->setCurrentIndex(std::min(viewsOverTime + static_cast<int>(measure), look_->count() - 1));
    emit look_->activated(look_->currentIndex());
}

Figure QueuesPage::figureOf(const Model& model, const Frame& frame) {
    const Problem& problem = workspace_.document.problem();
    const bool folded = look_->currentIndex() >= viewsOverTime;
    span_->setVisible(!folded);
    potential_->setVisible(!folded);
    days_->setVisible(folded && frame.result().folded.hourly && frame.result().folded.parts.size() > 24);
    if (folded)
        return foldedFigure(model, problem, frame.runs[0],
                            static_cast<FoldedMeasure>(look_->currentIndex() - viewsOverTime), days_->isChecked());
    QueuePlotOptions options = queueOptions(frame, span_);
    options.view = static_cast<QueueView>(look_->currentIndex());
    if (const auto* exact = workspace_.solver.exact()) options.exactMean = exact->meanTotalQueue();
    options.withPotential = potential_->isChecked();
    potential_->setEnabled(frame.runs[0].hasPotential &&
                           (options.view == QueueView::Lines || options.view == QueueView::Multiples));
    return shaded(queueFigure(model, frame.runs[0], options), frame);
}

} // namespace hm

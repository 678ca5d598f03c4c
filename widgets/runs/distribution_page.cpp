#include "widgets/runs/distribution_page.h"

namespace hm {

DistributionPage::DistributionPage(Workspace& workspace) : RunPage(workspace, tr("Queue distributions")) {
    within_->setAccessibleName(tr("Served within"));
    within_->setPlaceholderText(tr("a time"));
    within_->setMaximumWidth(5 * fontMetrics().height());
    connect(within_, &QLineEdit::textChanged, this, &LazyPage::refreshIfShown);
    connect(kind_, &QComboBox::currentIndexChanged, this, &DistributionPage::followKind);
    layOut({kind_, logScale_, service_});
    service_->hide();
}

void DistributionPage::showWaits() {
    kind_->setCurrentIndex(Waiting);
    refreshIfShown();
}

void DistributionPage::showEvent(QShowEvent* event) {
    followKind();
    RunPage::showEvent(event);
}

void DistributionPage::followKind() {
    const bool waits = kind_->currentIndex() == Waiting;
    logScale_->setVisible(!waits);
    service_->setVisible(waits);
    workspace_.liveRun.showWaits(waits && isVisible());
}

Figure DistributionPage::figureOf(const Model& model, const Frame& frame) {
    if (kind_->currentIndex() != Waiting)
        return distributionFigure(model, frame.runs[0], kind_->currentIndex() == Tails, logScale_->isChecked(),
                                  workspace_.solver.exact());
    std::optional<double> time;
    if (const std::string text = within_->text().trimmed().toStdString(); !text.empty())
        time = within("served within",
                      [&] { return toDouble(evaluate(text, workspace_.document.problem().parameters).number); });
    if (time.value_or(0) < 0) throw InputError("a wait cannot be negative");
    Figure figure = waitsFigure(model, frame.runs[0], time);
    if (figure.series.empty() && frame.result().steps > 0)
        throw InputError(
            "no wait has been measured yet. A run that goes flat out measures them only while they are in view");
    return figure;
}

} // namespace hm

#include "widgets/runs/run_page.h"

#include "engine/presentation/figures/time_figures.h"
#include "engine/results/performance.h"

#include <QCheckBox>

namespace hm {

std::string RunPage::summaryOf(const Frame& frame) const {
    const Problem& problem = workspace_.document.problem();
    const RunResult& result = frame.result();
    const Figure& figure = view_->figure();
    std::string text = "Mean total queue " + result.settling.text(result.meanTotalQueue);
    if (frame.runs[0].settings.brief.objective == Objective::Value)
        text += ", value " + rounded(measureOf(result, "value_rate"));
    else if (problem.priced())
        text += ", cost " + rounded(result.meanCost.mean + result.lossCost);
    if (problem.leaky()) text += ", loss rate " + rounded(totalOf(result.lossRates));
    if (result.measuredSince > 0) text += ", since time " + rounded(result.measuredSince);
    if (!figure.part.empty()) text += ". Shown: " + figure.part;
    if (!figure.shades.empty()) text += ". Shaded: busier than usual";
    return text;
}

RunPage::RunPage(Workspace& workspace, const QString& name) : PlotPage(name), workspace_(workspace) {
    summary_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    summary_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    workspace.changes().watch(Change::Frame | Change::RunState | Change::Analysis | Change::Model | Change::Solution,
                              this, &LazyPage::refreshIfShown);
}

void RunPage::layOut(std::initializer_list<Slot> controls) {
    fillWith(this, column({row({row(controls), {summary_, 1}, view_->exportButton()}, 2), {view_, 1}}));
    for (const Slot& control : controls) {
        if (const auto* box = qobject_cast<QComboBox*>(control.widget))
            connect(box, &QComboBox::activated, this, &RunPage::startAfresh);
        if (const auto* box = qobject_cast<QCheckBox*>(control.widget))
            connect(box, &QCheckBox::toggled, this, &RunPage::startAfresh);
    }
}

QComboBox* RunPage::spanChoice() {
    return comboBox(tr("Span of time"), {tr("Whole run"), tr("Sliding view")});
}

QueuePlotOptions RunPage::queueOptions(const Frame& frame, const QComboBox* span) const {
    const Analysis* analysis = workspace_.analyser.current();
    return {.sliding = span->currentIndex() == 1,
            .growthRate = analysis ? predictedSlope(analysis->verdictOnRuns()) : std::nullopt,
            .markers = frame.markers};
}

Figure RunPage::shaded(Figure figure, const Frame& frame) const {
    if (!frame.runs[0].settings.replay) shadeRushes(figure, workspace_.document.problem());
    return figure;
}

void RunPage::startAfresh() {
    refresh();
    view_->resetView();
}

void RunPage::refresh() {
    const Frame* frame = workspace_.liveRun.frame();
    QString message = whyNoRun(workspace_.liveRun);
    QString summary;
    try {
        view_->setFigure(frame ? figureOf(workspace_.document.model(), *frame) : Figure());
        if (frame && message.isEmpty()) summary = qs(summaryOf(*frame));
    } catch (const InputError& error) {
        view_->setFigure({});
        message = sentence(qs(error.what()));
    }
    if (!message.isEmpty()) view_->resetView();
    view_->setMessage(message);
    summary_->setText(summary);
}

QString whyNoRun(const LiveRun& liveRun) {
    if (!liveRun.refusal().isEmpty()) return sentence(liveRun.refusal());
    if (liveRun.frame() && (liveRun.frame()->result().steps > 0 || liveRun.frame()->record)) return {};
    if (liveRun.frame() && !liveRun.frame()->result().stopped.empty()) return qs(liveRun.frame()->result().stopped);
    if (const auto share = liveRun.learning())
        return QObject::tr("Learning prices: %1 %. To cancel, choose another policy.").arg(qRound(100 * *share));
    return liveRun.playing() ? QObject::tr("Preparing the policy…")
                             : QObject::tr("Press Play, or the space bar, to run the model.");
}

} // namespace hm

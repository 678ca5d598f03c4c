#include "widgets/runs/run_line.h"

#include "engine/model/arrival_log.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"

#include <QPainter>

namespace hm {

RunLine::RunLine(Workspace& workspace) : workspace_(workspace) {
    setAccessibleName(tr("The last step"));
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    workspace.changes().watch(Change::Frame | Change::RunState | Change::Analysis | Change::RunChoice, this,
                              &RunLine::refresh);
    connect(&workspace.liveRun, &LiveRun::notice, this, [this](const QString& text) {
        notice_ = text;
        noticeShown_.start(4000);
        refresh();
    });
    noticeShown_.setSingleShot(true);
    connect(&noticeShown_, &QTimer::timeout, this, &RunLine::refresh);
}

QSize RunLine::sizeHint() const {
    return {100, std::max(textHeight_, fontMetrics().height()) + 6};
}

/// It grows with its text, but shrinks only when there is none, or the drawing would jump at every step.
void RunLine::fitText() {
    constexpr int mostLines = 5;
    const QString text = accessibleDescription();
    const int needed =
        fontMetrics().boundingRect(0, 0, std::max(100, width() - 16), 0, Qt::TextWordWrap, text).height();
    const int room = text.isEmpty() ? 0 : std::max(textHeight_, std::min(needed, mostLines * fontMetrics().height()));
    if (isVisible() && std::exchange(textHeight_, room) != room) updateGeometry();
}

void RunLine::resizeEvent(QResizeEvent*) {
    fitText();
}

void RunLine::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper);
    painter.setPen(alarming_ ? theme.bad : theme.soft);
    painter.drawText(rect().adjusted(8, 3, -8, 0), Qt::TextWordWrap, accessibleDescription());
}

void RunLine::refresh() {
    const LiveRun& liveRun = workspace_.liveRun;
    const Frame* frame = liveRun.frame();
    QString text = frame ? qs(frame->result().stopped) : liveRun.refusal();
    if (const Analysis* analysis = workspace_.analyser.current(); analysis && !analysis->shortage.empty())
        text.replace(qs(analysis->shortage), tr("The verdict says why."));
    if (text.isEmpty() && noticeShown_.isActive()) text = notice_;
    alarming_ = !text.isEmpty();
    if (frame && (frame->result().steps > 0 || frame->record)) {
        if (text.isEmpty() && frame->record) text = qs(describeStep(workspace_.document.problem(), *frame->record));
        text = qs(format("{}, time {}. ", counted(frame->result().steps, "step", "steps"),
                         durationText(rounded(frame->result().time), workspace_.document.model().unit))) +
               text;
    }
    if (frame) text += " " + qs(frame->result().caveat);
    if (const auto share = liveRun.learning()) text += tr(" Learning prices: %1 %.").arg(qRound(100 * *share));
    if (const auto& log = workspace_.document.runChoice().replay)
        text = tr("Replaying %1%2. ")
                   .arg(qs(log->title), frame && frame->result().time >= log->span ? tr(", which has ended") : "") +
               text;
    setAccessibleDescription(text.simplified());
    setToolTip(plainToolTip(text));
    fitText();
    update();
}

} // namespace hm

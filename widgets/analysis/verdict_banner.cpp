#include "widgets/analysis/verdict_banner.h"

#include "engine/analysis/analysis_report.h"
#include "widgets/analysis/repairs_page.h"
#include "widgets/common/theme.h"

#include <QEvent>
#include <QMenu>
#include <QPainter>

namespace hm {

VerdictBanner::VerdictBanner(Workspace& workspace) : workspace_(workspace) {
    QFont bold;
    bold.setBold(true);
    headline_->setFont(bold);
    headline_->setObjectName("verdict");
    headline_->setWordWrap(false);
    headline_->setContentsMargins(0, 0, 8, 0);
    explanation_->setObjectName("explanation");
    explanation_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    explanation_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    why_->setCheckable(true);
    why_->setAccessibleName(tr("Why?"));
    why_->setToolTip(tr("Show the proof on the drawing."));
    repair_->setMenu(new QMenu(this));
    fillWith(this, row({headline_, {explanation_, 1}, repair_, why_}));
    layout()->setContentsMargins(12, 2, 6, 2);
    connect(why_, &QPushButton::clicked, why_,
            [&spotlight = workspace.spotlight](bool on) { spotlight.setShowingWhy(on); });
    workspace.changes().watch(Change::Spotlight, this, &VerdictBanner::refresh);
    // A quick verdict replaces the old one directly; a slow one is announced, so that nothing stale is read.
    patience_.setSingleShot(true);
    connect(&patience_, &QTimer::timeout, this, &VerdictBanner::showWaiting);
    refresh();
}

void VerdictBanner::changeEvent(QEvent* event) {
    if (event->type() == QEvent::FontChange) fitDetail();
}

void VerdictBanner::resizeEvent(QResizeEvent*) {
    fitDetail();
}

void VerdictBanner::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    const std::array colours{theme.good, theme.accent, theme.warning, theme.bad};
    const QColor colour = shown_ ? colours[static_cast<int>(*shown_)] : theme.soft;
    QPainter painter(this);
    painter.fillRect(rect(), blend(theme.paper, colour, 0.14));
    painter.fillRect(0, 0, 5, height(), colour);
}

void VerdictBanner::fitDetail() {
    layout()->activate();
    QString text = detail_.left(1500);
    const auto needed = [&] {
        return fontMetrics().boundingRect(0, 0, explanation_->width(), 0, Qt::TextWordWrap, text).height();
    };
    // Three lines hold nearly every verdict, so the drawing seldom moves. Only names of great length are cut.
    const int line = fontMetrics().lineSpacing();
    while (isVisible() && text.size() > 40 && needed() > 8 * line) text = text.chopped(8) + "…";
    const int wanted = std::max(3 * line, isVisible() ? needed() : 0) + 6;
    if (wanted != maximumHeight())
        QTimer::singleShot(0, this, &QWidget::updateGeometry); // in mid-layout, it would go unheard
    setFixedHeight(wanted);
    explanation_->setText(text);
    explanation_->setToolTip(plainToolTip(detail_));
}

void VerdictBanner::showWaiting() {
    shown_.reset();
    headline_->setText("…");
    detail_ = workspace_.analyser.status();
    fitDetail();
    update();
}

std::string VerdictBanner::detail(const Analysis& analysis) const {
    const Problem& problem = workspace_.document.problem();
    if (workspace_.spotlight.showingWhy()) return proofText(problem, analysis.verdict);
    if (!analysis.shortage.empty()) return analysis.shortage;
    if (analysis.losses) return format("{} {}", analysis.explanation, analysis.losses->explanation);
    const auto tightest = analysis.verdict.stabilisable() && analysis.has(Analysis::Stage::Ranges)
                              ? tightestClass(problem, analysis.rateRanges)
                              : std::nullopt;
    if (!tightest || roomIn(analysis.rateRanges[*tightest].value_or(Interval()), problem.rates[*tightest]) >= 1)
        return analysis.explanation;
    return format("{} Tightest: {} may range {}.", analysis.explanation, problem.classNames[*tightest],
                  rangeText(analysis.rateRanges[*tightest]));
}

void VerdictBanner::refresh() {
    const Analysis* analysis = workspace_.analyser.current();
    why_->setChecked(workspace_.spotlight.showingWhy());
    repair_->menu()->clear();
    if (!analysis) {
        if (!workspace_.analyser.latest() || !workspace_.analyser.working())
            showWaiting();
        else if (!patience_.isActive())
            patience_.start(150);
        return;
    }
    patience_.stop();
    const bool stocked = analysis->shortage.empty();
    shown_ = stocked ? analysis->verdict.stability : Stability::Critical;
    const Problem& problem = workspace_.document.problem();
    const bool idle = isZero(problem.rates);
    const std::array marks{"✔", "⇄", "!", "✘"};
    const std::array withLosses{";\nbounded with losses", ";\nundecided with losses", ",\neven with losses"};
    const char* rider = analysis->losses && !idle ? withLosses[static_cast<int>(analysis->losses->answer)] : "";
    headline_->setText(
        qs(format("{} {}{}", idle ? "?" : marks[static_cast<int>(*shown_)],
                  headline(problem, analysis->verdict.stability), stocked ? rider : ",\nwith more stock")));
    if (idle) shown_.reset();
    detail_ = qs(detail(*analysis));
    repair_->setVisible(!analysis->verdict.stabilisable());
    for (const Repair& repair : analysis->repairs)
        repair_->menu()->addAction(
            menuText(fontMetrics().elidedText(qs(repair.text), Qt::ElideRight, 50 * fontMetrics().height())), this,
            [this, repair] {
                QTimer::singleShot(
                    0, this, [this, repair] { applyRepair(workspace_.document, repair); }); // the edit clears this menu
            });
    if (analysis->repairs.empty()) repair_->menu()->addAction(workspace_.analyser.status())->setEnabled(false);
    fitDetail();
    update();
}

} // namespace hm

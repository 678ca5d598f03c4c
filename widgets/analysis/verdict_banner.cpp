#include "widgets/analysis/verdict_banner.h"

#include "engine/requests/analyse.h"
#include "widgets/analysis/repairs_page.h"
#include "widgets/common/theme.h"

#include <QEvent>
#include <QMenu>
#include <QPainter>

namespace hm {

namespace {

/// With no hyperedge the model is overloaded, but that is no news to someone who has only begun to draw it.
bool unfinished(const Problem& problem) {
    return problem.edges() == 0 && !problem.leaky();
}

std::string drawingHint(const Problem& problem) {
    if (problem.classes() == 0)
        return "Double-click the drawing to add a class: a kind of item that arrives and waits.";
    const Strings& names = problem.classNames;
    if (names.size() == 1)
        return "Nothing takes this class away yet. Double-click the drawing to add another that it can leave with.";
    if (names.size() > 2)
        return "Drag one class onto another to join them in a hyperedge, so that they can leave together.";
    return format("Drag {} onto {} to join them in a hyperedge, so that they can leave together.", names[0], names[1]);
}

} // namespace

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
    const std::array colours{theme.soft, theme.good, theme.accent, theme.warning, theme.bad};
    const QColor colour = colours[static_cast<int>(level_)];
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
    const int most = std::clamp(window()->height() / 5, 3 * line, 8 * line);
    while (isVisible() && text.size() > 40 && needed() > most) text = text.chopped(8) + "…";
    const int wanted = std::max(3 * line, isVisible() ? needed() : 0) + 6;
    if (wanted != maximumHeight())
        QTimer::singleShot(0, this, &QWidget::updateGeometry); // in mid-layout, it would go unheard
    setFixedHeight(wanted);
    explanation_->setText(text);
    explanation_->setToolTip(plainToolTip(detail_));
}

void VerdictBanner::showWaiting() {
    level_ = Judgement::Level::Unknown;
    headline_->setText("…");
    detail_ = workspace_.analyser.status();
    fitDetail();
    update();
}

std::string VerdictBanner::detail(const Analysis& analysis, const std::string& explanation) const {
    const Problem& problem = workspace_.document.problem();
    if (unfinished(problem)) return drawingHint(problem);
    const std::string bottleneck = analysis.bottlenecks ? bottleneckText(problem, *analysis.bottlenecks) : "";
    if (workspace_.spotlight.showingWhy()) return std::string(trimmed(proofText(problem, analysis) + " " + bottleneck));
    if (!analysis.shortage.empty()) return analysis.losses ? explanation + " " + analysis.shortage : analysis.shortage;
    if (analysis.losses && analysis.losses->answer == WithLosses::Undecided && !analysis.has(Analysis::Stage::Trial))
        return explanation + " " + workspace_.analyser.status().toStdString();
    if (bottleneck.empty()) return explanation;
    if (analysis.losses) return explanation + " " + bottleneck;
    const std::string rushes = analysis.rushes ? scheduleText(problem, analysis) + " " : "";
    return "A good policy keeps the queues bounded. " + rushes + bottleneck;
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
    const Problem& problem = workspace_.document.problem();
    const Judgement judgement =
        unfinished(problem) ? Judgement{.headline = "Next step"} : judgementOf(problem, *analysis);
    level_ = judgement.level;
    const std::array marks{"?", "✔", "⇄", "!", "✘"};
    headline_->setText(qs(format("{} {}", unfinished(problem) ? "✎" : marks[static_cast<int>(level_)],
                                 replaced(judgement.headline, ", ", ",\n"))));
    detail_ = qs(detail(*analysis, judgement.explanation));
    why_->setVisible(!unfinished(problem));
    repair_->setVisible(analysis->needsRepair() && !unfinished(problem) &&
                        !(analysis->has(Analysis::Stage::Repairs) && analysis->repairs.empty()));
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

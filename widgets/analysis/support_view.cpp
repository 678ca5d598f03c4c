#include "widgets/analysis/support_view.h"

#include "engine/analysis/analysis_report.h"
#include "widgets/drawing/support_layout.h"

#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QToolButton>

namespace hm {
namespace {

constexpr int mostPileBars = 6;

} // namespace

SupportView::SupportView(Workspace& workspace)
    : workspace_(workspace), spotlight_(workspace.spotlight), ranker_(workspace, nullptr) {
    QPushButton* choose = button(tr("Piles…"), {});
    choose->setCheckable(true);
    choose->setToolTip(tr("Choose the piles from a list."));
    place_->setAccessibleName(tr("Which support"));
    finding_->setAccessibleName(tr("What the piles do"));
    pairs_->hide();
    pairs_->setFixedHeight(8 * fontMetrics().height());
    fillWith(this, column({row({iconButton("previous", tr("Support before"), [this] { step(-1); }),
                                iconButton("next", tr("Next support"), [this] { step(1); }),
                                {place_, 1},
                                choose}),
                           pairs_, bars_, finding_}));
    connect(choose, &QPushButton::toggled, pairs_, &QWidget::setVisible);
    connect(pairs_, &QListWidget::itemChanged, this, &SupportView::takeTicks);
    connect(&ranker_, &SupportRanker::changed, this, &LazyPage::refreshIfShown);
    connect(&job_, &Job::failed, this, [this](const QString& why) {
        bars_->setRows({});
        finding_->setText(sentence(why));
    });
    workspace.changes().watch(Change::Problem, this, [this] {
        examined_.reset();
        job_.cancel();
    });
    workspace.changes().watch(Change::Support, this, [this] {
        if (!spotlight_.hasAssignment()) examined_.reset();
    });
    workspace.changes().watch(Change::Support | Change::Analysis, this, &LazyPage::refreshIfShown);
}

void SupportView::step(int by) {
    const auto& supports = ranker_.ranking().supports;
    if (supports.empty()) return;
    const auto now = std::ranges::find(supports, spotlight_.support(), &RankedSupport::support);
    const auto next = now == supports.end() ? 0 : (now - supports.begin() + by + count(supports)) % count(supports);
    spotlight_.setSupport(supports[next].support);
    spotlight_.setExploring(true);
}

void SupportView::takeTicks() {
    Support support = spotlight_.support();
    int row = 0;
    for (auto& slice : support)
        for (auto&& held : slice) held = pairs_->item(row++)->checkState() == Qt::Checked;
    spotlight_.setSupport(std::move(support));
    spotlight_.setExploring(true);
}

void SupportView::showPlace() {
    const auto& [supports, complete] = ranker_.ranking();
    const auto now = std::ranges::find(supports, spotlight_.support(), &RankedSupport::support);
    if (now == supports.end())
        place_->setText(ranker_.working() ? tr("Ranking the supports…") : tr("The support on the drawing"));
    else
        place_->setText(
            (complete ? tr("Largest support %1 of %2, the hardest first") : tr("Support %1 of the %2 hardest found"))
                .arg(now - supports.begin() + 1)
                .arg(supports.size()));
    place_->setToolTip(
        tr("These are the largest supports, with all but one class of every hyperedge. The hardest is the "
           "one whose slowest pile shrinks most slowly. Past 600, only some are tried."));
}

void SupportView::listPairs(const Problem& reduced) {
    const QSignalBlocker quiet(pairs_);
    QStringList lines;
    for (int e = 0; e < reduced.edges(); ++e)
        for (const Entry& arc : reduced.columns[e]) lines.append(qs(pairName(reduced, {arc.index, e})));
    setLines(pairs_, lines);
    int row = 0;
    for (const auto& slice : spotlight_.support())
        for (const bool held : slice) pairs_->item(row++)->setCheckState(held ? Qt::Checked : Qt::Unchecked);
}

void SupportView::showAnswer(const Reduction& reduction, const SupportAnswer& answer) {
    const Problem& reduced = reduction.reduced;
    const std::optional<PairRates>& rates = answer.rates ? answer.rates : answer.bestAttempt;
    const PairRates drifts = rates ? driftsOf(reduced, *rates) : PairRates();
    std::vector<std::pair<double, QString>> piles;
    for (int e = 0; e < count(drifts); ++e)
        for (int k = 0; k < count(drifts[e]); ++k)
            if (spotlight_.support()[e][k])
                piles.emplace_back(toDouble(drifts[e][k]), qs(pairName(reduced, {reduced.columns[e][k].index, e})));
    std::ranges::stable_sort(piles, std::greater(), &std::pair<double, QString>::first);
    std::vector<BarRows::Row> rows;
    for (const auto& [drift, name] : std::span(piles).first(std::min(count(piles), mostPileBars)))
        rows.push_back({name, std::abs(drift), driftText(drift), drift < 0});
    bars_->setRows(std::move(rows));

    QString text = answer.rates ? tr("At these rates ρ, every pile shrinks.")
                                : tr("No rates ρ make every pile shrink. These come nearest.");
    if (!rates)
        text = tr("No rates ρ exist, since some class has no hyperedge to go to.");
    else if (piles.empty())
        text = tr("There are no piles, so any rates will do. Click an arc to add one.");
    if (count(piles) > mostPileBars)
        text += tr(" The bars are the worst %1 of %2.").arg(mostPileBars).arg(piles.size());
    if (!answer.rates && (reduction.partial || !reduction.complete()))
        text += tr(" Only some of the generalised matchings are known, and this is about those alone.");
    finding_->setText(text);
    if (rates) spotlight_.showAssignment(*rates);
}

void SupportView::refresh() {
    const Analysis* analysis = workspace_.analyser.current(Analysis::Stage::Reduction);
    pairs_->setEnabled(analysis != nullptr);
    if (!analysis || spotlight_.choices().condition == 3) return;
    if (const auto& ranked = ranker_.ranking().supports; !ranked.empty()) spotlight_.suggestSupport(ranked[0].support);
    showPlace();
    const Support support = spotlight_.support();
    const auto condition = static_cast<Condition>(spotlight_.choices().condition - 1);
    const auto question = std::tuple(support, condition, analysis->reduction.partial);
    if (std::exchange(examined_, question) == question) return;
    listPairs(analysis->reduction.reduced);
    job_.start([=, this, reduction = analysis->reduction](const Stop& stop, const Job::Post& post) {
        post([=, this, answer = examine(reduction.reduced, support, condition, stop)] {
            if (support == spotlight_.support()) showAnswer(reduction, answer);
        });
    });
}

} // namespace hm

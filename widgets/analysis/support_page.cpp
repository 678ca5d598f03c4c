#include "widgets/analysis/support_page.h"

#include "engine/analysis/analysis_report.h"

namespace hm {

SupportPage::SupportPage(Workspace& workspace, SupportRanker& ranker)
    : workspace_(workspace), spotlight_(workspace.spotlight), ranker_(ranker) {
    pairs_->hide();
    fillWith(this, row({{column({choosing_, {supports_, 1}, {pairs_, 1}}), 2},
                        {column({row({condition_, {note_, 1}}), {answer_, 1}}), 3}},
                       4));
    connect(choosing_, &QComboBox::activated, this, [this](int index) {
        supports_->setVisible(index == 0);
        pairs_->setVisible(index == 1);
        spotlight_.setExploring(true);
    });
    connect(condition_, &QComboBox::activated, this, &LazyPage::refreshIfShown);
    connect(&ranker, &SupportRanker::changed, this, &LazyPage::refreshIfShown);
    connect(supports_, &QListWidget::currentRowChanged, this, [this](int row) {
        if (row < 0 || row >= count(ranker_.ranking().supports)) return;
        spotlight_.setExploring(true);
        spotlight_.setSupport(ranker_.ranking().supports[row].support);
    });
    workspace.changes().watch(Change::Support | Change::Analysis, this, &LazyPage::refreshIfShown);
    connect(pairs_, &QListWidget::itemChanged, this, &SupportPage::takeTicks);
    connect(&job_, &Job::failed, this, [this](const QString& why) { say(sentence(why)); });
}

void SupportPage::showEvent(QShowEvent* event) {
    spotlight_.setExploring(true);
    LazyPage::showEvent(event);
}

void SupportPage::hideEvent(QHideEvent*) {
    spotlight_.setExploring(false);
}

void SupportPage::say(const QString& text) {
    showHtml(answer_, toHtml({{"", {text.toStdString()}}}));
}

void SupportPage::takeTicks() {
    Support support = spotlight_.support();
    int row = 0;
    for (auto& slice : support)
        for (auto&& held : slice) held = pairs_->item(row++)->checkState() == Qt::Checked;
    spotlight_.setSupport(std::move(support));
}

void SupportPage::listSupports(const Problem& reduced) {
    const SupportRanking& ranking = ranker_.ranking();
    const QSignalBlocker quiet(supports_);
    QStringList lines;
    for (const auto& [support, margins] : ranking.supports)
        lines.append(qs(
            format("{}: {}", margins[0] ? format("Drains at {:.3g}", toDouble(margins[0].value_or(0))) : "Never drains",
                   supportName(reduced, support, 160))));
    setLines(supports_, lines);
    const auto chosen = std::ranges::find(ranking.supports, spotlight_.support(), &RankedSupport::support);
    supports_->setCurrentRow(chosen == ranking.supports.end() ? -1
                                                              : static_cast<int>(chosen - ranking.supports.begin()));
    note_->setText(ranker_.working()  ? tr("Ranking the supports…")
                   : ranking.complete ? QString()
                                      : tr("Too many to list: these press on the nearest walls."));
}

void SupportPage::listPairs(const Problem& reduced, const Support& support) {
    const QSignalBlocker quiet(pairs_);
    QStringList lines;
    for (int e = 0; e < reduced.edges(); ++e)
        for (const Entry& arc : reduced.columns[e]) lines.append(qs(pairName(reduced, {arc.index, e})));
    setLines(pairs_, lines);
    int row = 0;
    for (const auto& slice : support)
        for (const bool held : slice) pairs_->item(row++)->setCheckState(held ? Qt::Checked : Qt::Unchecked);
}

void SupportPage::refresh() {
    const Analysis* analysis = workspace_.analyser.current(Analysis::Stage::Reduction);
    for (QListWidget* list : {pairs_, supports_}) list->setEnabled(analysis != nullptr);
    if (!analysis) {
        examined_.reset();
        job_.cancel();
        say(workspace_.analyser.status());
        return;
    }
    const Problem& reduced = analysis->reduction.reduced;
    const Support support = spotlight_.support();
    if (const auto& ranked = ranker_.ranking().supports;
        choosing_->currentIndex() == 0 && !ranked.empty() && pairsOf(reduced, support).empty()) {
        spotlight_.setSupport(ranked[0].support); // which brings us back here
        return;
    }
    listSupports(reduced);
    const auto condition = static_cast<Condition>(condition_->currentIndex());
    const auto question = std::tuple(support, condition, analysis->reduction.partial);
    if (std::exchange(examined_, question) == question) return;
    listPairs(reduced, support);
    job_.start([=, this, reduction = analysis->reduction](const Stop& stop, const Job::Post& post) {
        const SupportAnswer answer = examine(reduction.reduced, support, condition, stop);
        Section section = supportSection(reduction, support, condition, answer);
        section.title.clear(); // the list above says it
        post([this, support, rates = answer.rates, html = toHtml({section}, 200)] {
            showHtml(answer_, html);
            if (rates && support == spotlight_.support()) spotlight_.showAssignment(*rates);
        });
    });
}

} // namespace hm

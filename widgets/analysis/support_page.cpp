#include "widgets/analysis/support_page.h"

#include "engine/analysis/analysis_report.h"

namespace hm {

SupportPage::SupportPage(Workspace& workspace) : workspace_(workspace), spotlight_(workspace.spotlight) {
    pairs_->setAccessibleName(tr("Pairs of the support"));
    pairs_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    pairs_->setUniformItemSizes(true);
    picking_->setCheckable(true);
    fillWith(this, column({row({{plainLabel(tr("A support says which piles have built up: a class waiting in a "
                                               "hyperedge that lacks some other class.")),
                                 1},
                                picking_}),
                           {row({{pairs_, 2}, {answers_[0], 4}, {answers_[1], 4}}), 1}},
                          4));
    connect(picking_, &QPushButton::clicked, picking_,
            [&spotlight = spotlight_](bool on) { spotlight.setExploring(on); });
    workspace.changes().watch(Change::Spotlight, this, [this] { picking_->setChecked(spotlight_.exploring()); });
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
    showHtml(answers_[0], toHtml({{"", {text.toStdString()}}}));
    showHtml(answers_[1], {});
}

void SupportPage::takeTicks() {
    Support support = spotlight_.support();
    int row = 0;
    for (auto& slice : support)
        for (auto&& held : slice) held = pairs_->item(row++)->checkState() == Qt::Checked;
    spotlight_.setSupport(std::move(support));
}

void SupportPage::refresh() {
    const Analysis* analysis = workspace_.analyser.current(Analysis::Stage::Reduction);
    pairs_->setEnabled(analysis != nullptr);
    if (!analysis) {
        examined_.reset();
        job_.cancel();
        say(workspace_.analyser.status());
        return;
    }
    const Problem& reduced = analysis->reduction.reduced;
    const Support support = spotlight_.support();
    const auto question = std::pair(support, analysis->reduction.partial);
    if (std::exchange(examined_, question) == question) return;
    const QSignalBlocker quiet(pairs_);
    int row = 0;
    for (int e = 0; e < reduced.edges(); ++e)
        for (int k = 0; k < count(support[e]); ++k, ++row) {
            if (row == pairs_->count()) pairs_->addItem(QString());
            pairs_->item(row)->setText(qs(pairName(reduced, {reduced.columns[e][k].index, e})));
            pairs_->item(row)->setCheckState(support[e][k] ? Qt::Checked : Qt::Unchecked);
        }
    while (pairs_->count() > row) delete pairs_->item(row);
    job_.start([this, reduction = analysis->reduction, support](const Stop& stop, const Job::Post& post) {
        for (const Condition condition : {Condition::Online, Condition::General})
            post([view = answers_[static_cast<int>(condition)],
                  html = toHtml({supportSection(reduction, support, condition,
                                                examine(reduction.reduced, support, condition, stop))},
                                200)] { showHtml(view, html); });
    });
}

} // namespace hm

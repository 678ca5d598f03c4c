#include "widgets/runs/prices_view.h"

#include "engine/presentation/answers/advice.h"
#include "engine/presentation/figures/prices_figure.h"
#include "engine/presentation/figures/run_figures.h"

#include <QTextBrowser>

namespace hm {

PricesView::PricesView(Workspace& workspace) : PlotPage(tr("Prices")), document_(workspace.document) {
    fillWith(this, row({{view_, 3}, {rules_, 2}}));
    connect(&job_, &Job::failed, this, [this](const QString& why) { view_->setMessage(sentence(why)); });
    workspace.changes().watch(Change::Problem | Change::RunChoice, this, &LazyPage::refreshIfShown);
}

void PricesView::refresh() {
    RunChoice choice = document_.runChoice();
    choice.options = optionsFor("prices", choice);
    choice.policy = "prices";
    const std::pair subject(document_.snapshot().problem, choice);
    if (std::exchange(shown_, subject) == subject) return;
    view_->setFigure({});
    view_->setMessage(tr("Learning prices…"));
    showHtml(rules_, {});
    job_.start([this, choice, snapshot = document_.snapshot()](const Stop& stop, const Job::Post& post) {
        RunSettings settings = settingsOf(choice, *snapshot.problem);
        settings.brief.onLearning = std::make_shared<const std::function<void(double)>>([&](double share) {
            post([this, share] { view_->setMessage(tr("Learning prices: %1 %").arg(qRound(100 * share))); });
        });
        const auto prices = Playback(snapshot.facts, settings, {}, stop).frame().result().prices;
        if (!prices) throw InputError("there are no prices, since a loop has too little stock to run");
        post([this, figure = pricesFigure(*snapshot.model, *prices, provenanceOf(*snapshot.model, settings)),
              html = toHtml({rulesSection(*prices)}, 200)] {
            view_->setMessage(figure.series.empty() ? tr("No item ever waits, so none has a price.") : QString());
            view_->setFigure(figure);
            view_->resetView();
            showHtml(rules_, html);
        });
    });
}

} // namespace hm

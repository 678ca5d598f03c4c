#include "widgets/analysis/recipes_page.h"

#include <QCheckBox>

namespace hm {

RecipesPage::RecipesPage(Workspace& workspace) : workspace_(workspace) {
    auto* reduced = new QCheckBox(tr("Show the reduced hypergraph"));
    detail_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    fillWith(this, column({row({which_, nullptr, reduced}), {list_, 1}, detail_}, 4));
    connect(which_, &QComboBox::activated, this, &LazyPage::refreshIfShown);
    workspace.changes().watch(Change::Analysis, this, &LazyPage::refreshIfShown);
    connect(list_, &QListWidget::currentRowChanged, this, &RecipesPage::choose);
    connect(list_, &QListWidget::itemClicked, this, [this] { choose(list_->currentRow()); });
    connect(reduced, &QCheckBox::clicked, reduced,
            [&spotlight = workspace.spotlight](bool on) { spotlight.setShowingReduced(on); });
    workspace.changes().watch(Change::Spotlight, this,
                              [this, reduced] { reduced->setChecked(workspace_.spotlight.showingReduced()); });
}

void RecipesPage::hideEvent(QHideEvent*) {
    list_->setCurrentRow(-1);
    workspace_.spotlight.setShowingReduced(false);
}

bool RecipesPage::hilbert() const {
    return which_->currentIndex() == 1;
}

const MatchingTypes* RecipesPage::types() const {
    const Analysis* analysis =
        workspace_.analyser.current(hilbert() ? Analysis::Stage::HilbertBasis : Analysis::Stage::Reduction);
    if (!analysis) return nullptr;
    if (hilbert()) return analysis->hilbertBasis ? &*analysis->hilbertBasis : nullptr;
    return analysis->hasGenerators() ? &analysis->reduction.types : nullptr;
}

QString RecipesPage::introduction() const {
    if (types())
        return tr("Each is a recipe that uses only classes that arrive, and leaves nothing half-made. Choose one "
                  "to see it on the drawing.");
    if (!workspace_.analyser.current(hilbert() ? Analysis::Stage::HilbertBasis : Analysis::Stage::Reduction))
        return workspace_.analyser.status();
    const std::string& obstacle = workspace_.analyser.current()->reduction.obstacle;
    return hilbert() ? tr("%1 The generators do not need it.").arg(qs(whyNoHilbertBasis()))
                     : tr("There are no generators: %1.")
                           .arg(qs(obstacle.empty() ? "they exist only for a stabilisable model" : obstacle));
}

void RecipesPage::refresh() {
    QStringList recipes;
    const MatchingTypes* shown = types();
    for (int t = 0; shown && t < count(*shown); ++t) {
        const std::string rate =
            hilbert() ? ""
                      : format("   (at rate {})",
                               readable(workspace_.analyser.current()->reduction.verdict.matchingRates[t]));
        recipes.append(qs(recipeOf(workspace_.document.problem(), (*shown)[t]) + rate).replace('\n', ' '));
    }
    if (std::exchange(recipes_, recipes) != recipes) {
        list_->clear();
        list_->addItems(recipes);
    }
    if (list_->currentRow() < 0) detail_->setText(introduction());
}

void RecipesPage::choose(int row) {
    const MatchingType* type = row >= 0 && types() && row < count(*types()) ? &(*types())[row] : nullptr;
    workspace_.spotlight.showRecipe(type);
    detail_->setText(type ? tr("Firing order: %1.").arg(qs(orderOf(workspace_.document.problem(), *type)))
                          : introduction());
}

} // namespace hm

#include "widgets/analysis/panels.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QListWidget>

namespace hm {
namespace {

using Stage = Analysis::Stage;

class RecipesPage final : public LazyPage {
public:
    explicit RecipesPage(Workspace& workspace) : workspace_(workspace) {
        auto* reduced = new QCheckBox(tr("Show the reduced hypergraph"));
        list_->setAccessibleName(tr("Generalised matchings"));
        list_->setUniformItemSizes(true);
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

protected:
    void hideEvent(QHideEvent*) override {
        list_->setCurrentRow(-1);
        workspace_.spotlight.setShowingReduced(false);
    }

private:
    [[nodiscard]] bool hilbert() const { return which_->currentIndex() == 1; }

    /// Null if there is no such list, yet or at all.
    [[nodiscard]] const MatchingTypes* types() const {
        const Analysis* analysis = workspace_.analyser.current(hilbert() ? Stage::HilbertBasis : Stage::Reduction);
        if (!analysis) return nullptr;
        if (hilbert()) return analysis->hilbertBasis ? &*analysis->hilbertBasis : nullptr;
        return analysis->hasGenerators() ? &analysis->reduction.types : nullptr;
    }

    [[nodiscard]] QString introduction() const {
        if (types())
            return tr("Each is a recipe that uses only classes that arrive, and leaves nothing half-made. Choose one "
                      "to see it on the drawing.");
        if (!workspace_.analyser.current(hilbert() ? Stage::HilbertBasis : Stage::Reduction))
            return workspace_.analyser.status();
        const std::string& obstacle = workspace_.analyser.current()->reduction.obstacle;
        return hilbert() ? tr("The Hilbert basis is over budget. The generators do not need it.")
                         : tr("There are no generators: %1.")
                               .arg(qs(obstacle.empty() ? "they exist only for a stabilisable model" : obstacle));
    }

    void refresh() override {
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

    void choose(int row) {
        const MatchingType* type = row >= 0 && types() && row < count(*types()) ? &(*types())[row] : nullptr;
        workspace_.spotlight.showRecipe(type);
        detail_->setText(type ? tr("Firing order: %1.").arg(qs(orderOf(workspace_.document.problem(), *type)))
                              : introduction());
    }

    Workspace& workspace_;
    QComboBox* which_ = comboBox(tr("Which generalised matchings"), {tr("Generators: enough for these rates"),
                                                                     tr("Hilbert basis: every smallest recipe")});
    QListWidget* list_ = new QListWidget;
    QLabel* detail_ = plainLabel();
    QStringList recipes_;
};

} // namespace

QWidget* makeRecipesPage(Workspace& workspace) {
    return new RecipesPage(workspace);
}

} // namespace hm

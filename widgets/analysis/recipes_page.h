#pragma once

#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/workspace.h"

#include <QComboBox>
#include <QHideEvent>
#include <QLabel>
#include <QListWidget>

namespace hm {

/// The generalised matchings: the generators, or the Hilbert basis.
class RecipesPage final : public LazyPage {
public:
    explicit RecipesPage(Workspace& workspace);

protected:
    void hideEvent(QHideEvent*) override;

private:
    [[nodiscard]] bool hilbert() const;

    /// Null if there is no such list, yet or at all.
    [[nodiscard]] const MatchingTypes* types() const;
    [[nodiscard]] QString introduction() const;
    void refresh() override;
    void choose(int row);

    Workspace& workspace_;
    QComboBox* which_ = comboBox(tr("Which generalised matchings"), {tr("Generators: enough for these rates"),
                                                                     tr("Hilbert basis: every smallest recipe")});
    QListWidget* list_ = wrappingList(tr("Generalised matchings"));
    QLabel* detail_ = plainLabel();
    QStringList recipes_;
};

} // namespace hm

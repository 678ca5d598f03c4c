#pragma once

#include "widgets/analysis/bar_rows.h"
#include "widgets/analysis/support_ranker.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"

namespace hm {

/// Steps through the supports, the hardest first, and says how the piles of the one on the drawing drift.
class SupportView final : public LazyPage {
public:
    explicit SupportView(Workspace& workspace);

private:
    void step(int by);
    void takeTicks();
    void showPlace();
    void listPairs(const Problem& reduced);
    void showAnswer(const Reduction& reduction, const SupportAnswer& answer);
    void refresh() override;

    Workspace& workspace_;
    Spotlight& spotlight_;
    SupportRanker ranker_;
    QLabel* place_ = plainLabel();
    QListWidget* pairs_ = wrappingList(tr("Piles of the support"));
    QLabel* finding_ = plainLabel();
    BarRows* bars_ = new BarRows(tr("Drifts of the piles"));
    /// The support, the condition, and whether the types were still only some of them.
    std::optional<std::tuple<Support, Condition, bool>> examined_;
    Job job_;
};

} // namespace hm

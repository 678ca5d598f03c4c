#pragma once

#include "widgets/analysis/support_ranker.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/workspace.h"

#include <QComboBox>
#include <QHideEvent>
#include <QLabel>
#include <QListWidget>
#include <QShowEvent>
#include <QTextBrowser>

namespace hm {

/// The supports, narrowest first, and the rates that drain the chosen one, with and without reassignment.
class SupportPage final : public LazyPage {
public:
    SupportPage(Workspace& workspace, SupportRanker& ranker);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent*) override;

private:
    void say(const QString& text);
    void takeTicks();
    void listSupports(const Problem& reduced);
    void listPairs(const Problem& reduced, const Support& support);
    void refresh() override;

    Workspace& workspace_;
    Spotlight& spotlight_;
    SupportRanker& ranker_;
    QComboBox* choosing_ = comboBox(tr("How to choose a support"), {tr("Narrowest first"), tr("Choose the piles")});
    QListWidget* supports_ = wrappingList(tr("Supports"));
    QListWidget* pairs_ = wrappingList(tr("Pairs of the support"));
    QComboBox* condition_ = comboBox(tr("Rates to show"), {tr("Assigning arrivals only"), tr("With reassignment")});
    QLabel* note_ = plainLabel();
    QTextBrowser* answer_ = resultView(tr("Rates and drifts"));
    /// The support, the condition, and whether the types were still only some of them.
    std::optional<std::tuple<Support, Condition, bool>> examined_;
    Job job_;
};

} // namespace hm

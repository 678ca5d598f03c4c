#pragma once

#include "widgets/analysis/support_ranker.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"

#include <QTextBrowser>

namespace hm {

/// The three conditions side by side: formula, result, evidence, and why each leads to the next. `explore` is called
/// when the reader has chosen a support to look at.
class ConditionsPage final : public LazyPage {
public:
    ConditionsPage(Workspace& workspace, SupportRanker& ranker, std::function<void()> explore);

protected:
    void changeEvent(QEvent* event) override;

private:
    [[nodiscard]] std::string supportBars(Condition condition);
    [[nodiscard]] std::string rateBars(const Analysis& analysis) const;
    void refresh() override;

    Workspace& workspace_;
    SupportRanker& ranker_;
    QTextBrowser* view_ = resultView(tr("The three conditions"));
};

} // namespace hm

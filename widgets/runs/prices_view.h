#pragma once

#include "widgets/common/text.h"
#include "widgets/document/workspace.h"
#include "widgets/plots/plot_page.h"

namespace hm {

/// The prices that the policy prices learns on the open model, beside the rules that follow from them.
class PricesView final : public PlotPage {
public:
    explicit PricesView(Workspace& workspace);

private:
    void refresh() override;

    Document& document_;
    QTextBrowser* rules_ = resultView(tr("Rules that follow from the prices"));
    std::optional<std::pair<std::shared_ptr<const Problem>, RunChoice>> shown_;
    Job job_;
};

} // namespace hm

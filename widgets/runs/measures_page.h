#pragma once

#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/job.h"
#include "widgets/document/workspace.h"

#include <QTextBrowser>

namespace hm {

/// The live run's means and rates, as tables.
class MeasuresPage final : public LazyPage {
public:
    explicit MeasuresPage(Workspace& workspace);

private:
    void refresh() override;

    Workspace& workspace_;
    QTextBrowser* view_ = resultView(tr("Measures"));
    Job job_;
};

} // namespace hm

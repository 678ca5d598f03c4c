#pragma once

#include "engine/requests/analyse.h"
#include "widgets/common/layouts.h"
#include "widgets/document/workspace.h"

#include <QTextBrowser>

namespace hm {

/// Sections of the analysis, in columns.
class ReportPage final : public LazyPage {
public:
    using Maker = Report (*)(const Problem&, const Analysis&);
    ReportPage(Workspace& workspace, Analysis::Stage stage, Maker maker, const QString& name,
               QWidget* controls = nullptr);

private:
    void refresh() override;

    Analyser& analyser_;
    Analysis::Stage stage_;
    Maker maker_;
    std::array<QTextBrowser*, 2> views_;
};

} // namespace hm

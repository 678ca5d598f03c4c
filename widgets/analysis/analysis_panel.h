#pragma once

#include "widgets/document/workspace.h"

#include <QWidget>

namespace hm {

/// The pages of the analysis, beside a list of them.
class AnalysisPanel final : public QWidget {
public:
    explicit AnalysisPanel(Workspace& workspace);
};

} // namespace hm

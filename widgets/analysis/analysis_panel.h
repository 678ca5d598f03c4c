#pragma once

#include "widgets/document/workspace.h"

#include <QListWidget>

namespace hm {

/// The pages of the analysis, beside a list of them.
class AnalysisPanel final : public QWidget {
public:
    explicit AnalysisPanel(Workspace& workspace);
    /// False if no topic's name starts like this.
    bool showTopic(const QString& name);

private:
    QListWidget* topics_ = new QListWidget;
};

} // namespace hm

#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/workspace.h"

#include <QPointer>
#include <QWidget>

namespace hm {

/// A slider for each parameter, each arrival rate and the units of each resource.
class SliderPanel final : public QWidget {
public:
    explicit SliderPanel(Workspace& workspace);

private:
    void refresh();
    /// The inspector, just above, shows the rate of a class that is selected.
    void hideSelected();

    Workspace& workspace_;
    ShapedForm* form_ = new ShapedForm;
    std::map<Id, QPointer<QWidget>> classLabels_;
};

} // namespace hm

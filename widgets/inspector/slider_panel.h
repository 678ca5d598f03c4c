#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/workspace.h"

#include <QWidget>

namespace hm {

/// A slider for each parameter and arrival rate.
class SliderPanel final : public QWidget {
public:
    explicit SliderPanel(Workspace& workspace);

private:
    void refresh();

    Workspace& workspace_;
    ShapedForm* form_ = new ShapedForm;
};

} // namespace hm

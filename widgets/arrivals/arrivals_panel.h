#pragma once

#include "widgets/document/workspace.h"

#include <QTabWidget>

namespace hm {

class ArrivalsPanel final : public QTabWidget {
public:
    explicit ArrivalsPanel(Workspace& workspace);
};

} // namespace hm

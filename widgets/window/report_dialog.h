#pragma once

#include "widgets/document/workspace.h"

namespace hm {

/// Asks where to put a report, and writes it. `name` is the model's, for when it has no title. Returns the path, or
/// nothing if no report was written.
QString askToWriteReport(QWidget* parent, const Workspace& workspace, const QString& name);

} // namespace hm

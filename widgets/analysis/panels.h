#pragma once

#include "widgets/document/workspace.h"

class QWidget;

namespace hm {

/// The verdict in a line or two, with "Why?" and the repairs.
QWidget* makeVerdictBanner(Workspace& workspace);
QWidget* makeAnalysisPanel(Workspace& workspace);

/// `explore` is called when the reader wants to see a violating support in the explorer.
QWidget* makeConditionsPage(Workspace& workspace, std::function<void()> explore);
QWidget* makeSupportPage(Workspace& workspace);
QWidget* makeRecipesPage(Workspace& workspace);

/// One undo step.
void applyRepair(Document& document, const Repair& repair);

} // namespace hm

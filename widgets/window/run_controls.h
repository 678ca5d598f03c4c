#pragma once

#include "widgets/document/workspace.h"

class QWidget;

namespace hm {

/// From one step a second to flat out.
QWidget* makeSpeedControl(Workspace& workspace);
/// Moves the speed one notch up or down its scale.
void changeSpeed(LiveRun& liveRun, int notches);

QWidget* makePolicyChoice(Document& document);
QWidget* makeObjectiveChoice(Document& document);
/// Keeps the options that the new policy has too.
void choosePolicy(Document& document, const std::string& policy);

/// Asks how many steps and where, and writes the queues after each step of a fresh run with the chosen settings.
void askToSaveTrace(const Document& document, QWidget* parent);

} // namespace hm

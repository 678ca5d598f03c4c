#pragma once

#include "engine/presentation/appearance/lesson_steps.h"

namespace hm {

class MainWindow;

/// Does what a step of a lesson says, as the user could by hand. A fault is said in the status bar, and ends the step.
void follow(MainWindow& window, const std::vector<Instruction>& instructions);

} // namespace hm

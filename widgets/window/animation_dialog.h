#pragma once

#include "widgets/document/document.h"

namespace hm {

/// Asks how long a run, and where, and writes it as a GIF.
void askToSaveAnimation(const Document& document, QWidget* parent);

} // namespace hm

#pragma once

#include "engine/presentation/figures/figure.h"

class QWidget;

namespace hm {

/// Lets the user dress the figure for print beside a preview, and then save it.
void askToExport(QWidget* parent, const Figure& figure);

} // namespace hm

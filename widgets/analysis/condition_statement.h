#pragma once

#include <QWidget>

namespace hm {

/// The formula of Condition 1, 2 or 3, with the meaning of each symbol in it.
QWidget* makeConditionFormula(int number);

/// Why that condition leads to the next, and the third back to the first.
QString implicationOf(int number);

} // namespace hm

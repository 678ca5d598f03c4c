#pragma once

#include "engine/figures/figure.h"
#include "engine/logs/fit.h"
#include "engine/logs/habits.h"

namespace hm {

/// The sizes that were seen as bars, with any law that fits drawn over them.
Figure sizeFigure(const FittedSource::Part& part, const ArrivalLog& log);

enum class LogView : char { Stretches, Hours, Weekdays };

/// The rate in each stretch, marked with its verdict if it has one. Throws InputError if the log is too short for the
/// view.
Figure stretchFigure(const LogHabits& habits, LogView view, const ArrivalLog& log);

} // namespace hm

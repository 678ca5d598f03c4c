#pragma once

#include "engine/formats/logs/fit.h"
#include "engine/formats/logs/habits.h"
#include "engine/presentation/figures/figure.h"

namespace hm {

/// The sizes that were seen as bars, with any law that fits drawn over them.
Figure sizeFigure(const FittedSource::Part& part, const ArrivalLog& log);

enum class LogView : char { Stretches, Hours, Weekdays };

/// The rate in each stretch, marked with its verdict if it has one. Throws InputError if the log is too short for the
/// view.
Figure stretchFigure(const LogHabits& habits, LogView view, const ArrivalLog& log);

} // namespace hm

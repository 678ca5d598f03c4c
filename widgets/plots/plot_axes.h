#pragma once

#include "engine/presentation/figures/figure.h"
#include "widgets/common/theme.h"

#include <qcustomplot.h>

// The axes of one panel of a figure.
namespace hm {

void styleAxis(QCPAxis& axis, const Theme& theme, bool forPrint);

/// Labels, scales and ticks. Only a panel at the bottom or at the left of the grid has that axis's label.
void labelAxes(QCPAxisRect& axes, const Figure& figure, bool atBottom, bool atLeft);

QSharedPointer<QCPAxisTicker> tickerFor(bool logarithmic);

/// Makes room for these series.
void fitAxes(QCPAxisRect& axes, const Figure& figure, const std::vector<const Series*>& shown);

/// Broken between words, or within one that is too long for a line.
QString wrapped(const QString& text, const QFontMetrics& metrics, int width);

} // namespace hm

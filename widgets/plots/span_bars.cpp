#include "widgets/plots/span_bars.h"

#include "widgets/common/text.h"

namespace hm {

void SpanBars::setSpans(const Series& series) {
    label_ = qs(series.entry()).simplified();
    spans_.clear();
    for (int k = 0; k < count(series.y); ++k)
        spans_.emplace_back(QPointF(series.lows[k], series.y[k] - series.margins[k]),
                            QPointF(series.highs[k], series.y[k] + series.margins[k]));
}

void SpanBars::draw(QCPPainter* painter) {
    const QFontMetricsF metrics(parentPlot()->font());
    const double labelWidth = metrics.horizontalAdvance(label_) + 6;
    painter->setFont(parentPlot()->font());
    painter->setPen(pen());
    for (const QRectF& span : spans_) {
        // Qt's SVG writer does not clip.
        QRectF bar =
            QRectF(coordsToPixels(span.left(), span.top()), coordsToPixels(span.right(), span.bottom())).normalized() &
            clipRect();
        if (bar.isEmpty()) continue;
        bar.adjust(0, 0, bar.width() > 2 ? -1 : 0, bar.height() > 3 ? -1 : 0); // so that neighbours can be told apart
        painter->fillRect(bar, brush());
        if (bar.width() >= labelWidth && bar.height() >= metrics.height())
            painter->drawText(bar, Qt::AlignCenter, label_);
    }
}

void SpanBars::drawLegendIcon(QCPPainter* painter, const QRectF& rect) const {
    painter->fillRect(rect.adjusted(0, 2, 0, -2), brush());
}

} // namespace hm

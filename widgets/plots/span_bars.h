#pragma once

#include "engine/presentation/figures/figure.h"

#include <qcustomplot.h>

namespace hm {

/// Draws a series of Spans, and writes its name in each bar that has room for it.
class SpanBars final : public QCPGraph {
public:
    using QCPGraph::QCPGraph;
    void setSpans(const Series& series);

protected:
    void draw(QCPPainter* painter) override;
    void drawLegendIcon(QCPPainter* painter, const QRectF& rect) const override;

private:
    /// In the units of the axes.
    std::vector<QRectF> spans_;
    QString label_;
};

} // namespace hm

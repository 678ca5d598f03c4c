#include "widgets/analysis/bar_rows.h"

#include "engine/base/text.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"

#include <QPainter>

namespace hm {

BarRows::BarRows(const QString& name) {
    setAccessibleName(name);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

void BarRows::setRows(std::vector<Row> rows) {
    rows_ = std::move(rows);
    QStringList lines;
    for (const Row& row : rows_) lines.append(row.name + ": " + row.value);
    setAccessibleDescription(lines.join('\n'));
    setToolTip(plainToolTip(accessibleDescription()));
    updateGeometry();
    update();
}

int BarRows::widthOf(QString Row::* text) const {
    int widest = 0;
    for (const Row& row : rows_) widest = std::max(widest, fontMetrics().horizontalAdvance(row.*text));
    return std::min(widest, width() / 2) + 10;
}

QRect BarRows::barOf(int row) const {
    const double longest = std::ranges::max(rows_, {}, &Row::length).length;
    const int room = std::max(10, width() - widthOf(&Row::name) - widthOf(&Row::value));
    const int length = longest > 0 ? qRound(room * rows_[row].length / longest) : 0;
    return {widthOf(&Row::name), row * rowHeight() + 3, std::max(2, length), rowHeight() - 6};
}

void BarRows::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    for (int k = 0; k < count(rows_); ++k) {
        const QRect bar = barOf(k);
        const QRect line(0, k * rowHeight(), width(), rowHeight());
        const QColor colour = rows_[k].good ? theme.good : theme.bad;
        painter.setPen(theme.ink);
        painter.drawText(line, Qt::AlignVCenter,
                         fontMetrics().elidedText(rows_[k].name.simplified(), Qt::ElideRight, bar.left() - 6));
        painter.fillRect(bar, colour);
        painter.setPen(colour);
        painter.drawText(line.adjusted(bar.right() + 8, 0, 0, 0), Qt::AlignVCenter, rows_[k].value);
    }
}

} // namespace hm

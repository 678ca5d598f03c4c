#include "widgets/common/choices.h"

#include "widgets/common/theme.h"

#include <QPainter>

namespace hm {

ChoiceButton::ChoiceButton(const QString& text, const std::function<void()>& onClick) {
    setText(text);
    setAccessibleName(text);
    setCheckable(true);
    setFocusPolicy(Qt::TabFocus);
    setAttribute(Qt::WA_Hover);
    connect(this, &QAbstractButton::clicked, this, onClick);
}

void ChoiceButton::setMark(const QString& mark, const QColor& colour) {
    mark_ = mark;
    markColour_ = colour;
    setAccessibleDescription(mark);
    updateGeometry();
    update();
}

QFont ChoiceButton::boldFont() const {
    QFont bold = font();
    bold.setBold(true);
    return bold;
}

QSize ChoiceButton::sizeHint() const {
    const QFontMetrics metrics(boldFont());
    return {metrics.horizontalAdvance(text()) + metrics.height() * (mark_.isEmpty() ? 3 : 5) / 2, metrics.height() + 9};
}

void ChoiceButton::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(hasFocus() ? QPen(theme.ink, 1, Qt::DotLine) : QPen(isChecked() ? theme.accent : theme.faint));
    painter.setBrush(isChecked() ? theme.accent : blend(theme.paper, theme.accent, underMouse() ? 0.18 : 0));
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5);
    painter.setFont(boldFont());
    const int markWidth = mark_.isEmpty() ? 0 : painter.fontMetrics().height();
    const int textWidth = painter.fontMetrics().horizontalAdvance(text());
    const QRect words(std::max(2, (width() - textWidth - markWidth) / 2), 0, textWidth + markWidth + 2, height());
    painter.setPen(isChecked() ? theme.paper : theme.ink);
    painter.drawText(words, Qt::AlignLeft | Qt::AlignVCenter, text());
    painter.setPen(isChecked() ? theme.paper : markColour_);
    painter.drawText(words, Qt::AlignRight | Qt::AlignVCenter, mark_);
}

UnderlinedTabs::UnderlinedTabs() {
    setExpanding(false);
    setDrawBase(false);
    setUsesScrollButtons(false);
}

QSize UnderlinedTabs::tabSizeHint(int index) const {
    return {fontMetrics().horizontalAdvance(tabText(index)) + 22, fontMetrics().height() + 9};
}

void UnderlinedTabs::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    for (int index = 0; index < count(); ++index) {
        const QRect tab = tabRect(index);
        const bool chosen = index == currentIndex();
        painter.setPen(chosen ? theme.accent : theme.ink);
        painter.drawText(tab, Qt::AlignCenter, tabText(index).replace("&&", "&"));
        if (chosen) painter.fillRect(tab.adjusted(8, tab.height() - 3, -8, 0), theme.accent);
        if (!chosen || !hasFocus()) continue;
        painter.setPen(QPen(theme.ink, 1, Qt::DotLine));
        painter.drawRect(tab.adjusted(3, 1, -4, -5));
    }
}

} // namespace hm

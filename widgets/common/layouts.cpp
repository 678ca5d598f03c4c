#include "widgets/common/layouts.h"

#include "widgets/common/text.h"
#include "widgets/common/theme.h"

#include <QComboBox>
#include <QLabel>
#include <QListWidget>
#include <QPainter>
#include <QPushButton>
#include <QScrollArea>
#include <QSpinBox>
#include <QStylePainter>
#include <QTimer>
#include <QToolButton>
#include <QWheelEvent>

namespace hm {
namespace {

QWidget* laidOut(QBoxLayout::Direction direction, std::initializer_list<Slot> parts, int margin) {
    auto* widget = new QWidget;
    auto* layout = new QBoxLayout(direction, widget);
    layout->setContentsMargins(margin, margin, margin, margin);
    layout->setSpacing(direction == QBoxLayout::LeftToRight ? 6 : 4);
    for (const Slot& part : parts) {
        if (part.widget)
            layout->addWidget(part.widget, part.stretch);
        else
            layout->addStretch(std::max(1, part.stretch));
    }
    return widget;
}

class NameLabel final : public QWidget {
public:
    NameLabel(const QString& text, const QColor& dot) : text_(text.simplified()), dot_(dot) {
        setToolTip(plainToolTip(text));
        setAccessibleName(text);
    }
    [[nodiscard]] QSize sizeHint() const override {
        const int line = fontMetrics().height();
        const int width = std::min(fontMetrics().horizontalAdvance(text_) + 2, 8 * line);
        return {indent() + width,
                std::min(fontMetrics().boundingRect(0, 0, width, 0, wrapping, text_).height(), 5 * line) + 7};
    }
    [[nodiscard]] QSize minimumSizeHint() const override { return sizeHint(); }

protected:
    void paintEvent(QPaintEvent*) override {
        QPainter painter(this);
        painter.drawText(rect().adjusted(indent(), 3, 0, 0), wrapping, text_);
        if (!dot_.isValid()) return;
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        painter.setBrush(dot_);
        painter.drawEllipse(QPointF(indent() * 0.35, height() / 2.0), indent() * 0.32, indent() * 0.32);
    }

private:
    static constexpr int wrapping = Qt::TextWordWrap | Qt::TextWrapAnywhere;
    [[nodiscard]] int indent() const { return dot_.isValid() ? fontMetrics().height() : 0; }
    QString text_;
    QColor dot_;
};

class SteadyComboBox final : public QComboBox {
protected:
    /// Qt would cut a long choice off with no mark, so that "from 1 to 10.5" read "from 1 to 10".
    void paintEvent(QPaintEvent* event) override {
        QStyleOptionComboBox look;
        initStyleOption(&look);
        const int room =
            style()->subControlRect(QStyle::CC_ComboBox, &look, QStyle::SC_ComboBoxEditField, this).width() - 2;
        if (isEditable() || fontMetrics().horizontalAdvance(look.currentText) <= room)
            return QComboBox::paintEvent(event);
        look.currentText = fontMetrics().elidedText(look.currentText, Qt::ElideRight, room);
        QStylePainter painter(this);
        painter.setPen(palette().color(QPalette::Text));
        painter.drawComplexControl(QStyle::CC_ComboBox, look);
        painter.drawControl(QStyle::CE_ComboBoxLabel, look);
    }

    /// Scrolling a panel must not change the choices that pass under the mouse.
    void wheelEvent(QWheelEvent* event) override { hasFocus() ? QComboBox::wheelEvent(event) : event->ignore(); }
};

/// QFormLayout remembers its whole height for two widths, but its rows' heights only for the last one worked out.
/// It can so place rows that were measured for another width, and squeeze them. This one measures them again.
class RemeasuringForm final : public QFormLayout {
public:
    using QFormLayout::QFormLayout;
    void setGeometry(const QRect& rect) override {
        if (rect != geometry()) std::ignore = heightForWidth(rect.width() + 1); // takes the place of what it remembers
        QFormLayout::setGeometry(rect);
    }
};

} // namespace

QWidget* row(std::initializer_list<Slot> parts, int margin) {
    return laidOut(QBoxLayout::LeftToRight, parts, margin);
}
QWidget* column(std::initializer_list<Slot> parts, int margin) {
    return laidOut(QBoxLayout::TopToBottom, parts, margin);
}

void fillWith(QWidget* host, QWidget* content) {
    if (!host->layout()) (new QVBoxLayout(host))->setContentsMargins({});
    host->layout()->addWidget(content);
}

QFormLayout* formIn(QWidget* host) {
    return new RemeasuringForm(host);
}

QWidget* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setWidget(content);
    return area;
}

QWidget* heading(const QString& text) {
    QLabel* label = plainLabel(text);
    QFont bold;
    bold.setBold(true);
    label->setFont(bold);
    return label;
}

QWidget* nameLabel(const QString& text, const QColor& dot) {
    return new NameLabel(text, dot);
}

QPushButton* button(const QString& text, const std::function<void()>& onClick) {
    auto* made = new QPushButton(text);
    made->setAutoDefault(false);
    if (onClick) QObject::connect(made, &QPushButton::clicked, made, onClick);
    return made;
}

QToolButton* iconButton(const QString& iconName, const QString& name, const std::function<void()>& onClick) {
    auto* made = new QToolButton;
    made->setIcon(icon(iconName));
    made->setAutoRaise(true);
    made->setAccessibleName(name);
    made->setToolTip(plainToolTip(name));
    if (onClick) QObject::connect(made, &QToolButton::clicked, made, onClick);
    return made;
}

QComboBox* comboBox(const QString& name, const QStringList& items) {
    auto* made = new SteadyComboBox;
    made->setAccessibleName(name);
    made->setFocusPolicy(Qt::StrongFocus);
    made->addItems(items);
    if (items.isEmpty()) { // it will hold users' names, of any length
        made->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        made->setMinimumContentsLength(7);
    }
    return made;
}

QSpinBox* spinBox(const QString& name, int least, int most, int value, const QString& suffix) {
    auto* box = new QSpinBox;
    box->setAccessibleName(name);
    box->setToolTip(name);
    box->setRange(least, most);
    box->setValue(value);
    box->setSuffix(suffix);
    return box;
}

QListWidget* wrappingList(const QString& name) {
    auto* list = new QListWidget;
    list->setAccessibleName(name);
    list->setWordWrap(true);
    list->setTextElideMode(Qt::ElideNone);
    list->setResizeMode(QListView::Adjust);
    list->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    return list;
}

void setLines(QListWidget* list, const QStringList& lines) {
    while (list->count() > lines.size()) delete list->item(list->count() - 1);
    for (int row = 0; row < lines.size(); ++row)
        row == list->count() ? list->addItem(lines[row]) : list->item(row)->setText(lines[row]);
}

void setItems(QComboBox* box, const std::vector<std::string>& items, int fallback) {
    QStringList texts;
    for (const std::string& item : items) texts.append(qs(item));
    if (box->property("items") == texts) return;
    box->setProperty("items", texts);
    const QSignalBlocker quiet(box);
    const auto kept = static_cast<int>(texts.indexOf(box->currentText()));
    box->clear();
    box->addItems(texts);
    box->setCurrentIndex(kept >= 0 ? kept : std::min(fallback, box->count() - 1));
}

void setPair(QComboBox* first, QComboBox* second, const std::vector<std::string>& items) {
    const int before = second->count();
    setItems(first, items, 0);
    setItems(second, items, 1);
    if (second->count() != before && second->count() > 1 && first->currentIndex() == second->currentIndex())
        second->setCurrentIndex(first->currentIndex() == 0 ? 1 : 0);
}

QFormLayout* ShapedForm::reshape(const std::string& shape) {
    if (body_ && shape == shape_) return nullptr;
    shape_ = shape;
    // One of its own controls may be in the middle of the edit that led here.
    if (QWidget* old = std::exchange(body_, new QWidget)) {
        old->hide();
        old->deleteLater();
    }
    fillWith(this, body_);
    QFormLayout* form = formIn(body_);
    form->setContentsMargins(8, 6, 8, 6);
    form->setVerticalSpacing(4);
    form->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    return form;
}

void LazyPage::refreshSoon() {
    if (!isVisible() || std::exchange(refreshDue_, true)) return;
    QTimer::singleShot(400, this, [this] {
        refreshDue_ = false;
        refreshIfShown();
    });
}

} // namespace hm

#include "widgets/common/math_view.h"

#include <QPainter>
#include <QtMath>

namespace hm {
namespace {

/// Its height is measured up and down from the baseline.
struct MathBox {
    double width = 0;
    double up = 0;
    double down = 0;
};

/// Lengths are in units of the letter size, as in TeX. With no painter it only measures.
class Typesetter {
public:
    Typesetter(double size, QPainter* painter) : size_(size), painter_(painter) {}

    /// Starting at this point of the baseline.
    MathBox set(const Math& math, QPointF at = {}) const { // NOLINT(modernize-use-nodiscard)
        switch (math.kind) {
        case Math::Kind::Upright:
            return {write(math.text, at, 1, false), 0.85 * size_, 0.3 * size_};
        case Math::Kind::Symbol:
            return setSymbol(math, at);
        case Math::Kind::Sum:
            return setSum(math, at);
        case Math::Kind::Fraction:
            return setFraction(math, at);
        case Math::Kind::Row:
            break;
        }
        MathBox all;
        for (const Math& part : math.parts) {
            const MathBox one = set(part, at + QPointF(all.width, 0));
            all = {all.width + one.width, std::max(all.up, one.up), std::max(all.down, one.down)};
        }
        return all;
    }

private:
    [[nodiscard]] Typesetter measuring() const { return {size_, nullptr}; }

    /// Returns its width.
    double write(const QString& text, QPointF at, double scale, bool italic) const { // NOLINT(modernize-use-nodiscard)
        QFont font("serif");
        font.setStyleHint(QFont::Serif);
        font.setPixelSize(qRound(size_ * scale));
        font.setItalic(italic);
        font.setHintingPreference(QFont::PreferNoHinting);
        if (painter_) {
            painter_->setFont(font);
            painter_->drawText(at, text);
        }
        return QFontMetricsF(font).horizontalAdvance(text);
    }

    [[nodiscard]] MathBox setSymbol(const Math& math, QPointF at) const {
        const double letter = write(math.text, at, 1, true);
        const double index = write(math.index, at + QPointF(letter, 0.22 * size_), 0.68, true);
        return {letter + index + 0.08 * size_, 0.85 * size_, 0.42 * size_};
    }

    [[nodiscard]] MathBox setSum(const Math& math, QPointF at) const {
        const double sign = write("∑", at + QPointF(0, 0.02 * size_), 1.25, false);
        write(math.index, at + QPointF((sign - measuring().write(math.index, {}, 0.68, true)) / 2, 0.8 * size_), 0.68,
              true);
        return {sign + 0.15 * size_, size_, 0.9 * size_};
    }

    [[nodiscard]] MathBox setFraction(const Math& math, QPointF at) const {
        const MathBox top = measuring().set(math.parts[0]);
        const MathBox bottom = measuring().set(math.parts[1]);
        const double width = std::max(top.width, bottom.width) + 0.3 * size_;
        const double bar = 0.32 * size_; // level with a minus sign
        const double gap = 0.12 * size_;
        set(math.parts[0], at + QPointF((width - top.width) / 2, -bar - gap - top.down));
        set(math.parts[1], at + QPointF((width - bottom.width) / 2, -bar + gap + bottom.up));
        if (painter_) painter_->fillRect(QRectF(at.x(), at.y() - bar, width, 0.06 * size_), painter_->pen().color());
        return {width, bar + gap + top.down + top.up, -bar + gap + bottom.up + bottom.down};
    }

    double size_;
    QPainter* painter_;
};

QString spoken(const Math& math) {
    if (math.kind == Math::Kind::Fraction)
        return QString("(%1) / (%2)").arg(spoken(math.parts[0]), spoken(math.parts[1]));
    QString text = math.text + (math.index.isEmpty() ? QString() : "[" + math.index + "]");
    for (const Math& part : math.parts) text += spoken(part);
    return text;
}

Math leaf(Math::Kind kind, const char* text, const char* index) {
    Math math(text);
    math.kind = kind;
    math.index = index;
    return math;
}

} // namespace

Math Math::symbol(const char* letter, const char* index) {
    return leaf(Kind::Symbol, letter, index);
}

Math Math::sum(const char* index) {
    return leaf(Kind::Sum, "Σ", index);
}

Math Math::fraction(const Math& numerator, const Math& denominator) {
    Math math{numerator, denominator};
    math.kind = Kind::Fraction;
    return math;
}

MathView::MathView(std::vector<Math> lines, double scale) : lines_(std::move(lines)), scale_(scale) {
    QStringList words;
    for (const Math& line : lines_) words.append(spoken(line));
    setAccessibleName(words.join(' '));
    QSizePolicy policy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    policy.setHeightForWidth(true);
    setSizePolicy(policy);
}

double MathView::letterSize() const {
    return scale_ * fontInfo().pixelSize();
}

QSize MathView::sizeHint() const {
    QSizeF size(1, 0);
    for (const Math& line : lines_) {
        const MathBox extent = Typesetter(letterSize(), nullptr).set(line);
        size = {std::max(size.width(), extent.width + 2), size.height() + extent.up + extent.down};
    }
    return {qCeil(size.width()), qCeil(size.height())};
}

QSize MathView::minimumSizeHint() const {
    return sizeHint().boundedTo({100, 10});
}

int MathView::heightForWidth(int width) const {
    const QSize natural = sizeHint();
    return qCeil(natural.height() * std::min(1.0, 1.0 * width / natural.width()));
}

void MathView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double shrink = std::min(1.0, 1.0 * width() / sizeHint().width());
    painter.scale(shrink, shrink);
    double y = 0;
    for (const Math& line : lines_) {
        const MathBox extent = Typesetter(letterSize(), nullptr).set(line);
        Typesetter(letterSize(), &painter).set(line, {(width() / shrink - extent.width) / 2, y + extent.up});
        y += extent.up + extent.down;
    }
}

} // namespace hm

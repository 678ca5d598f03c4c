#pragma once

#include <QWidget>

namespace hm {

/// A piece of mathematics, built from the functions below.
struct Math {
    enum class Kind : char { Upright, Symbol, Sum, Fraction, Row };

    Math(const char* words) : text(words) {} // NOLINT(google-explicit-constructor)
    Math(std::initializer_list<Math> row) : kind(Kind::Row), parts(row) {}

    /// In italics, with an optional subscript.
    static Math symbol(const char* letter, const char* index = "");
    /// Σ, with its index underneath.
    static Math sum(const char* index);
    static Math fraction(const Math& numerator, const Math& denominator);

    Kind kind = Kind::Upright;
    QString text;
    QString index;
    std::vector<Math> parts;
};

/// Sets lines of mathematics. A line is never broken: where the widest would not fit, they are all made smaller.
class MathView final : public QWidget {
public:
    /// `scale` is the size of its letters over that of the window's.
    MathView(std::vector<Math> lines, double scale);

    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override;
    [[nodiscard]] int heightForWidth(int width) const override;

protected:
    void paintEvent(QPaintEvent*) override;

private:
    [[nodiscard]] double letterSize() const;

    std::vector<Math> lines_;
    double scale_;
};

} // namespace hm

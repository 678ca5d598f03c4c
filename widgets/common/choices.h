#pragma once

#include <QAbstractButton>
#include <QTabBar>

// Two levels of choice that look plainly different: filled buttons for the outer, and underlined words for the inner.
namespace hm {

/// One of a row, filled while it is the chosen one. Its owner sets which that is.
class ChoiceButton final : public QAbstractButton {
public:
    ChoiceButton(const QString& text, const std::function<void()>& onClick);

    /// A sign after the text, such as a tick, in a colour of its own.
    void setMark(const QString& mark, const QColor& colour);
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent*) override;
    void nextCheckState() override {}

private:
    [[nodiscard]] QFont boldFont() const;

    QString mark_;
    QColor markColour_;
};

class UnderlinedTabs final : public QTabBar {
public:
    UnderlinedTabs();

protected:
    [[nodiscard]] QSize tabSizeHint(int index) const override;
    void paintEvent(QPaintEvent*) override;
};

} // namespace hm

#pragma once

#include "widgets/document/document.h"

#include <QWidget>

namespace hm {

/// Bars whose heights are drawn with the mouse or the arrow keys. One stroke is one undo step, and Escape takes it
/// back.
class DrawnBars : public QWidget {
protected:
    /// `action` names the undo step. A subclass calls `follow` when it is ready.
    DrawnBars(Document& document, QString action);

    /// Takes the bars from the model, unless a stroke is under way.
    void follow();

    virtual void readBars() = 0;
    [[nodiscard]] virtual int bars() const = 0;
    [[nodiscard]] virtual int barAt(double x) const = 0;
    /// Brings a bar's top to the pointer.
    virtual void drawBar(int bar, double y) = 0;
    /// Raises a bar a little if `direction` is 1, and lowers it if −1.
    virtual void nudgeBar(int bar, int direction) = 0;
    /// Puts the bars as they stand into a model.
    [[nodiscard]] virtual Edit edit() const = 0;

    /// The bar under the pointer, or the one that the keys change. Nothing while the user is elsewhere.
    [[nodiscard]] std::optional<int> attended() const;

    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent*) override;
    void leaveEvent(QEvent*) override { update(); }
    void keyPressEvent(QKeyEvent* event) override;

    Document& document_;

private:
    QString action_;
    int current_ = 0;
    /// Where the stroke has got to.
    std::optional<QPointF> last_;
};

} // namespace hm

#pragma once

#include "widgets/canvas/canvas.h"

#include <QLineEdit>
#include <QStringListModel>

namespace hm {

/// A field in the canvas's corner that selects a class or a hyperedge by a part of its name, and goes to it.
class FindBar final : public QLineEdit {
public:
    explicit FindBar(Canvas& canvas);

    void open();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    /// An exact name wins. Otherwise each Enter goes to the next node whose name holds the text.
    void findNext();

    Canvas& canvas_;
    QStringListModel* names_ = new QStringListModel(this);
};

} // namespace hm

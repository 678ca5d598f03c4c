#pragma once

#include "widgets/canvas/canvas.h"

#include <QCompleter>
#include <QLineEdit>
#include <QStringListModel>

namespace hm {

/// A field under the drawing for typing rules, one after another. It completes the names of classes.
class RuleBar final : public QLineEdit {
public:
    explicit RuleBar(Canvas& canvas);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Where the name that is being typed begins.
    [[nodiscard]] int startOfName() const;
    void offerNames();
    void takeName(const QString& name);

    Canvas& canvas_;
    QStringListModel* names_ = new QStringListModel(this);
    QCompleter* offers_ = new QCompleter(names_, this);
};

} // namespace hm

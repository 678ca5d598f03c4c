#pragma once

#include "widgets/document/workspace.h"

#include <QPaintEvent>
#include <QTimer>
#include <QWidget>

namespace hm {

/// The step and the time, and one line on what the last step did.
class RunLine final : public QWidget {
public:
    explicit RunLine(Workspace& workspace);
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void resizeEvent(QResizeEvent*) override;
    void paintEvent(QPaintEvent*) override;

private:
    void refresh();
    void fitText();

    Workspace& workspace_;
    QString notice_;
    QTimer noticeShown_;
    int textHeight_ = 0;
    bool alarming_ = false;
};

} // namespace hm

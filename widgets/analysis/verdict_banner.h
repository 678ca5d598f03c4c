#pragma once

#include "engine/analysis/judgement.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/workspace.h"

#include <QEvent>
#include <QLabel>
#include <QPaintEvent>
#include <QPushButton>
#include <QResizeEvent>
#include <QTimer>
#include <QWidget>

namespace hm {

/// The verdict in a line or two, with "Why?" and the repairs.
class VerdictBanner final : public QWidget {
public:
    explicit VerdictBanner(Workspace& workspace);

protected:
    void changeEvent(QEvent*) override;
    void resizeEvent(QResizeEvent*) override;
    void paintEvent(QPaintEvent*) override;

private:
    /// What does not fit is in the tooltip.
    void fitDetail();
    void showWaiting();
    [[nodiscard]] std::string detail(const Analysis& analysis, const std::string& explanation) const;
    void refresh();

    Workspace& workspace_;
    QLabel* headline_ = plainLabel();
    QLabel* explanation_ = plainLabel();
    QPushButton* repair_ = button(tr("Repair"), {});
    QPushButton* why_ = button(tr("Why?"), {});
    Judgement::Level level_ = Judgement::Level::Unknown;
    QString detail_;
    QTimer patience_;
};

} // namespace hm

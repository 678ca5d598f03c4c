#pragma once

#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/workspace.h"

#include <QEvent>
#include <QLabel>
#include <QPushButton>
#include <QTextBrowser>

namespace hm {

/// The three conditions. `explore` is called when the reader wants to see a violating support in the explorer.
class ConditionsPage final : public LazyPage {
public:
    ConditionsPage(Workspace& workspace, std::function<void()> explore);

protected:
    void changeEvent(QEvent* event) override;

private:
    [[nodiscard]] std::optional<Support> violation(int k) const;
    void exploreViolation(int k);
    void refresh() override;

    Workspace& workspace_;
    std::function<void()> explore_;
    std::array<QTextBrowser*, 3> cards_{};
    std::array<QPushButton*, 2> buttons_{};
    QLabel* footnote_ = plainLabel();
};

} // namespace hm

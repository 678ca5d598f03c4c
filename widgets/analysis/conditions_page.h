#pragma once

#include "widgets/analysis/support_view.h"
#include "widgets/common/choices.h"

#include <QTimer>

namespace hm {

/// One of the three conditions at a time: in words, as a formula, and on the open model. The drawing shows it too.
class ConditionsPage final : public LazyPage {
public:
    explicit ConditionsPage(Workspace& workspace);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void showRates(const Analysis& analysis);
    void showResults();
    void refresh() override;

    Workspace& workspace_;
    std::array<ChoiceButton*, 3> buttons_{};
    std::array<QWidget*, 3> formulas_{};
    QLabel* statement_ = plainLabel();
    QLabel* result_ = plainLabel();
    SupportView* supports_;
    BarRows* rates_ = new BarRows(tr("Matching rates"));
    QLabel* evidence_ = plainLabel();
    QPushButton* argue_ = button({}, {});
    QLabel* implication_ = plainLabel();
    /// A quick analysis replaces the old results directly, so that they do not blink while a slider is dragged.
    QTimer stale_;
};

} // namespace hm

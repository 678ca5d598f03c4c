#pragma once

#include "widgets/runs/policy_picker.h"
#include "widgets/studies/range_editor.h"
#include <QLineEdit>

namespace hm {

/// What differs in a study, and for how long it runs.
class StudyForm final : public QWidget {
public:
    explicit StudyForm(const Document& document);

    /// Offers what the model now has. Policies that the user has not chosen follow it.
    void refresh();
    /// With no name and no view.
    [[nodiscard]] StudyPlan plan() const;
    void setPlan(const StudyPlan& plan);
    /// To the usual policies, with nothing else differing.
    void reset();
    /// To the policy that is played, with this number varying or with every scenario.
    void vary(const std::string& name);
    void takeAllScenarios();

private:
    [[nodiscard]] Strings policiesThatSuit() const;
    [[nodiscard]] Strings chosenScenarios() const;
    void setScenarios(const Strings& chosen);
    void setLength(const StudyPlan& plan);
    [[nodiscard]] bool toAHorizon() const { return length_->currentIndex() == 0; }
    void followLength();

    const Document& document_;
    bool policiesChosen_ = false;
    /// Those that have been deleted too, since that may be undone.
    Strings wantedScenarios_;
    PolicyPicker* policies_;
    QPushButton* scenarios_ = new QPushButton;
    std::array<RangeEditor*, 2> ranges_;
    QComboBox* length_ = comboBox(tr("How long to run"));
    QSpinBox* replications_ = spinBox(tr("Replications"), 1, 9999, StudyPlan().replications, tr(" runs"));
    QLineEdit* horizon_ = new QLineEdit;
    QLineEdit* passes_ = new QLineEdit;
    QWidget* horizonRow_;
};

} // namespace hm

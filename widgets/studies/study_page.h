#pragma once

#include "widgets/common/text.h"
#include "widgets/document/workspace.h"
#include "widgets/plots/plot_page.h"
#include "widgets/studies/measure_picker.h"
#include "widgets/studies/study_form.h"

#include <QProgressBar>
#include <QStackedWidget>

namespace hm {

/// Answers "what if": on the left what differs, and on the right what was found.
class StudyPage final : public PlotPage {
public:
    explicit StudyPage(Workspace& workspace);

    // Each of these sets a study up, and starts it.
    void comparePolicies();
    void sweep(const std::string& name);
    void compareScenarios();

private:
    void showEvent(QShowEvent*) override;
    void refresh() override;
    void showResults(const Studies::Finding* found);
    void showProgress();
    void start();
    void select(const std::string& name);
    void askToRename();
    void askToRemove();
    [[nodiscard]] StudyView view() const { return {measure_->key(), against_->key()}; }
    void takeView();

    Document& document_;
    Studies& studies_;
    /// The study whose results are shown; empty for none.
    std::string selected_;
    StudyView shownView_;
    /// Why the last Start was refused.
    QString refusal_;
    /// What the plot and the table were made from, so that they are not made again.
    std::tuple<std::shared_ptr<const StudyResult>, StudyView, int> drawn_;

    QComboBox* list_ = comboBox(tr("Study"));
    QPushButton* rename_ = button(tr("Name…"), [this] { askToRename(); });
    QToolButton* remove_;
    StudyForm* form_;
    QPushButton* start_ = button(tr("Start"), [this] { studies_.running().empty() ? start() : studies_.cancel(); });
    QProgressBar* progress_ = new QProgressBar;
    MeasurePicker* measure_ = new MeasurePicker(tr("Measure"), tr("Show the main measure"), [this] { takeView(); });
    MeasurePicker* against_ = new MeasurePicker(tr("Against"), tr("against what differs"), [this] { takeView(); });
    QComboBox* shownAs_ = comboBox(tr("Show results as"), {tr("Plot"), tr("Table")});
    QLabel* warning_ = plainLabel();
    QLabel* findings_ = plainLabel();
    QStackedWidget* results_ = new QStackedWidget;
    QTextBrowser* table_ = resultView(tr("Results"));
};

} // namespace hm

#pragma once

#include "engine/base/report.h"
#include "engine/experiments/experiments.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/document.h"
#include "widgets/document/job.h"
#include "widgets/plots/plot_page.h"
#include "widgets/runs/policy_picker.h"

#include <QComboBox>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QSpinBox>
#include <QStackedWidget>
#include <QTextBrowser>

namespace hm {

/// What the two experiments share: their settings, a job that can be cancelled, and results as a plot or a table.
class ExperimentPage : public PlotPage {
public:
    ExperimentPage(Document& document, const QString& name, const Strings& policies, int replications);
    /// Drops any experiment that is under way.
    void start();

protected:
    void layOut(QWidget* extraControls, const QString& introduction);
    virtual Job::Work work(const Snapshot& snapshot, const Experiment& experiment) = 0;

    [[nodiscard]] Rational number(const QString& text, const char* what) const;

    /// From the job's thread.
    void publish(const Job::Post& post, double share, Figure figure, Section table);

    Document& document_;
    PolicyPicker* policies_;

private:
    void clear(const QString& message);
    void showBusy(bool busy);
    void startOrCancel();

    QSpinBox* replications_;
    QComboBox* steps_ = comboBox(tr("Steps in each run"));
    QPushButton* start_ = button(tr("Start"), [this] { startOrCancel(); });
    QProgressBar* progress_ = new QProgressBar;
    QLabel* note_ = plainLabel();
    QComboBox* shownAs_ = comboBox(tr("Show results as"), {tr("Plot"), tr("Table")});
    QStackedWidget* results_ = new QStackedWidget;
    QTextBrowser* table_ = resultView(tr("Results"));
    QString introduction_;
    Job job_;
};

} // namespace hm

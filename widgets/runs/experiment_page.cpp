#include "widgets/runs/experiment_page.h"

namespace hm {

ExperimentPage::ExperimentPage(Document& document, const QString& name, const Strings& policies, int replications)
    : PlotPage(name), document_(document), policies_(new PolicyPicker(tr("Policies to run"), policies)),
      replications_(spinBox(tr("Replications"), 1, 9999, replications, tr(" runs"))) {
    for (const char* steps : {"10000", "100000", "1000000", "10000000"}) steps_->addItem(steps);
    steps_->setEditable(true);
    steps_->setMinimumContentsLength(8);
    steps_->setCurrentIndex(1);
    progress_->setRange(0, 1000);
    progress_->setAccessibleName(tr("Progress"));
    progress_->hide();
    results_->addWidget(view_);
    results_->addWidget(table_);
    start_->setAccessibleName(tr("Start: %1").arg(name));
    connect(shownAs_, &QComboBox::activated, results_, &QStackedWidget::setCurrentIndex);
    connect(&job_, &Job::failed, this, [this](const QString& why) { view_->setMessage(why + "."); });
    connect(&job_, &Job::finished, this, [this] { showBusy(false); });
    document.changes().watch(Change::Problem, this, [this] {
        note_->setText(view_->figure().series.empty() ? QString() : tr("Of the model before it was edited."));
    });
    document.changes().watch(Change::RunChoice, this, [this] {
        for (QWidget* length : std::initializer_list<QWidget*>{steps_, replications_})
            length->setEnabled(!document_.runChoice().replay);
    });
    document.changes().watch(Change::Replaced, this, [this] {
        job_.cancel();
        showBusy(false);
        clear(introduction_);
    });
}

void ExperimentPage::layOut(QWidget* extraControls, const QString& introduction) {
    QWidget* bar = row({policies_,
                        replications_,
                        new QLabel(tr("of")),
                        steps_,
                        new QLabel(tr("steps")),
                        start_,
                        {progress_, 1},
                        {note_, 1},
                        shownAs_,
                        view_->exportButton()},
                       2);
    fillWith(this, extraControls ? column({extraControls, bar, {results_, 1}}) : column({bar, {results_, 1}}));
    introduction_ = introduction;
    clear(introduction);
}

Rational ExperimentPage::number(const QString& text, const char* what) const {
    return within(what, [&] { return evaluate(text.toStdString(), document_.problem().parameters).number; });
}

void ExperimentPage::publish(const Job::Post& post, double share, Figure figure, Section table) {
    post([this, share, figure = std::move(figure), table = std::move(table)] {
        progress_->setValue(qRound(1000 * share));
        view_->setMessage({});
        view_->setFigure(figure);
        showHtml(table_, toHtml({table}, 2000));
    });
}

void ExperimentPage::clear(const QString& message) {
    note_->clear();
    view_->setFigure({});
    view_->resetView();
    view_->setMessage(message);
    showHtml(table_, toHtml({{"", {message.toStdString()}}}));
}

void ExperimentPage::showBusy(bool busy) {
    start_->setText(busy ? tr("Cancel") : tr("Start"));
    progress_->setValue(0);
    progress_->setVisible(busy);
    note_->setVisible(!busy);
}

void ExperimentPage::startOrCancel() {
    if (!job_.busy()) {
        start();
        return;
    }
    job_.requestStop();
    note_->setText(tr("Cancelled: these were finished."));
}

void ExperimentPage::start() {
    try {
        Experiment experiment{settingsOf(document_.runChoice(), document_.problem()), policies_->chosen(),
                              replications_->value()};
        takeExpressions(experiment, document_.runChoice(), document_.problem());
        const Rational steps = number(steps_->currentText(), "steps");
        if (steps < 1 || steps > 1e15) throw InputError("the number of steps must be from 1 to 1e15");
        experiment.run.steps = static_cast<std::int64_t>(toDouble(steps));
        if (experiment.run.replay) { // every run of it would be the same, and it has its own length
            experiment.run.steps.reset();
            experiment.replications = 1;
        }
        Job::Work planned = work(document_.snapshot(), experiment);
        clear(tr("Running…"));
        showBusy(true);
        job_.start(std::move(planned));
    } catch (const InputError& error) {
        emit document_.refused(sentence(qs(error.what())));
    }
}

} // namespace hm

#include "engine/figures/study_figures.h"
#include "engine/simulation/run.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/plots/pages.h"
#include "widgets/plots/plot_view.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QProgressBar>
#include <QSpinBox>
#include <QStackedWidget>
#include <QTextBrowser>

namespace hm {
namespace {

QSpinBox* spinBox(const QString& name, int least, int most, int value, const QString& suffix) {
    auto* box = new QSpinBox;
    box->setAccessibleName(name);
    box->setToolTip(name);
    box->setRange(least, most);
    box->setValue(value);
    box->setSuffix(suffix);
    return box;
}

/// What the two experiments share: their settings, a job that can be cancelled, and results as a plot or a table.
class ExperimentPage : public LazyPage {
public:
    ExperimentPage(Document& document, const QString& name, const Strings& policies, int replications)
        : document_(document), view_(new PlotView(name)), policies_(new PolicyPicker(tr("Policies to run"), policies)),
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
        document.changes().watch(Change::Replaced, this, [this] {
            job_.cancel();
            showBusy(false);
            clear(introduction_);
        });
    }

protected:
    void layOut(QWidget* extraControls, const QString& introduction) {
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

    virtual Job::Work work(const Snapshot& snapshot, const Experiment& experiment) = 0;

    [[nodiscard]] Rational number(const QString& text, const char* what) const {
        return within(what, [&] { return evaluate(text.toStdString(), document_.problem().parameters).number; });
    }

    /// From the job's thread.
    void publish(const Job::Post& post, double share, Figure figure, Section table) {
        post([this, share, figure = std::move(figure), table = std::move(table)] {
            progress_->setValue(qRound(1000 * share));
            view_->setMessage({});
            view_->setFigure(figure);
            showHtml(table_, toHtml({table}, 2000));
        });
    }

    Document& document_;

private:
    void clear(const QString& message) {
        note_->clear();
        view_->setFigure({});
        view_->resetView();
        view_->setMessage(message);
        showHtml(table_, toHtml({{"", {message.toStdString()}}}));
    }

    void showBusy(bool busy) {
        start_->setText(busy ? tr("Cancel") : tr("Start"));
        progress_->setValue(0);
        progress_->setVisible(busy);
        note_->setVisible(!busy);
    }

    void startOrCancel() {
        if (job_.busy()) {
            job_.requestStop();
            note_->setText(tr("Cancelled: these were finished."));
            return;
        }
        try {
            Experiment experiment{settingsOf(document_.runChoice(), document_.problem()), policies_->chosen(),
                                  replications_->value()};
            takeExpressions(experiment, document_.runChoice(), document_.problem());
            const Rational steps = number(steps_->currentText(), "steps");
            if (steps < 1 || steps > 1e15) throw InputError("the number of steps must be from 1 to 1e15");
            experiment.run.steps = static_cast<std::int64_t>(toDouble(steps));
            Job::Work planned = work(document_.snapshot(), experiment);
            clear(tr("Running…"));
            showBusy(true);
            job_.start(std::move(planned));
        } catch (const InputError& error) {
            emit document_.refused(sentence(qs(error.what())));
        }
    }

    PlotView* view_;
    PolicyPicker* policies_;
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

class ComparePage final : public ExperimentPage {
public:
    explicit ComparePage(Document& document)
        : ExperimentPage(document, tr("Comparison of policies"),
                         {"maxweight", "virtual-queue", "projection", "longest"}, 5) {
        layOut(nullptr, tr("Press Start to rank the policies by their mean total queue, on the same arrivals."));
    }

private:
    void refresh() override {}

    Job::Work work(const Snapshot& snapshot, const Experiment& experiment) override {
        return [=, this](const Stop& stop, const Job::Post& post) {
            const auto show = [&](double share, const std::vector<Outcome>& outcomes) {
                publish(post, share, comparisonFigure(*snapshot.model, experiment, outcomes),
                        comparisonSection(outcomes, !isZero(snapshot.problem->rewards)));
            };
            show(1, comparePolicies(*snapshot.problem, experiment, stop, show));
        };
    }
};

class SweepPage final : public ExperimentPage {
public:
    explicit SweepPage(Document& document) : ExperimentPage(document, tr("Sweep"), {"maxweight", "projection"}, 3) {
        from_->setAccessibleName(tr("From"));
        to_->setAccessibleName(tr("To"));
        for (QLineEdit* end : {from_, to_}) end->setMaximumWidth(6 * fontMetrics().height());
        factor_->setMinimumContentsLength(14);
        layOut(row({new QLabel(tr("Vary")), factor_, new QLabel(tr("from")), from_, new QLabel(tr("to")), to_,
                    new QLabel(tr("at")), points_, nullptr},
                   2),
               tr("Press Start to plot the mean queue against a rate or a parameter, with the stability boundary "
                  "marked."));
        connect(factor_, &QComboBox::activated, this, &LazyPage::refreshIfShown);
        document.changes().watch(Change::Replaced, this, [this] { suggestedFor_ = 0; });
        document.changes().watch(Change::Model, this, &LazyPage::refreshIfShown);
    }

private:
    void refresh() override {
        const Model& model = document_.model();
        factors_.clear();
        for (const Parameter& parameter : model.parameters) factors_.push_back({parameter.id});
        for (const ItemClass& item : model.classes) factors_.push_back({item.id});
        for (const Source& source : model.sources)
            if (!source.name.empty()) factors_.push_back({source.id});
        Strings labels;
        for (const Factor& factor : factors_) labels.push_back(factor.label(model));
        setItems(factor_, labels);
        if (factors_.empty()) return;
        const Factor factor = factors_[factor_->currentIndex()];
        if (std::exchange(suggestedFor_, factor.id) == factor.id) return;
        const Rational value = factor.value(model, document_.problem());
        const Parameter* parameter = findById(model.parameters, factor.id);
        const Parameter ends = parameter ? *parameter : Parameter();
        from_->setText(qs(ends.min.value_or(Number::of(value / 4)).text));
        to_->setText(qs(ends.max.value_or(Number::of(value == 0 ? Rational(1) : Rational(value * 7 / 4))).text));
    }

    Job::Work work(const Snapshot& snapshot, const Experiment& experiment) override {
        if (factors_.empty()) throw InputError("the model has no rate or parameter to vary");
        const Sweep sweep{factors_[factor_->currentIndex()],
                          {number(from_->text(), "from"), number(to_->text(), "to")},
                          points_->value()};
        return [=, this](const Stop& stop, const Job::Post& post) {
            const Model& model = *snapshot.model;
            const SolvableStretches solvable = boundariesOf(model, sweep, stop);
            const auto show = [&](double share, const std::vector<SweepRow>& rows) {
                publish(post, share, sweepFigure(model, sweep, experiment, rows, solvable),
                        sweepSection(sweep.factor.label(model), rows, solvable));
            };
            show(1, runSweep(model, sweep, experiment, stop, show));
        };
    }

    QComboBox* factor_ = comboBox(tr("What to vary"));
    QLineEdit* from_ = new QLineEdit;
    QLineEdit* to_ = new QLineEdit;
    QSpinBox* points_ = spinBox(tr("Points"), 2, 999, 13, tr(" points"));
    std::vector<Factor> factors_;
    Id suggestedFor_ = 0;
};

} // namespace

QWidget* makeComparePage(Workspace& workspace) {
    return new ComparePage(workspace.document);
}
QWidget* makeSweepPage(Workspace& workspace) {
    return new SweepPage(workspace.document);
}

} // namespace hm

#include "widgets/runs/sweep_page.h"

#include "engine/experiments/experiment_report.h"
#include "engine/figures/study_figures.h"
#include "engine/policies/registry.h"
#include "widgets/common/text.h"

#include <QLabel>

namespace hm {

SweepPage::SweepPage(Document& document) : ExperimentPage(document, tr("Sweep"), {document.runChoice().policy}, 3) {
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
    document.changes().watch(Change::Replaced, this, [this] {
        suggestedFor_ = 0;
        policies_->setChosen({});
    });
    // It follows the policy that is played, until others are ticked.
    document.changes().watch(Change::RunChoice | Change::Replaced, this, [this] {
        if (policies_->chosen().size() <= 1 && findByName(policies(), document_.runChoice().policy))
            policies_->setChosen({document_.runChoice().policy});
    });
    document.changes().watch(Change::Model, this, &LazyPage::refreshIfShown);
}

void SweepPage::refresh() {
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

void SweepPage::vary(const Factor& factor) {
    refresh();
    factor_->setCurrentText(qs(factor.label(document_.model())));
    refresh();
}

Job::Work SweepPage::work(const Snapshot& snapshot, const Experiment& experiment) {
    if (factors_.empty()) throw InputError("the model has no rate or parameter to vary");
    if (experiment.run.replay)
        throw InputError("a log's arrivals cannot be varied. Choose Run ▸ Stop replaying the log");
    const Sweep sweep{factors_[factor_->currentIndex()],
                      {number(from_->text(), "from"), number(to_->text(), "to")},
                      points_->value()};
    return [=, this](const Stop& stop, const Job::Post& post) {
        const Model& model = *snapshot.model;
        const SolvableStretches solvable = boundariesOf(model, sweep, stop);
        std::vector<ExactCurve> exact;
        const auto show = [&](double share, const std::vector<SweepRow>& rows) {
            publish(post, share, sweepFigure(model, sweep, experiment, rows, solvable, exact),
                    sweepSection(sweep.factor.label(model), rows, solvable));
        };
        const std::vector<SweepRow> rows = runSweep(model, sweep, experiment, stop, show);
        show(1, rows);
        exact = exactCurves(model, sweep, experiment, stop);
        show(1, rows);
    };
}

} // namespace hm

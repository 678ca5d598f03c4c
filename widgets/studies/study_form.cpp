#include "widgets/studies/study_form.h"

#include "engine/model/timeline.h"
#include "engine/requests/policies.h"
#include "engine/requests/sweep.h"
#include "widgets/common/text.h"
#include "widgets/common/tick_menu.h"

#include <QComboBox>
#include <QLabel>
#include <QSpinBox>

namespace hm {
namespace {

QString lengthText(const StudyPlan& plan) {
    if (plan.steps > 0) return qs(counted(plan.steps, "step", "steps"));
    const std::string time =
        plan.seconds % 60 == 0 ? format("{} min", plan.seconds / 60) : format("{} s", plan.seconds);
    return qs(format("to {} %, or for {}", rounded(100 * plan.precision), time));
}

} // namespace

StudyForm::StudyForm(const Document& document)
    : document_(document), policies_(new PolicyPicker(tr("Policies to run"), {},
                                                      [this](const Strings&) {
                                                          policiesChosen_ = true;
                                                          refresh();
                                                      })),
      ranges_{new RangeEditor(document, tr("Keep every number fixed"), {}),
              new RangeEditor(document, tr("Vary no second number"), tr(" (second)"))} {
    scenarios_->setAccessibleName(tr("Scenarios to run"));
    scenarios_->setMenu(new TickMenu(scenarios_));
    connect(scenarios_->menu(), &QMenu::triggered, this, [this] {
        setScenarios(chosenScenarios());
        refresh();
    });
    const StudyPlan usual;
    length_->addItem(tr("until a fixed time"), QVariantList{0, usual.precision, usual.seconds});
    horizon_->setAccessibleName(tr("Horizon"));
    horizon_->setToolTip(tr("Each run starts from the initial amounts, and lasts for this time."));
    passes_->setAccessibleName(tr("Level to pass"));
    passes_->setPlaceholderText(tr("level"));
    passes_->setToolTip(tr("If you give a level, the chance that a queue passes it is measured too."));
    horizonRow_ = row({new QLabel(tr("until")), {horizon_, 1}, new QLabel(tr("chance of passing")), {passes_, 1}});
    connect(length_, &QComboBox::activated, this, &StudyForm::followLength);
    for (const auto& [precision, seconds] : {std::pair{0.05, 15}, {0.02, 60}, {0.01, 600}, {0.002, 3600}})
        setLength({.precision = precision, .seconds = seconds});
    for (const std::int64_t steps : {10000, 100000, 1000000, 10000000}) setLength({.steps = steps});
    setLength({});
    length_->setToolTip(
        tr("Runs are lengthened until the mean queue is known to within that share, or the time is up."));
    for (const RangeEditor* range : ranges_) connect(range, &RangeEditor::chosen, this, &StudyForm::refresh);
    fillWith(this, column({row({{policies_, 1}, {scenarios_, 1}}), ranges_[0], ranges_[1],
                           row({{length_, 1}, replications_}), horizonRow_}));
    connect(replications_, &QSpinBox::valueChanged, this,
            [this](int runs) { replications_->setSuffix(runs == 1 ? tr(" run") : tr(" runs")); });
    horizonRow_->hide();
}

/// Short runs need many more of them than long ones.
void StudyForm::followLength() {
    constexpr int runsToAHorizon = 200;
    if (toAHorizon() == !horizonRow_->isHidden()) return;
    horizonRow_->setVisible(toAHorizon());
    replications_->setValue(toAHorizon() ? runsToAHorizon : StudyPlan().replications);
    if (!policiesChosen_) policies_->setChosen(policiesThatSuit());
    if (horizon_->text().isEmpty())
        horizon_->setText(qs(Number::of(commonPeriod(document_.problem()).value_or(100)).text));
}

void StudyForm::refresh() {
    const std::vector<Scenario>& kept = document_.model().scenarios;
    Strings listedNow;
    for (const QAction* action : scenarios_->menu()->actions())
        listedNow.push_back(action->data().toString().toStdString());
    if (listedNow != namesOf(kept)) {
        scenarios_->menu()->clear();
        for (const Scenario& scenario : kept) {
            QAction* action = scenarios_->menu()->addAction(menuText(qs(scenario.name)));
            action->setCheckable(true);
            action->setData(qs(scenario.name));
        }
        setScenarios(wantedScenarios_);
    }
    scenarios_->setVisible(!kept.empty());
    if (!policiesChosen_) policies_->setChosen(policiesThatSuit());
    Strings owners = policies_->chosen();
    if (!policiesChosen_) {
        std::ranges::copy(usualPolicies(document_.problem()), std::back_inserter(owners));
        if (findByName(policies(), document_.policy())) owners.push_back(document_.policy());
    }
    for (RangeEditor* range : ranges_) range->offer(owners);
    ranges_[1]->setVisible(ranges_[0]->range().has_value());
    for (QWidget* length : std::initializer_list<QWidget*>{length_, replications_})
        length->setEnabled(!document_.runChoice().replay);
}

/// The one that is played, if something else differs. Otherwise the usual ones too. Each must have any option that
/// varies.
Strings StudyForm::policiesThatSuit() const {
    const StudyPlan now = plan();
    const auto lacksAnOption = [&](const std::string& policy) {
        const PolicyInfo* info = findByName(policies(), policy);
        return !info || std::ranges::any_of(now.ranges, [&](const StudyPlan::Range& range) {
            const std::string option = Axis{range.name}.optionKey();
            return option != range.name && !findByName(info->options, option);
        });
    };
    const std::string played = document_.policy();
    const auto onlyInFormulas = [&](const StudyPlan::Range& range) {
        return findByName(document_.problem().tunable, range.name) != nullptr;
    };
    if (std::ranges::any_of(now.ranges, onlyInFormulas) && !lacksAnOption("custom")) return {"custom"};
    if ((!now.ranges.empty() || !now.scenarios.empty() || toAHorizon()) && !lacksAnOption(played)) return {played};
    Strings usual = usualPolicies(document_.problem());
    if (std::ranges::count(usual, played) == 0) usual.push_back(played);
    std::erase_if(usual, lacksAnOption);
    return usual;
}

Strings StudyForm::chosenScenarios() const {
    Strings names;
    for (const QAction* action : scenarios_->menu()->actions())
        if (action->isChecked()) names.push_back(action->data().toString().toStdString());
    return names;
}

void StudyForm::setScenarios(const Strings& chosen) {
    wantedScenarios_ = chosen;
    for (QAction* action : scenarios_->menu()->actions())
        action->setChecked(std::ranges::count(chosen, action->data().toString().toStdString()) > 0);
    const int ticked = count(chosenScenarios());
    scenarios_->setText(ticked == 0 ? tr("as it is drawn") : qs(counted(ticked, "scenario", "scenarios")));
}

void StudyForm::setLength(const StudyPlan& plan) {
    if (length_->findText(lengthText(plan)) < 0)
        length_->addItem(lengthText(plan),
                         QVariantList{static_cast<qlonglong>(plan.steps), plan.precision, plan.seconds});
    length_->setCurrentText(lengthText(plan));
}

StudyPlan StudyForm::plan() const {
    const QVariantList length = length_->currentData().toList();
    StudyPlan plan{.policies = policies_->chosen(),
                   .scenarios = chosenScenarios(),
                   .replications = replications_->value(),
                   .steps = length[0].toLongLong(),
                   .precision = length[1].toDouble(),
                   .seconds = length[2].toInt()};
    if (toAHorizon()) {
        plan.horizon = horizon_->text().trimmed().isEmpty() ? "0" : horizon_->text().trimmed().toStdString();
        plan.passes = passes_->text().trimmed().toStdString();
    }
    for (const RangeEditor* editor : ranges_)
        if (const auto range = editor->range(); range && ranges_[0]->range()) plan.ranges.push_back(*range);
    return plan;
}

void StudyForm::setPlan(const StudyPlan& plan) {
    policiesChosen_ = !plan.policies.empty();
    policies_->setChosen(plan.policies);
    refresh();
    setScenarios(plan.scenarios);
    for (const int k : {0, 1})
        ranges_[k]->setRange(k < count(plan.ranges) ? std::optional(plan.ranges[k]) : std::nullopt);
    ranges_[1]->setVisible(!plan.ranges.empty());
    replications_->setValue(plan.replications);
    setLength(plan);
    if (!plan.horizon.empty()) length_->setCurrentIndex(0);
    horizonRow_->setVisible(toAHorizon());
    horizon_->setText(qs(plan.horizon));
    passes_->setText(qs(plan.passes));
}

void StudyForm::reset() {
    setPlan({});
    refresh();
}

void StudyForm::vary(const std::string& name) {
    setPlan({});
    ranges_[0]->choose(name);
    refresh();
}

void StudyForm::takeAllScenarios() {
    setPlan({.scenarios = namesOf(document_.model().scenarios)});
    refresh();
}

} // namespace hm

#include "widgets/analysis/conditions_page.h"

#include "engine/analysis/analysis_report.h"
#include "widgets/analysis/condition_statement.h"
#include "widgets/common/theme.h"

#include <QHideEvent>
#include <QLabel>
#include <QLayout>
#include <QPushButton>

namespace hm {
namespace {

constexpr int mostRateBars = 8;

} // namespace

ConditionsPage::ConditionsPage(Workspace& workspace) : workspace_(workspace), supports_(new SupportView(workspace)) {
    const std::array names{tr("1 Online"), tr("2 General"), tr("3 Incidence")};
    for (int k = 0; k < 3; ++k) {
        buttons_[k] = new ChoiceButton(names[k], [this, k] { workspace_.spotlight.showCondition(k + 1); });
        formulas_[k] = makeConditionFormula(k + 1);
    }
    QFont bold;
    bold.setBold(true);
    statement_->setFont(bold);
    result_->setFont(bold);
    result_->setAccessibleName(tr("Result of the condition"));
    evidence_->setAccessibleName(tr("Evidence"));
    argue_->setCheckable(true);
    argue_->setToolTip(tr("Show the idea of this step in the proof that the three conditions are equivalent."));
    implication_->setAccessibleName(tr("Idea of the proof"));
    implication_->hide();
    connect(argue_, &QPushButton::toggled, implication_, &QWidget::setVisible);
    QWidget* sheet = column({statement_, formulas_[0], formulas_[1], formulas_[2], row({{result_, 1}, argue_}),
                             implication_, supports_, rates_, evidence_, nullptr},
                            8);
    sheet->layout()->setSpacing(5);
    sheet->setBackgroundRole(QPalette::Base);
    sheet->setAutoFillBackground(true);
    QWidget* all = column({row({{buttons_[0], 1}, {buttons_[1], 1}, {buttons_[2], 1}}, 4), {scrolling(sheet), 1}});
    all->layout()->setSpacing(0);
    fillWith(this, all);
    stale_.setSingleShot(true);
    connect(&stale_, &QTimer::timeout, this, &ConditionsPage::showResults);
    workspace.changes().watch(Change::Analysis | Change::Support | Change::Replaced, this, &LazyPage::refreshIfShown);
    workspace.changes().watch(Change::Replaced, this, [this] {
        if (isVisible()) workspace_.spotlight.setExploring(true);
    });
}

void ConditionsPage::showEvent(QShowEvent* event) {
    workspace_.spotlight.setExploring(true);
    LazyPage::showEvent(event);
}

void ConditionsPage::hideEvent(QHideEvent*) {
    workspace_.spotlight.setExploring(false);
}

void ConditionsPage::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) refreshIfShown();
}

void ConditionsPage::showRates(const Analysis& analysis) {
    const Reduction& reduction = analysis.reduction;
    std::vector<BarRows::Row> rows;
    for (const Rational& rate :
         analysis.conditions.incidence.positiveSolution.value_or(reduction.verdict.matchingRates))
        rows.push_back({qs(reduction.reduced.edgeNames[rows.size()]), toDouble(rate),
                        qs(equation("λ", rate, workspace_.document.problem().notation)), rate > 0});
    QString note = reduction.verdict.solvable() ? QString() : tr(" The bars are the rates that leave least behind.");
    if (count(rows) > mostRateBars) {
        note += tr(" The bars are the slowest %1 of %2 hyperedges.").arg(mostRateBars).arg(rows.size());
        std::ranges::stable_sort(rows, {}, &BarRows::Row::length);
        rows.resize(mostRateBars);
    }
    rates_->setRows(std::move(rows));
    evidence_->setText(evidence_->text() + note);
}

void ConditionsPage::showResults() {
    const int number = workspace_.spotlight.choices().condition;
    const Analysis* analysis = workspace_.analyser.current(Analysis::Stage::Conditions);
    const auto summaries = summariseConditions(analysis ? *analysis : Analysis());
    const Theme theme = Theme::of(palette());
    for (int k = 0; k < 3; ++k) {
        const bool holds = summaries[k].holds.value_or(false);
        if (summaries[k].holds)
            buttons_[k]->setMark(holds ? "✔" : "✘", holds ? theme.good : theme.bad);
        else
            buttons_[k]->setMark("?", theme.soft);
    }
    const auto& [title, statement, holds, evidence] = summaries[number - 1];
    statement_->setText(qs(statement));
    const Problem& problem = workspace_.document.problem();
    QString result = holds.value_or(false) ? tr("✔ It holds for %1") : tr("✘ It fails for %1");
    result = result.arg(problem.processes.empty() ? tr("this model") : tr("the mean model"));
    result += problem.leaky() ? tr(", if no item were lost.") : ".";
    result_->setText(holds ? result : workspace_.analyser.status());
    QPalette colours;
    colours.setColor(QPalette::Text, holds.value_or(false) ? theme.good : theme.bad);
    result_->setPalette(holds ? colours : QPalette());
    evidence_->setText(analysis ? qs(evidence) : QString());
    if (problem.produces())
        evidence_->setText(
            evidence_->text() +
            tr(" This model has products, so its generalised matchings stand in for the hyperedges, and G·N for G."));
    if (analysis && analysis->verdict.planned)
        evidence_->setText(evidence_->text() + " " + qs(scopeOfConditions(*analysis)));
    supports_->setVisible(holds && number < 3);
    rates_->setVisible(holds && number == 3);
    if (analysis && holds && number == 3) showRates(*analysis);
}

void ConditionsPage::refresh() {
    const int number = workspace_.spotlight.choices().condition;
    const bool turned = !buttons_[number - 1]->isChecked();
    for (int k = 0; k < 3; ++k) {
        buttons_[k]->setChecked(k + 1 == number);
        formulas_[k]->setVisible(k + 1 == number);
    }
    argue_->setText(tr("Why %1 gives %2").arg(number).arg(number % 3 + 1));
    implication_->setText(implicationOf(number));
    if (turned || !workspace_.analyser.latest() || workspace_.analyser.current(Analysis::Stage::Conditions)) {
        stale_.stop();
        showResults();
    } else if (!stale_.isActive()) {
        stale_.start(300);
    }
}

} // namespace hm

#include "widgets/runs/optimum_page.h"

#include "engine/presentation/answers/reports.h"
#include "engine/presentation/figures/exact_figures.h"
#include "widgets/common/queue_choice.h"
#include "widgets/common/remedies.h"

#include <QPushButton>

namespace hm {
namespace {

constexpr int statesForAThoroughMap = 300000;

} // namespace

OptimumPage::OptimumPage(Workspace& workspace) : PlotPage(tr("Optimum")), workspace_(workspace) {
    solve_ =
        button({}, [&solver = workspace.solver] { solver.working() ? solver.cancel() : solver.solveThoroughly(); });
    solve_->setAccessibleName(tr("Solve"));
    solve_->setToolTip(tr("Go on to a million states, which can take some minutes."));
    summary_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    results_->addWidget(view_);
    results_->addWidget(tables_);
    results_->addWidget(prices_ = new PricesView(workspace));
    fillWith(this, column({row({look_,
                                axes_,
                                {summary_, 1},
                                solve_,
                                exports_[0] = view_->exportButton(),
                                exports_[1] = prices_->plot()->exportButton()},
                               2),
                           {results_, 1}}));
    for (const QComboBox* box : {look_, first_, second_})
        connect(box, &QComboBox::activated, this, [this] {
            refresh();
            view_->resetView();
        });
    connect(&job_, &Job::failed, this, [this](const QString& why) {
        whyNoMap_ = sentence(why);
        refreshIfShown();
    });
    workspace.changes().watch(Change::Solution, this, &LazyPage::refreshIfShown);
}

void OptimumPage::map(const std::string& across, const std::string& up) {
    look_->setCurrentIndex(Map);
    refresh();
    first_->setCurrentText(qs(across));
    second_->setCurrentText(qs(up));
    refresh();
}

void OptimumPage::showPrices() {
    look_->setCurrentIndex(Prices);
    refresh();
}

PlotView* OptimumPage::plot() const {
    return look_->currentIndex() == Prices ? prices_->plot() : view_;
}

void OptimumPage::startMap() {
    const Document& document = workspace_.document;
    const Solver& solver = workspace_.solver;
    const bool thorough = solver.thorough() && !solver.working();
    const std::tuple subject(document.snapshot().problem, document.runChoice(), chosenQueue(first_, document.problem()),
                             chosenQueue(second_, document.problem()), thorough);
    if (std::exchange(mapped_, subject) == subject) return;
    map_ = {};
    mapCutShort_ = false;
    whyNoMap_ = tr("Working out the optimal policy…");
    job_.start([this, subject, model = document.snapshot().model,
                facts = document.snapshot().facts](const Stop& stop, const Job::Post& post) {
        const auto& [problem, choice, first, second, large] = subject;
        if (problem->classes() - count(problem->resources) < 2) throw InputError("a policy map needs two classes");
        try {
            if (!large && !mayBeCheap(*problem))
                throw InputError("the model is too large for a quick answer", Code::BudgetSpent);
            Budget budget = Budget::cheap();
            if (large) budget = {.states = statesForAThoroughMap, .precision = budget.precision};
            post([this, figure = policyMapFigure(
                            *model, mapPolicies(facts, settingsOf(choice, *problem), first, second, budget, stop))] {
                map_ = figure;
                whyNoMap_.clear();
                refreshIfShown();
                view_->resetView();
            });
        } catch (const InputError& error) {
            if (error.reason().code == Code::BudgetSpent) post([this] { mapCutShort_ = true; });
            throw;
        }
    });
}

QString OptimumPage::summary() const {
    const Solver& solver = workspace_.solver;
    if (!solver.status().isEmpty()) return solver.status();
    const Stationary* best = solver.optimal();
    const Stationary* chosen = solver.chosen();
    const bool byValue = workspace_.document.objective() == Objective::Value;
    const auto score = [&](const Stationary::Answer& answer) { return byValue ? answer.value() : answer.totalCost(); };
    const auto text = [&](const Stationary::Answer& answer) {
        return (answer.relativeError > 1e-3 ? "about " : "") + rounded(score(answer));
    };
    Strings parts;
    if (best && best->answer) parts.push_back("optimal " + text(*best->answer));
    if (chosen && chosen->answer && chosen->policy != "optimal") {
        parts.push_back(format("{} {}", chosen->policy, text(*chosen->answer)));
        if (best && best->answer && score(*best->answer) > 0)
            parts.back() +=
                format(" ({}{:.1f} %)", byValue ? "−" : "+",
                       std::max(0.0, (byValue ? -100 : 100) * (score(*chosen->answer) / score(*best->answer) - 1)));
    }
    if (parts.empty()) return {};
    const char* cost = workspace_.document.problem().priced() ? "Total cost" : "Mean total queue";
    return qs(format("{}: {}", byValue ? "Value" : cost, join(parts, ", ")));
}

void OptimumPage::refresh() {
    const Document& document = workspace_.document;
    const Solver& solver = workspace_.solver;
    const Stationary* chosen = solver.chosen();
    const Stationary* best = solver.optimal();
    offerQueues(first_, second_, document.problem());
    const int look = look_->currentIndex();
    axes_->setVisible(look == Map);
    results_->setCurrentIndex(look == Prices ? 2 : (look == Tables ? 1 : 0));
    for (const int k : {0, 1}) exports_[k]->setVisible((look == Prices) == (k == 1));
    summary_->setText(summary());
    solve_->setText(solver.working() ? tr("Cancel") : tr("Try harder"));
    const auto cutShort = [](const Stationary* found) { return found && found->cutShort; };
    solve_->setVisible(solver.working() ||
                       (!solver.thorough() && (cutShort(chosen) || cutShort(best) || (look == Map && mapCutShort_))));
    if (look == Map) {
        startMap();
        view_->setFigure(map_);
        view_->setMessage(whyNoMap_);
    } else if (look == Distributions) {
        const RunSettings settings{.policy = document.policy(), .options = document.runChoice().options};
        view_->setFigure(chosen && chosen->answer ? exactDistributionFigure(document.model(), settings, *chosen->answer)
                                                  : Figure());
        view_->setMessage(chosen && !chosen->answer ? qs(chosen->note) : QString());
    } else {
        Report report;
        for (const Stationary* found : {chosen, chosen && chosen->policy == "optimal" ? nullptr : best})
            if (found) std::ranges::move(stationaryReport(document.problem(), *found), std::back_inserter(report));
        for (const Warning& warning : best ? best->warnings : std::vector<Warning>())
            report.insert(report.begin(), {"", {"⚠ " + withControl(warning).toStdString()}});
        showHtml(tables_, toHtml(report, 200));
    }
}

} // namespace hm

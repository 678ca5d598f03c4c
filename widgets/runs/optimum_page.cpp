#include "widgets/runs/optimum_page.h"

#include "engine/experiments/yardsticks.h"
#include "engine/figures/exact_figures.h"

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
    fillWith(this, column({row({look_, axes_, {summary_, 1}, solve_, view_->exportButton()}, 2), {results_, 1}}));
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

void OptimumPage::startMap() {
    const Document& document = workspace_.document;
    const Solver& solver = workspace_.solver;
    const bool thorough = solver.thorough() && !solver.working();
    const std::tuple subject(document.snapshot().problem, document.runChoice(), first_->currentIndex(),
                             second_->currentIndex(), thorough);
    if (std::exchange(mapped_, subject) == subject) return;
    map_ = {};
    mapCutShort_ = false;
    whyNoMap_ = tr("Working out the optimal policy…");
    job_.start([this, subject, model = document.snapshot().model](const Stop& stop, const Job::Post& post) {
        const auto& [problem, choice, first, second, large] = subject;
        if (problem->classes() < 2) throw InputError("a policy map needs two classes");
        try {
            if (!large && !mayBeCheap(*problem)) throw MapCutShort("the model is too large for a quick answer");
            Budget budget = Budget::cheap();
            if (large) budget = {.states = statesForAThoroughMap, .precision = budget.precision};
            post([this, figure = policyMapFigure(
                            *model, mapPolicies(*problem, settingsOf(choice, *problem), first, second, budget, stop))] {
                map_ = figure;
                whyNoMap_.clear();
                refreshIfShown();
                view_->resetView();
            });
        } catch (const MapCutShort&) {
            post([this] { mapCutShort_ = true; });
            throw;
        }
    });
}

QString OptimumPage::summary() const {
    const Solver& solver = workspace_.solver;
    if (!solver.status().isEmpty()) return solver.status();
    const Stationary* best = solver.optimal();
    const Stationary* chosen = solver.chosen();
    const auto value = [](const Stationary::Answer& answer) {
        return (answer.relativeError > 1e-3 ? "about " : "") + rounded(answer.totalCost());
    };
    Strings parts;
    if (best && best->answer) parts.push_back("optimal " + value(*best->answer));
    if (chosen && chosen->answer && chosen->policy != "optimal") {
        parts.push_back(format("{} {}", chosen->policy, value(*chosen->answer)));
        if (best && best->answer && best->answer->totalCost() > 0)
            parts.back() += format(" (+{:.1f} %)",
                                   std::max(0.0, 100 * (chosen->answer->totalCost() / best->answer->totalCost() - 1)));
    }
    if (parts.empty()) return {};
    return qs(
        format("{}: {}", workspace_.document.problem().priced() ? "Mean cost" : "Mean total queue", join(parts, ", ")));
}

void OptimumPage::refresh() {
    const Document& document = workspace_.document;
    const Solver& solver = workspace_.solver;
    const Stationary* chosen = solver.chosen();
    const Stationary* best = solver.optimal();
    setPair(first_, second_, namesOf(document.model().classes));
    const int look = look_->currentIndex();
    axes_->setVisible(look == Map);
    results_->setCurrentIndex(look == Tables ? 1 : 0);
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
        const RunSettings settings{.policy = document.runChoice().policy, .options = document.runChoice().options};
        view_->setFigure(chosen && chosen->answer ? exactDistributionFigure(document.model(), settings, *chosen->answer)
                                                  : Figure());
        view_->setMessage(chosen && !chosen->answer ? qs(chosen->note) : QString());
    } else {
        Report report;
        for (const Stationary* found : {chosen, chosen && chosen->policy == "optimal" ? nullptr : best})
            if (found) std::ranges::move(stationaryReport(document.problem(), *found), std::back_inserter(report));
        if (best && best->answer && criterionFor(document.problem()) == Criterion::Losses)
            report.push_back({"", {"Some losses have no penalty, so the optimal policy does nothing to avoid them."}});
        showHtml(tables_, toHtml(report, 200));
    }
}

} // namespace hm

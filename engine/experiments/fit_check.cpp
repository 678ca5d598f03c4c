#include "engine/requests/fit_check.h"

namespace hm {
namespace {

constexpr double rowsForAllRuns = 2e7;
/// A run with rewards ends with two linear programs, for its regrets.
constexpr double classesForAllRuns = 12000;
constexpr int mostClassesChecked = 12;

Performance runForTheLog(const Model& model, Problem problem, RunSettings settings, int replications, const Stop& stop,
                         const std::function<void(double)>& progress) {
    Study study(std::make_shared<const Model>(model), std::move(problem));
    study.runs = {.run = std::move(settings), .replications = replications, .finite = FiniteHorizon{1}};
    study.runs.policies = {study.runs.run.policy};
    StudyResult result = runStudy(study, stop, [&](double share, const StudyResult&) {
        if (progress) progress(share);
    });
    throwIfStopped(stop);
    if (!result.performances[0].stopped.empty()) throw InputError(result.performances[0].stopped);
    return std::move(result.performances[0]);
}

} // namespace

FitCheck checkFit(const Model& fitted, const Fit& fit, const ArrivalLog& log, const RunChoice& choice, const Stop& stop,
                  const std::function<void(double)>& progress) {
    const double affordable = std::min(rowsForAllRuns / count(*log.rows), classesForAllRuns / count(fitted.classes));
    FitCheck check{policyOf(choice, compile(fitted)), static_cast<int>(std::clamp(affordable, 6.0, 40.0))};
    try {
        Problem problem = compile(fitted);
        problem.continuous = true; // as a replay is
        for (Stream& stream : problem.streams)
            if (stream.schedule && fit.calendar)
                stream.schedule = stream.schedule->startingAt(roundToDigits(Rational(fit.calendar->firstRow()), 9));
        RunSettings settings = settingsOf(choice, problem);
        settings.warmUp = 0;
        settings.replay = std::make_shared<const ArrivalLog>(log);
        const Performance replay = runForTheLog(fitted, problem, settings, 1, stop, {});
        settings.replay.reset();
        settings.time = log.span;
        ++settings.seed; // or the runs would share the replay's draws of patience
        const Performance runs = runForTheLog(fitted, problem, settings, check.replications, stop, progress);
        Strings keys{"mean_total_queue"};
        if (problem.leaky()) keys.emplace_back("loss_rate");
        for (int v = 0; v < problem.classes() && problem.classes() <= mostClassesChecked; ++v) {
            keys.push_back("mean_queue." + problem.classNames[v]);
            if (problem.leaky(v)) keys.push_back("loss_rates." + problem.classNames[v]);
        }
        for (const std::string& key : keys) {
            Estimate mean = runs.measure(key).value_or(Estimate());
            if (mean.margin) *mean.margin *= std::sqrt(check.replications + 1.0);
            check.rows.push_back({key, replay.measure(key).value_or(Estimate()).mean, mean});
        }
    } catch (const InputError& error) {
        check.obstacle = error.what();
    }
    return check;
}

Section fitCheckSection(const FitCheck& check) {
    Section section{"The fitted model beside the log, under " + check.policy, {}};
    if (check.rows.empty()) {
        section.say("They could not be compared: " + check.obstacle);
        return section;
    }
    Table table{{"", "replay of the log", "fitted model", ""}};
    for (const FitCheck::Row& row : check.rows)
        table.push_back({MeasureKey(row.measure).label(), rounded(row.replay), estimateText(row.fitted),
                         row.agrees() ? "agrees" : "differs"});
    section.show(std::move(table));
    section.say("Each ± holds 95 % of the fitted model's runs of the log's length. So even a perfect fit differs in "
                "one row in twenty.");
    return section;
}

} // namespace hm

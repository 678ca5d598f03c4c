#include "engine/requests/study.h"
#include "engine/analysis/analysis.h"
#include "engine/experiments/trace.h"
#include "engine/experiments/yardsticks.h"
#include "engine/formats/scenarios.h"
#include "engine/model/timeline.h"

namespace hm {

namespace {

constexpr std::int64_t usualSteps = 100000;
constexpr int usualReplications = 5;
constexpr int usualReplicationsToAHorizon = 100;
constexpr int mostPointsOfACurve = 1000;
constexpr int pointsInTheWindow = 48;
constexpr int mostRuns = 1000000;
/// With a limit on the time, every policy soon has a first result.
constexpr std::int64_t firstPacedSteps = 1000;

void checkSize(const Study& study) {
    const Experiment& runs = study.runs;
    const Sweep sweep = study.sweep.value_or(Sweep());
    const int points = (sweep.points() - sweep.shard + sweep.shards) / sweep.shards;
    if (runs.replications < 1) throw InputError("there must be at least one replication");
    if (1.0 * points * count(study.contenders()) * runs.replications > mostRuns)
        throw InputError("that is more than a million runs, which is the limit");
    if (runs.precision && runs.replications < 2 && !study.oneRun)
        throw InputError("a precision needs an interval, and so at least two replications");
}

void checkMeasure(const Study& study, const std::string& key) {
    if (key.empty()) return;
    const MeasureKey measure(key);
    if (measure.info->finiteOnly && !study.runs.finite)
        throw InputError(format("the {} is measured only over a finite horizon", measure.info->label),
                         Code::NeedsHorizon);
    if (measure.info->name.starts_with("chance") && !study.runs.finite->passes)
        throw InputError("the chance of passing a level needs that level", Code::NeedsLevel);
    Strings parts;
    for (const Variant& variant : study.variants())
        std::ranges::copy(measure.info->partsIn(variant.facts.problem()), std::back_inserter(parts));
    if (!measure.part.empty() && std::ranges::count(parts, measure.part) == 0)
        throw InputError(format("there is no {} of {}.{}", measure.info->label, inQuotes(measure.part),
                                suggestion(measure.part, parts)));
}

/// In continuous time, runs that are to be set side by side end at the same moment.
void turnStepsIntoTime(Study& study) {
    RunSettings& run = study.runs.run;
    const auto continuous = [](const Variant& each) { return each.facts.problem().continuous; };
    const bool needed = study.runs.finite ? run.replay || std::ranges::any_of(study.variants(), continuous)
                                          : !study.scenarios.empty() && !study.sweep && !run.replay &&
                                                std::ranges::all_of(study.scenarios, continuous);
    if (!needed || !run.steps || run.time) return;
    RunSettings reviewed = run;
    reviewed.setReview(study.runs.review, study.facts.problem());
    const Rational length(meanStepLength(study.facts.problem(), reviewed));
    run.time = roundToDigits(length * static_cast<double>(*std::exchange(run.steps, std::nullopt)), 6);
    run.warmUp = roundToDigits(length * run.warmUp, 6);
}

void fixHorizon(Study& study) {
    Experiment& runs = study.runs;
    RunSettings& run = runs.run;
    if (study.oneRun) throw InputError("a finite horizon takes its intervals from several runs");
    if (runs.precision)
        throw InputError("runs to a finite horizon are never lengthened. For more precision, make more replications");
    if (runs.exactWhereCheap) throw InputError("exact answers are for the long run, and not for a finite horizon");
    if (run.warmUp > 0) throw InputError("a finite horizon starts from the initial amounts, so it has no warm-up");
    if (runs.finite->points < 1 || runs.finite->points > mostPointsOfACurve)
        throw InputError("a curve has from 1 to 1,000 points");
    if (runs.finite->passes.value_or(0) < 0) throw InputError("the level to pass cannot be negative");
    for (const std::string& key : {study.view.measure, study.view.against})
        runs.finite->regretsOverTime =
            runs.finite->regretsOverTime || (!key.empty() && MeasureKey(key).info->isRegret());
    if (run.time.value_or(1) <= 0 || run.steps.value_or(1) <= 0) throw InputError("the horizon must be more than 0");
}

/// A reward may be there in just one scenario, or at one end of a sweep.
void seekAnyRewards(Study& study) {
    PolicyBrief& brief = study.runs.run.brief;
    for (const Variant& variant : study.variants()) {
        brief.seekAnyRewards(variant.facts.problem());
        for (const Hyperedge& edge : variant.model->hyperedges)
            for (const Axis& axis : study.sweep ? study.sweep->axes : std::vector<Axis>())
                if (!brief.objective && edge.reward && usesAnyName(edge.reward->text, {{axis.name, {}}}))
                    brief.objective = Objective::Value;
    }
}

/// Long enough for any warm-up, and for the short steps in which a flow is followed.
std::int64_t usualLength(const Study& study) {
    const Experiment& runs = study.runs;
    const auto warmUp = static_cast<std::int64_t>(std::min(toDouble(runs.run.warmUp), 1e15));
    if (runs.secondsAllowed) return firstPacedSteps + 4 * warmUp;
    const bool reviewed = !runs.review.empty() || runs.run.review.value_or(0) > 0;
    return std::max(2 * warmUp, usualSteps * (reviewed ? 1 : stepsInAnEvent(study.facts.problem())));
}

void fillInDefaults(Study& study) {
    Experiment& runs = study.runs;
    RunSettings& run = runs.run;
    if (!runs.precision) runs.secondsAllowed.reset();
    seekAnyRewards(study);
    if (!run.steps && !run.time && !run.replay) run.steps = usualLength(study);
    if (runs.replications == 0)
        runs.replications = run.replay ? 1 : (runs.finite ? usualReplicationsToAHorizon : usualReplications);
    turnStepsIntoTime(study);
    if (runs.finite) fixHorizon(study);
    if (runs.policies.empty())
        runs.policies = {run.policy.name.empty() ? defaultPolicy(study.facts.problem()) : run.policy};
    for (const PolicyChoice& wanted : std::exchange(runs.policies, {})) {
        const Strings names = wanted == "usual" ? usualPolicies(study.facts.problem()) : Strings();
        for (const PolicyChoice& policy :
             names.empty() ? std::vector{wanted} : std::vector<PolicyChoice>(names.begin(), names.end()))
            if (const PolicyChoice* same = findByName(runs.policies, policy.name); !same)
                runs.policies.push_back(policy);
            else if (*same != policy)
                throw InputError(format("two different policies are called {}", inQuotes(policy.name)));
    }
    if (run.policy.name.empty()) run.policy = runs.policies[0];
    if (study.oneRun) runs.replications = 1;
    if (study.oneRun && (runs.policies.size() > 1 || study.sweep || !study.scenarios.empty()))
        throw InputError("one run has one policy, and nothing in it varies");
    if (study.sweep && run.replay)
        throw InputError("a log's arrivals cannot be varied. Stop replaying it", Code::Replaying);
    for (const Variant& variant : study.variants())
        if (study.sweep && variant.name.empty())
            resolveSweep(*study.sweep, *variant.model, runs);
        else if (study.sweep)
            within("in " + variant.name, [&] { resolveSweep(*study.sweep, *variant.model, runs); });
    checkSize(study);
    for (const std::string& key : {study.view.measure, study.view.against}) checkMeasure(study, key);
}

class StudyRunner {
public:
    StudyRunner(Study given, Stop stop, const StudyProgress& progress)
        : result{std::move(given)}, stop_(std::move(stop)), progress_(progress) {}

    void run() {
        if (!study_.tracePath.empty() || study_.keepsTraces) trace_.emplace(study_, result.traces);
        for (const std::string& sentence : optionsWithheld(
                 study_.sweep ? experimentAt(*study_.sweep, study_.runs, study_.sweep->valuesAt(1)) : study_.runs))
            note(sentence, Code::OptionWithheld);
        if (study_.sweep)
            sweep(*study_.sweep);
        else
            study_.oneRun ? runOne() : compare();
        const auto solved = [](const StudyRow& row) { return row.performance.exactTo.has_value(); };
        if (study_.runs.exactWhereCheap && std::ranges::none_of(result.rows, solved))
            result.diagnostics.push_back({"None of these policies is cheap to solve on this model, so all were run."});
        if (trace_) trace_->commit();
    }

    StudyResult result;

private:
    void note(const std::string& sentence, Code code) {
        if (!sentence.empty()) result.diagnostics.push_back({sentence, code});
    }
    void report(double share) const {
        if (progress_) progress_(share, result);
    }

    void runAll() {
        runCells(result, stop_, [&](double share) { report(share); });
        const auto endedEarly = [](const StudyRow& row) { return row.performance.endedEarly(); };
        if (const auto first = std::ranges::find_if(result.rows, endedEarly); first != result.rows.end())
            note(format("{} of the {} results are of runs that ended early, and cannot be trusted. Under {}: {}",
                        std::ranges::count_if(result.rows, endedEarly), result.rows.size(), first->performance.policy,
                        first->performance.stopped),
                 Code::RunStopped);
    }

    void runOne() {
        const Performance& performance =
            result.performances.emplace_back(runOnce(study_.facts, study_.runs, study_.history ? &result.run : nullptr,
                                                     stop_, [&](double share) { report(share); }));
        note(performance.imprecision, Code::Imprecise);
        note(performance.stopped, Code::RunStopped);
        note(performance.caveat, Code::PolicyFallsShort);
        if (trace_) traceAgain(study_.facts, study_.runs, performance);
        throwIfStopped(stop_);
    }

    void compare() {
        if (study_.contenders().size() == 1) note("There is only one policy to rank.", Code::OnePolicy);
        if (study_.scenarios.empty() && !study_.runs.finite && optimumApplies(study_.facts.problem(), study_.runs.run))
            result.optimum = study_.optimum ? study_.optimum : cheapOptimum(study_.facts, study_.runs.run, stop_);
        runAll();
        for (const Variant& scenario : study_.scenarios) findBottleneck(scenario.facts);
        for (const Performance& performance : result.performances)
            if (trace_ && performance.replications > 0)
                traceAgain(study_.variants().back().facts, study_.runs, performance);
    }

    void findBottleneck(const Facts& facts) {
        try {
            const auto found = analyse(facts, {.last = Analysis::Stage::Ranges}, stop_).bottlenecks;
            result.bottlenecks.push_back(found && !found->empty() ? std::optional(found->front()) : std::nullopt);
        } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): what is finished is kept
        }
    }

    void sweep(const Sweep& varied) {
        const Variant last = study_.variants().back();
        const Model& model = *last.model;
        const Axis& axis = varied.axes[0];
        const bool alongModel = varied.axes.size() == 1 && axis.kind == Axis::Kind::OfModel;
        if (alongModel) {
            result.boundaries = boundariesOf(model, axis, stop_);
            result.boundariesWithoutLosses = last.facts.problem().leaky()
                                                 ? boundariesWithoutLosses(model, axis, stop_).boundaries
                                                 : result.boundaries.boundaries;
        }
        for (const Variant& variant : study_.variants())
            if (study_.curves && varied.axes.size() == 2)
                result.gridBoundaries.push_back(gridBoundaryOf(*variant.model, varied, stop_));
        runAll();
        report(1);
        for (const StudyRow& row : result.rows)
            if (trace_ && row.performance.replications > 0)
                traceAgain(varied.problemAt(model, row.values), experimentAt(varied, study_.runs, row.values),
                           row.performance, row.point);
        if (study_.curves && alongModel && !study_.runs.finite && study_.scenarios.empty() && !stop_.stop_requested())
            result.exactCurves = exactCurves(model, varied, study_.runs, stop_);
    }

    /// A trace is of the first replication, which is run again for it.
    void traceAgain(const Facts& facts, const Experiment& runs, const Performance& performance, int point = 0) {
        if (stop_.stop_requested()) return;
        RunSettings settings = settingsFor(runs, *findByName(runs.policies, performance.policy));
        settings.lengthen(performance.lengthened);
        settings.setReview(runs.review, facts.problem());
        Simulation simulation(facts, settings, stop_);
        trace_->follow(simulation, point, performance.policy, stop_);
    }

    const Study& study_ = result.study;
    Stop stop_;
    const StudyProgress& progress_;
    std::optional<Trace> trace_;
};

} // namespace

StudyResult runStudy(Study study, const Stop& stop, const StudyProgress& progress) {
    fillInDefaults(study);
    StudyRunner runner(std::move(study), stop, progress);
    runner.run();
    return std::move(runner.result);
}

double meanStepLength(const Problem& problem, const RunSettings& settings) {
    return RunTimes(withRatesWhileOpen(problem).value_or(problem), settings).stepLength;
}

void checkStudy(Study study) {
    fillInDefaults(study);
}

std::vector<Variant> Study::variants() const {
    return scenarios.empty() ? std::vector<Variant>{{"", model, facts}} : scenarios;
}

Strings Study::contenders() const {
    Strings names;
    for (const Variant& variant : variants())
        for (const PolicyChoice& policy : runs.policies)
            names.push_back(scenarios.empty()
                                ? policy.name
                                : (runs.policies.size() == 1 ? variant.name : policy.name + ", " + variant.name));
    return names;
}

std::string Study::measureShown(const StudyView& asked) const {
    if (!asked.measure.empty()) return asked.measure;
    if (runs.run.brief.objective == Objective::Value) return "value_rate";
    const bool priced =
        std::ranges::any_of(variants(), [](const Variant& each) { return each.facts.problem().priced(); });
    return priced ? "total_cost" : "mean_total_queue";
}

const StudyRow* StudyResult::rowAt(int point, int contender) const {
    const auto place = [](const StudyRow& row) { return std::pair(row.point, row.contender); };
    const auto found = std::ranges::lower_bound(rows, std::pair(point, contender), {}, place);
    return found != rows.end() && place(*found) == std::pair(point, contender) ? &*found : nullptr;
}

Study studyOf(const StudyPlan& plan, std::shared_ptr<const Model> model, const Facts& facts, const RunChoice& choice) {
    const Problem& problem = facts.problem();
    if (plan.policies.empty()) throw InputError("choose at least one policy");
    if (isZero(problem.rates) && !problem.scheduled() && !choice.replay && plan.ranges.empty() &&
        plan.scenarios.empty())
        throw InputError("nothing arrives, so there is nothing to measure");
    Study study(std::move(model), facts);
    Experiment& runs = study.runs;
    runs.run = settingsOf(choice, problem);
    runs.policies = {plan.policies.begin(), plan.policies.end()};
    takeExpressions(runs, choice, problem);
    if (!runs.run.replay) { // every run of a log is the same, and it has its own length
        runs.replications = plan.replications;
        runs.exactWhereCheap = plan.steps == 0;
        if (plan.steps > 0)
            runs.run.steps = plan.steps;
        else
            std::tie(runs.precision, runs.secondsAllowed) = std::pair(plan.precision, plan.seconds);
    }
    for (const std::string& name : plan.scenarios) {
        const auto own = std::make_shared<const Model>(scenarioModel(*study.model, name));
        study.scenarios.push_back({name, own, name == drawnScenario(*study.model) ? facts : Facts(compile(*own))});
    }
    const auto end = [&](const char* which, const std::string& text) {
        return within(format("{} {}", which, inQuotes(text)),
                      [&] { return evaluate(text, problem.parameters).number; });
    };
    if (!plan.horizon.empty()) {
        runs.finite = {pointsInTheWindow,
                       plan.passes.empty() ? std::nullopt : std::optional(toDouble(end("level", plan.passes)))};
        runs.run.time = within(format("horizon {}", inQuotes(plan.horizon)),
                               [&] { return evaluateDuration(plan.horizon, problem.unit, problem.parameters).number; });
        runs.run.steps.reset();
        runs.run.warmUp = 0;
        runs.precision.reset();
        runs.exactWhereCheap = false;
    }
    if (!plan.ranges.empty()) study.sweep.emplace();
    for (const StudyPlan::Range& range : plan.ranges)
        study.sweep->axes.push_back(
            {range.name, {end("from", range.from), end("to", range.to)}, range.points, range.logarithmic});
    study.view = plan.view;
    study.curves = true;
    return study;
}

Study oneRunOf(std::shared_ptr<const Model> model, const Facts& facts, const RunChoice& choice, std::int64_t steps) {
    Study study(std::move(model), facts);
    study.oneRun = true;
    study.runs.run = settingsOf(choice, facts.problem());
    study.runs.run.steps = steps;
    study.runs.run.warmUp = std::min<Rational>(study.runs.run.warmUp, static_cast<long>(steps / 2));
    return study;
}

} // namespace hm

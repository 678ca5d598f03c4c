#include "app/cli/console.h"
#include "engine/analysis/losses.h"
#include "engine/experiments/experiment_report.h"
#include "engine/figures/queue_figures.h"
#include "engine/figures/study_figures.h"
#include "engine/formats/answers.h"
#include "engine/formats/atomic_file.h"
#include "engine/formats/files.h"
#include "engine/formats/sweep_table.h"
#include "engine/formats/trace.h"
#include "engine/policies/registry.h"

#include <csignal>

namespace hm::cli {
namespace {

constexpr std::uint64_t mostSteps = 1000000000000000000;

std::atomic<bool> interrupted = false;

RunSettings runSettings(const Console& console) {
    const Arguments& arguments = console.arguments;
    RunSettings settings{.seed = console.whole("--seed", arguments.seed, 0, std::numeric_limits<std::uint64_t>::max()),
                         .warmUp = console.number("--warm-up", arguments.warmUp),
                         .irregular = arguments.irregular,
                         .memoryCap = console.whole("--memory-cap", arguments.memoryCap, 1, 1 << 20) << 20};
    settings.replay = console.replay;
    if (!arguments.policy.empty()) settings.policy = arguments.policy;
    settings.options = console.options();
    settings.waits = arguments.waits || !arguments.within.empty() || arguments.plotKind == "waits";
    if (!arguments.time.empty())
        settings.time = console.number("--time", arguments.time);
    else if (!console.replay || !arguments.steps.empty())
        settings.steps = arguments.steps.empty() ? 100000 : console.whole("--steps", arguments.steps, 0, mostSteps);
    if (!arguments.review.empty()) settings.review = console.number("--review", arguments.review);
    return settings;
}

Experiment experimentOf(Console& console) {
    const Arguments& arguments = console.arguments;
    const int usual = console.replay ? 1 : 5;
    Experiment experiment{runSettings(console),
                          {},
                          arguments.replications.empty()
                              ? usual
                              : static_cast<int>(console.whole("--replications", arguments.replications, 1, 1000000)),
                          static_cast<int>(console.whole("--threads", arguments.threads, 0, 1024)),
                          console.precision(),
                          arguments.review};
    Strings wanted;
    for (const std::string& name : arguments.policies)
        std::ranges::copy(name == "usual" ? usualPolicies(console.problem) : Strings{name}, std::back_inserter(wanted));
    if (wanted.empty() || !arguments.policy.empty()) wanted.insert(wanted.begin(), experiment.run.policy);
    for (const std::string& policy : wanted)
        if (std::ranges::count(experiment.policies, policy) == 0) experiment.policies.push_back(policy);
    if (arguments.policy.empty()) experiment.run.policy = experiment.policies[0];
    for (const std::string& sentence : optionsWithheld(experiment)) console.warn(sentence);
    return experiment;
}

std::unique_ptr<Trace> openTrace(const Console& console, Strings leading = {}) {
    if (console.arguments.trace.empty()) return nullptr;
    const auto every =
        static_cast<std::int64_t>(console.whole("--trace-every", console.arguments.traceEvery, 1, mostSteps));
    return std::make_unique<Trace>(console.arguments.trace, console.problem, every, std::move(leading));
}

/// An experiment's trace is of the first replication of each policy, which is run again for it.
void traceAgain(Trace& trace, const Problem& problem, const Experiment& experiment, const Outcome& outcome,
                const Strings& leading) {
    RunSettings settings = settingsFor(experiment, outcome.policy);
    settings.lengthen(outcome.lengthened);
    settings.setReview(experiment.review, problem);
    Simulation simulation(problem, settings);
    trace.startRun(leading);
    if (!interrupted) trace.follow(simulation, {});
}

/// Makes ever longer runs on the same seed. Returns the last, which is precise enough if any would be.
Simulation runToPrecision(Console& console, RunSettings settings, double precision) {
    for (int lengthened = 1;;) {
        Simulation simulation(console.problem, settings);
        simulation.finish(
            {}, [&](double share) { console.progress(format("{} times as long: {:.0f} %", lengthened, 100 * share)); });
        const RunResult result = simulation.result();
        const std::string missed = precisionMissed(precision, result.meanTotalQueue, result.settling);
        const int times =
            missed.empty() ? 1 : lengtheningFor(precision, result.meanTotalQueue, result.settling, lengthened);
        if (times == 1) {
            if (!missed.empty()) console.warn(missed);
            return simulation;
        }
        settings.lengthen(times);
        lengthened *= times;
    }
}

std::optional<double> servingTime(const Console& console) {
    if (console.arguments.within.empty()) return std::nullopt;
    const Rational time = console.number("--within", console.arguments.within);
    if (time < 0) throw InputError("--within cannot be negative");
    return toDouble(time);
}

Figure runFigure(const Console& console, const RunView& run) {
    const std::string& kind = console.arguments.plotKind;
    if (kind == "path") return pathFigure(console.model, run, 0, 1);
    if (kind == "waits") return waitsFigure(console.model, run, servingTime(console));
    if (kind == "stacked" || kind == "heat")
        return queueFigure(console.model, run, {.view = kind == "heat" ? QueueView::HeatMap : QueueView::Stacked});
    const Verdict verdict = decide(withOutlets(console.problem));
    if (kind == "rates") return matchingRateFigure(console.model, run, &verdict, matchingRangesOf(console.problem));
    const Stationary stationary = solveIfCheap(console.problem, run.settings);
    const Stationary::Answer* exact = stationary.exact();
    if (kind == "distribution" || kind == "tail")
        return distributionFigure(console.model, run, kind == "tail", kind == "tail", exact);
    return queueFigure(console.model, run,
                       {.view = kind == "multiples" ? QueueView::Multiples : QueueView::Lines,
                        .growthRate = predictedSlope(verdict),
                        .exactMean = exact ? std::optional(exact->meanTotalQueue()) : std::nullopt});
}

/// Runs an experiment so that an interrupt keeps what is finished.
template <class Row, class Work>
std::vector<Row> interruptibly(Console& console, const Work& work) {
    std::stop_source stop;
    for (const int signal : {SIGINT, SIGTERM})
        std::signal(signal, [](int again) {
            interrupted = true;
            std::signal(again, SIG_DFL);
        });
    return work(stop.get_token(), [&](double share, const std::vector<Row>&) {
        console.progress(share);
        if (interrupted) stop.request_stop();
    });
}

void failIfInterrupted() {
    if (interrupted) throw std::runtime_error("interrupted: the answer holds only what was finished");
}

Sweep sweepOf(const Console& console) {
    const auto [name, range] = Console::assignment("--vary", console.arguments.vary);
    const Strings parts = split(range, ':');
    if (parts.size() != 3)
        throw InputError(format("--vary needs NAME=FROM:TO:COUNT, not {}", inQuotes(console.arguments.vary)));
    const Strings shard = split(console.arguments.shard, '/');
    if (shard.size() != 2) throw InputError(format("--shard needs I/N, not {}", inQuotes(console.arguments.shard)));
    const std::uint64_t shards = console.whole("the N of --shard", shard[1], 1, 1000000);
    return {Factor::named(console.model, name),
            {console.number("--vary", parts[0]), console.number("--vary", parts[1])},
            static_cast<int>(console.whole("the COUNT of --vary", parts[2], 1, 1000000)),
            static_cast<int>(console.whole("the I of --shard", shard[0], 1, shards)),
            static_cast<int>(shards)};
}

} // namespace

void simulate(Console& console) {
    console.load();
    const auto size = console.plotSize();
    if (size && console.arguments.plotKind == "path" && console.problem.classes() < 2)
        throw InputError("--plot-kind path needs two classes");
    const auto precision = console.precision();
    const auto within = servingTime(console);
    const auto trace = openTrace(console);
    Simulation simulation = precision ? runToPrecision(console, runSettings(console), *precision)
                                      : Simulation(console.problem, runSettings(console));
    if (precision && (size || trace)) simulation = Simulation(console.problem, simulation.settings());
    const auto progress = [&](double share) { console.progress(share); };
    if (size || trace) {
        const RunView run =
            watchRun(simulation, {}, progress, trace ? trace->observerOf(simulation) : Simulation::Observer());
        if (trace) trace->commit();
        if (size) console.savePlot(runFigure(console, run), *size);
    } else {
        simulation.finish({}, progress);
    }
    const RunResult result = simulation.result();
    for (const std::string& remark : {result.stopped, result.caveat})
        if (!remark.empty()) console.warn(remark);
    console.answer(runAnswer(console.problem, result, within), toText(runReport(console.problem, result, within)));
}

void compare(Console& console) {
    console.load();
    const auto size = console.plotSize();
    const Experiment experiment = experimentOf(console);
    const auto trace = openTrace(console, {"policy"});
    if (experiment.policies.size() == 1)
        console.warn("There is only one policy to rank. Name more with --policies P,Q, or take --policies usual.");
    const auto outcomes = interruptibly<Outcome>(console, [&](const Stop& stop, const Progress<Outcome>& progress) {
        return comparePolicies(console.problem, experiment, stop, progress);
    });
    if (trace) {
        for (const Outcome& outcome : outcomes)
            traceAgain(*trace, console.problem, experiment, outcome, {outcome.policy});
        trace->commit();
    }
    const auto optimum = interrupted ? std::nullopt : cheapOptimum(console.problem, experiment.run);
    if (size) console.savePlot(comparisonFigure(console.model, experiment, outcomes, optimum), *size);
    console.answer(comparisonAnswer(console.problem, experiment, outcomes, optimum),
                   toText({comparisonSection(outcomes, !isZero(console.problem.rewards), optimum)}));
    failIfInterrupted();
}

void sweep(Console& console) {
    console.load();
    const Model& model = console.model;
    const auto size = console.plotSize();
    const Experiment experiment = experimentOf(console);
    const Sweep plan = sweepOf(console);
    const auto trace = openTrace(console, {"point", "policy"});
    const auto table = console.arguments.out.empty() ? nullptr : std::make_unique<AtomicFile>(console.arguments.out);
    const auto rows = interruptibly<SweepRow>(console, [&](const Stop& stop, const Progress<SweepRow>& progress) {
        return runSweep(model, plan, experiment, stop, progress);
    });
    if (table) {
        table->write(sweepTable(model, plan, experiment, rows));
        table->commit();
    }
    if (trace) {
        for (const SweepRow& row : rows)
            if (row.outcome.replications > 0)
                traceAgain(*trace, plan.factor.problemAt(model, row.value), experiment, row.outcome,
                           {std::to_string(row.point), row.outcome.policy});
        trace->commit();
    }
    const SolvableStretches solvable = boundariesOf(model, plan);
    if (size)
        console.savePlot(sweepFigure(model, plan, experiment, rows, solvable,
                                     interrupted ? std::vector<ExactCurve>() : exactCurves(model, plan, experiment)),
                         *size);
    console.answer(Json::object({{"name", plan.factor.label(model)},
                                 {"seed", experiment.run.seed},
                                 {"rows", Json::arrayOf(rows, sweepRowAnswer)},
                                 {"boundaries", Json::arrayOf(solvable.boundaries,
                                                              [](const Rational& value) { return value.get_str(); })},
                                 {"boundaries_exact", solvable.exact}}),
                   toText({sweepSection(plan.factor.label(model), rows, solvable)}));
    failIfInterrupted();
}

void merge(Console& console) {
    std::vector<NamedText> shards;
    for (const std::string& path : console.arguments.tables) shards.push_back({path, readNamedFile(path)});
    const std::string table = mergeSweeps(shards);
    const std::string& out = console.arguments.out;
    if (!out.empty()) writeFile(out, table);
    console.answer(Json::object({{"table", table}}), out.empty() ? table : format("Wrote {}.\n", out));
}

} // namespace hm::cli

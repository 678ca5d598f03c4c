#include "app/commands/console.h"
#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/formats/scenarios.h"
#include "engine/presentation/answers/answers.h"
#include "engine/presentation/answers/reports.h"
#include "engine/presentation/answers/sweep_table.h"
#include "engine/presentation/figures/study_figures.h"

namespace hm::commands {
namespace {

constexpr std::uint64_t mostSteps = 1000000000000000000;

bool needsWaits(const std::string& plotKind) {
    return plotKind == "waits" || plotKind.starts_with("period-");
}

std::optional<double> servingTime(const Console& console) {
    if (console.arguments.within.empty()) return std::nullopt;
    const Rational time = console.number("within", console.arguments.within);
    if (time < 0) throw InputError(console.spelt("within") + " cannot be negative");
    return toDouble(time);
}

/// The file's options go to each policy that means the same by them, unless a flag gives that option.
void choosePolicies(const Console& console, Experiment& runs) {
    if (!console.arguments.policy.empty() || console.arguments.policies.empty()) runs.policies = {runs.run.policy};
    const RunChoice& saved = console.model.run;
    for (const std::string& name : console.arguments.policies)
        for (const std::string& each : name == "usual" ? usualPolicies(console.problem) : Strings{name})
            runs.policies.push_back(console.policyCalled(each == "saved" ? policyOf(saved, console.problem) : each));
    runs.run.policy = runs.policies[0];
    const Options given = runs.run.options = console.optionsGiven();
    for (const PolicyChoice& policy : runs.policies)
        for (const auto& [key, value] : optionsFor(policy, saved))
            if (const std::string name = OptionKey(key).name; !given.contains(name))
                runs.run.options.emplace(runs.policies.size() == 1 ? key : format("{}.{}", policy.name, name), value);
}

/// The file's warm-up is in steps, where that of a run for a time is a time.
void chooseWarmUp(const Console& console, RunSettings& run) {
    const Arguments& arguments = console.arguments;
    const Rational saved = std::exchange(run.warmUp, 0);
    if (!arguments.warmUp.empty()) run.warmUp = console.number("warm-up", arguments.warmUp);
    if (!arguments.warmUp.empty() || arguments.finite || saved == 0) return;
    run.warmUp = run.time ? roundToDigits(saved * Rational(meanStepLength(console.problem, run)), 6) : saved;
    if ((run.time && run.warmUp >= *run.time) || (run.steps && run.warmUp >= static_cast<long>(*run.steps)))
        throw InputError(
            format("the run is no longer than the warm-up in the model's file, {} steps. Lengthen it, or give {}",
                   saved.get_str(), console.spelt("warm-up")));
}

/// What the flags and the model's file say. The engine has the defaults.
Study studyOf(Console& console) {
    const Arguments& arguments = console.arguments;
    Study study(std::make_shared<const Model>(console.model), console.problem);
    RunSettings& run = study.runs.run;
    const RunChoice choice = console.runChoice();
    run = console.runSettings(choice);
    if (!arguments.time.empty())
        run.time = console.number("time", arguments.time);
    else if (!arguments.steps.empty())
        run.steps = console.whole("steps", arguments.steps, 0, mostSteps);
    run.waits = arguments.waits || !arguments.within.empty() || needsWaits(arguments.plotKind);
    run.memoryCap = console.whole("memory-cap", arguments.memoryCap, 1, 1 << 20) << 20;
    run.replay = console.replay;
    chooseWarmUp(console, run);
    choosePolicies(console, study.runs);
    if (!arguments.replications.empty())
        study.runs.replications = static_cast<int>(console.whole("replications", arguments.replications, 1, 1000000));
    study.runs.threads = static_cast<int>(console.whole("threads", arguments.threads, 0, 1024));
    study.runs.precision = console.precision();
    study.runs.review = console.problem.continuous ? choice.review : arguments.review;
    study.servedWithin = servingTime(console);
    study.history = study.curves = !arguments.plot.empty() || console.plotsLater;
    study.runs.exactWhereCheap = arguments.exact;
    if (arguments.finite)
        study.runs.finite = {static_cast<int>(console.whole("points", arguments.points, 1, 1000)),
                             arguments.passes.empty()
                                 ? std::nullopt
                                 : std::optional(toDouble(console.number("passes", arguments.passes)))};
    study.view = {arguments.measure, arguments.xMeasure};
    study.tracePath = arguments.trace;
    study.keepsTraces = console.keepsTraces;
    if (!arguments.trace.empty() || study.keepsTraces)
        study.traceEvery = static_cast<std::int64_t>(console.whole("trace-every", arguments.traceEvery, 1, mostSteps));
    return study;
}

/// A run that kept no history is made again, which its seed allows.
Figure figureOf(const StudyResult& result, const std::string& kind, const StudyView& view, const Stop& stop) {
    Study study = result.study;
    if (!study.oneRun) {
        if (!view.measure.empty()) study.view.measure = view.measure;
        if (!view.against.empty()) study.view.against = view.against;
        checkStudy(study);
        return studyFigure(result, study.view);
    }
    if (kind == "path" && study.facts.problem().classes() < 2) throw InputError("a path needs two classes");
    if (result.run && (!needsWaits(kind) || study.runs.run.waits)) return studyFigure(result, kind);
    study.history = true;
    study.runs.run.waits = study.runs.run.waits || needsWaits(kind);
    study.tracePath.clear();
    study.keepsTraces = false;
    return studyFigure(runStudy(study, stop), kind);
}

/// With several runs, an interrupt keeps those that are finished.
void runAndAnswer(Console& console, const Study& study) {
    console.checkPlot();
    const bool tabled = study.sweep && !console.arguments.out.empty();
    const auto table = tabled ? std::make_unique<AtomicFile>(console.arguments.out) : nullptr;
    if (!study.oneRun) console.expectPartialAnswer();
    const auto result = std::make_shared<StudyResult>(
        runStudy(study, console.stop(), [&](double share, const StudyResult&) { console.progress(share); }));
    console.warn(result->diagnostics);
    console.traces = std::move(result->traces);
    if (study.sweep) console.makeTable = [result] { return sweepTable(*result); };
    if (table) {
        table->write(console.makeTable());
        table->commit();
    }
    console.offerPlot([result, usual = console.arguments.plotKind](const PlotRequest& request, const Stop& stop) {
        return figureOf(*result, request.kind.empty() ? usual : request.kind, request.view, stop);
    });
    console.answer(studyAnswer(*result), studyReport(*result));
}

Sweep sweepOf(const Console& console) {
    if (console.arguments.vary.empty()) throw InputError(console.spelt("vary") + " names nothing to vary");
    const Strings& shard = console.arguments.shard;
    if (shard.size() != 2)
        throw InputError(format("{} needs I/N, not {}", console.spelt("shard"), inQuotes(join(shard, "/"))));
    const std::uint64_t shards = console.whole("shard", shard[1], 1, 1000000, "the second number");
    Sweep sweep{{},
                static_cast<int>(console.whole("shard", shard[0], 1, shards, "the first number")),
                static_cast<int>(shards)};
    for (const auto& [name, parts] : console.arguments.vary)
        sweep.axes.push_back({name,
                              {console.number("vary", parts[0]), console.number("vary", parts[1])},
                              static_cast<int>(console.whole("vary", parts[2], 1, 1000000, "the count")),
                              parts.size() == 4});
    return sweep;
}

/// The model of --against, and then MODEL.
std::vector<Variant> scenariosOf(Console& console, const Study& study) {
    const std::string& other = console.arguments.against;
    const bool kept = findByName(console.model.scenarios, other) != nullptr;
    const Loaded loaded = kept ? Loaded{scenarioModel(console.model, other)} : console.open(other);
    console.sayHowRead(loaded.reading);
    for (const Warning& warning : loaded.warnings) console.warn(format("{}: {}", other, warning.message()));
    const auto shortName = [](const std::string& path) { return path.substr(path.find_last_of("/\\") + 1); };
    const std::string before = kept ? other : shortName(other);
    std::string own = kept ? drawnScenario(console.model) : shortName(console.arguments.model);
    if (own == before) own += ", changed";
    return {{before, std::make_shared<const Model>(loaded.model), compile(loaded.model)},
            {own, study.model, study.facts}};
}

} // namespace

void simulate(Console& console) {
    console.load();
    Study study = studyOf(console);
    study.oneRun = true;
    if (study.history && console.arguments.plotKind == "path" && console.problem.classes() < 2)
        throw InputError(console.spelt("plot-kind", "path") + " needs two classes");
    if (study.history && console.arguments.plotKind == "prices" && study.runs.run.policy != "prices")
        throw InputError(
            format("{} needs {}", console.spelt("plot-kind", "prices"), console.spelt("policy", "prices")));
    runAndAnswer(console, study);
}

void compare(Console& console) {
    console.load();
    Study study = studyOf(console);
    if (!console.arguments.against.empty()) study.scenarios = scenariosOf(console, study);
    runAndAnswer(console, study);
}

void sweep(Console& console) {
    console.load();
    Study study = studyOf(console);
    study.sweep = sweepOf(console);
    runAndAnswer(console, study);
}

void report(Console& console) {
    const std::string& out = console.arguments.out;
    console.load();
    AtomicFile file(out);
    file.write(console.reportBytes(console.model));
    file.commit();
    console.answer(Json::object({{"output", out}}), {}, format("Wrote {}.\n", out));
}

void merge(Console& console) {
    std::vector<NamedText> shards;
    for (const std::string& path : console.arguments.tables)
        shards.push_back(
            {path, console.givenTables.contains(path) ? console.givenTables.at(path) : readNamedFile(path)});
    const std::string table = mergeSweeps(shards);
    const std::string& out = console.arguments.out;
    if (!out.empty()) writeFile(out, table);
    console.answer(Json::object({{"table", table}}), {}, out.empty() ? table : format("Wrote {}.\n", out));
}

} // namespace hm::commands

#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/policies/registry.h"
#include "engine/presentation/answers/answers.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"

#include <QCryptographicHash>
#include <QDir>

using namespace hm;
using namespace hm::testing;

namespace {

constexpr std::array policiesWithNoTable{
    "maxweight", "maxweight-reassign", "randomised",  "virtual-queue",  "projection",      "longest", "fcfm",
    "priority",  "random-edge",        "random-item", "epsilon-filter", "constant-regret", "planner"};

/// The mean total queue, and a digest of all else that the run did.
std::string recordOf(const Problem& problem, const RunSettings& settings, bool interfere = false) {
    try {
        Simulation simulation(problem, settings);
        if (interfere) {
            simulation.advance(700);
            simulation.inject(0, 7);
            Problem busier = problem;
            busier.streams[0].rate *= Rational(11, 10);
            for (const auto& [v, size] : problem.streams[0].items)
                busier.rates[v] += problem.streams[0].rate * size.mean / 10;
            simulation.retune(busier);
        }
        simulation.finish();
        const Json answer = runAnswer(performanceOf(problem, simulation.result()), 1);
        QCryptographicHash digest(QCryptographicHash::Sha256);
        for (const char* key : {"steps", "time", "measured_time", "arrived", "matchings", "final_queue", "mean_queue",
                                "max_queue", "mean_wait", "reward", "queue_distribution", "total_queue_distribution"})
            digest.addData(QByteArray::fromStdString(answer.find(key)->dump()));
        if (problem.leaky() || settings.waits)
            for (const char* key : {"lost", "loss_rates", "mean_cost", "loss_cost", "wait_quantiles", "measured_wait"})
                if (const Json* value = answer.find(key)) digest.addData(QByteArray::fromStdString(value->dump()));
        return format("{} {}", rounded(simulation.result().meanTotalQueue.mean),
                      digest.result().toHex().left(8).toStdString());
    } catch (const InputError&) {
        return "refused";
    }
}

/// A line for each model and policy, with a record for each way of running it.
Strings plainRecords() {
    Strings lines;
    for (const char* folder : {"", "lines/"})
        for (const QFileInfo& file :
             QDir(casePath(folder).c_str()).entryInfoList({"*.hmatch"}, QDir::Files, QDir::Name)) {
            const std::string name = folder + file.completeBaseName().toStdString();
            if (name == "lines/endless-search" || name == "lines/crash-decimals") continue; // slow to set up
            const Problem problem = caseProblem(name);
            for (const char* policy : policiesWithNoTable) {
                Strings records{recordOf(problem, {.policy = policy, .steps = 2000}),
                                recordOf(problem, {.policy = policy, .seed = 2, .steps = 1500, .warmUp = 500}, true)};
                if (problem.continuous)
                    for (const bool irregular : {false, true})
                        records.push_back(recordOf(problem, {.policy = policy,
                                                             .time = Rational(201, 2),
                                                             .warmUp = Rational(41, 4),
                                                             .review = Rational(3, 4),
                                                             .irregular = irregular}));
                if (name == "rewards")
                    for (const Options& options :
                         {Options{{"beta", "0.5"}}, Options{{"filter", "3"}}, Options{{"lookahead", "2"}},
                          Options{{"rates", "lp"}}, Options{{"threshold", "1"}}})
                        records.push_back(recordOf(problem, {.policy = policy, .options = options, .time = 50}));
                lines.push_back(format("{} {}: {}", name, policy, join(records, ", ")));
            }
        }
    return lines;
}

/// Models with patience and capacity, and some without, each with and without its waits.
Strings recordsWithLosses() {
    Strings lines;
    for (const char* name : {"markets/blood-bank", "markets/deliveries", "markets/few-cars", "markets/kidney",
                             "markets/market-1", "markets/rare-loss", "markets/reserve", "markets/ride-pool",
                             "markets/short-patience", "known/kitting", "known/taxi-deadline", "known/taxi-rank",
                             "known/taxi-stand", "released/version-2", "released/every-law", "bicycles", "tablets"}) {
        const Problem problem = caseProblem(name);
        for (const char* policy : policiesWithNoTable) {
            Strings records{
                recordOf(problem, {.policy = policy, .steps = 2000}),
                recordOf(problem, {.policy = policy, .seed = 2, .steps = 1500, .warmUp = 500, .waits = true}, true)};
            if (problem.continuous)
                records.push_back(
                    recordOf(problem, {.policy = policy, .time = 60, .review = Rational(3, 4), .waits = true}));
            lines.push_back(format("{} {}: {}", name, policy, join(records, ", ")));
        }
    }
    return lines;
}

/// With a table that is cut short, and for the smaller models with the usual one.
Strings recordsOfOptimal() {
    Strings lines;
    const auto add = [&](const char* name, const Options& options) {
        const RunSettings settings{.policy = "optimal", .options = options, .steps = 20000};
        lines.push_back(
            format("{} {}: {}", name, options.empty() ? "usual" : "short", recordOf(caseProblem(name), settings)));
    };
    for (const char* name : {"triangle", "diamond", "two-stages", "bipartite-paired", "known/n-graph", "known/kitting",
                             "known/taxi-stand", "known/taxi-deadline", "known/three-kits", "lines/kanban",
                             "markets/reserve", "markets/rare-loss", "markets/market-1", "markets/small-line"})
        add(name, {});
    for (const char* name : {"triangle", "diamond", "tickets", "recycling", "rewards", "known/busy-triangle",
                             "known/braess-before", "known/three-kits", "markets/market-1", "markets/few-cars"})
        add(name, {{"states", "3000"}});
    return lines;
}

/// Models of a user's size, whose types and rates come from many linear programs.
Strings recordsOfLines() {
    Strings lines;
    for (int k = 1; k <= 16; ++k) {
        const Problem problem = caseProblem(format("released/lines/{}", k));
        Strings records;
        for (const char* policy : {"maxweight", "randomised", "virtual-queue", "planner"})
            records.push_back(recordOf(problem, {.policy = policy, .steps = 2000}));
        lines.push_back(format("line {}: {}", k, join(records, ", ")));
    }
    return lines;
}

/// The two ways in which the build for Windows differs, by how a record starts. See docs/installing.md.
bool mayDifferHere(const std::string& record) {
    Strings starts;
    if (HYPERMATCH_NORMALIZ == 0)
        for (const char* model : {"two-stages", "lines/returned-cards", "lines/too-many-spokes"})
            for (const char* policy : {"maxweight", "randomised"}) starts.push_back(format("{} {}", model, policy));
    if (QSysInfo::productType() == "windows") // these draw from a gamma law
        starts.insert(starts.end(), {"lines/bought-parts ", "markets/ride-pool ", "released/every-law ",
                                     "line 2:", "line 11:", "line 13:", "line 15:"});
    return std::ranges::any_of(starts, [&](const std::string& start) { return record.starts_with(start); });
}

} // namespace

/// A seed keeps its run. These records are the program's own: they show that nothing has changed, and not that it is
/// right. Set HYPERMATCH_RECORD to write them again, which only a corrected wrong result may call for.
class RecordedRunsTest : public QObject {
    Q_OBJECT

    static void compareWith(const std::string& file, const Strings& found) {
        const std::string path = casePath("released/runs/" + file);
        if (qEnvironmentVariableIsSet("HYPERMATCH_RECORD")) writeFile(path, join(found, "\n") + "\n");
        const Strings recorded = split(trimmed(readFile(path)), '\n');
        QCOMPARE(found.size(), recorded.size());
        Strings changed;
        for (int k = 0; k < count(found); ++k)
            if (found[k] != recorded[k] && !mayDifferHere(recorded[k]))
                changed.push_back(format("\nwas {}\nnow {}", recorded[k], found[k]));
        QVERIFY2(changed.empty(), format("{} changed:{}", changed.size(), join(changed, "")).c_str());
    }

private slots:
    void plainRuns() { compareWith("plain.txt", plainRecords()); }
    void runsWithLossesAndWaits() { compareWith("losses.txt", recordsWithLosses()); }
    void runsOfOptimal() { compareWith("optimal.txt", recordsOfOptimal()); }
    void runsOnGeneratedLines() { compareWith("lines.txt", recordsOfLines()); }
};

const Suite<RecordedRunsTest> recordedRunsSuite("recorded_runs_test");
#include "recorded_runs_test.moc"

#include "engine/formats/answers.h"
#include "engine/formats/atomic_file.h"
#include "engine/formats/files.h"
#include "engine/policies/registry.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"

#include <QCryptographicHash>
#include <QDir>

using namespace hm;
using namespace hm::testing;

namespace {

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
        const Json answer = runAnswer(problem, simulation.result());
        QCryptographicHash digest(QCryptographicHash::Sha256);
        for (const char* key : {"steps", "time", "measured_time", "arrived", "matchings", "final_queue", "mean_queue",
                                "max_queue", "mean_wait", "reward", "queue_distribution", "total_queue_distribution"})
            digest.addData(QByteArray::fromStdString(answer.find(key)->dump()));
        return format("{} {}", rounded(simulation.result().meanTotalQueue.mean),
                      digest.result().toHex().left(8).toStdString());
    } catch (const InputError&) {
        return "refused";
    }
}

/// A line for each model and policy, with a record for each way of running it.
Strings allRecords() {
    Strings lines;
    for (const char* folder : {"", "lines/"})
        for (const QFileInfo& file :
             QDir(casePath(folder).c_str()).entryInfoList({"*.hmatch"}, QDir::Files, QDir::Name)) {
            const std::string name = folder + file.completeBaseName().toStdString();
            if (name == "lines/endless-search" || name == "lines/crash-decimals") continue; // slow to set up
            const Problem problem = caseProblem(name);
            for (const char* policy :
                 {"maxweight", "maxweight-reassign", "randomised", "virtual-queue", "projection", "longest", "fcfm",
                  "priority", "random-edge", "random-item", "epsilon-filter", "constant-regret", "planner"}) {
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

} // namespace

/// A seed keeps its run. These records are the program's own: they show that nothing has changed, and not that it is
/// right. Set HYPERMATCH_RECORD to write them again, which only a corrected wrong result may call for.
class RecordedRunsTest : public QObject {
    Q_OBJECT

private slots:
    void seedsKeepTheirRuns() {
        const std::string path = casePath("recorded-runs.txt");
        const Strings found = allRecords();
        if (qEnvironmentVariableIsSet("HYPERMATCH_RECORD")) writeFile(path, join(found, "\n") + "\n");
        const Strings recorded = split(trimmed(readFile(path)), '\n');
        QCOMPARE(found.size(), recorded.size());
        for (int k = 0; k < count(found); ++k) QCOMPARE(found[k], recorded[k]);
    }
};

const Suite<RecordedRunsTest> recordedRunsSuite("recorded_runs_test");
#include "recorded_runs_test.moc"

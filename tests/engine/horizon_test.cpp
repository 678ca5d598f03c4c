#include "engine/presentation/answers/answers.h"
#include "engine/presentation/answers/figure_table.h"
#include "engine/presentation/answers/sweep_table.h"
#include "engine/presentation/figures/study_figures.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

/// The difference of the two queues is a fair random walk, so the model is critical.
Problem fairWalk() {
    return matrixProblem({{1}, {1}}, {1, 1});
}

/// Of such a walk after so many steps: its mean distance from 0, and the chance that it has passed the level.
std::pair<double, double> walkAfter(int steps, int level) {
    std::map<std::pair<int, bool>, double> chances{{{0, false}, 1}};
    for (int step = 0; step < steps; ++step) {
        std::map<std::pair<int, bool>, double> next;
        for (const auto& [state, chance] : chances)
            for (const int place : {state.first + 1, state.first - 1})
                next[{place, state.second || std::abs(place) > level}] += chance / 2;
        chances = std::move(next);
    }
    std::pair<double, double> answer;
    for (const auto& [state, chance] : chances) {
        answer.first += chance * std::abs(state.first);
        answer.second += state.second ? chance : 0;
    }
    return answer;
}

Experiment untilStep(std::int64_t steps, int replications, FiniteHorizon horizon) {
    return {.run = {.steps = steps}, .policies = {"longest"}, .replications = replications, .finite = horizon};
}

} // namespace

class HorizonTest : public QObject {
    Q_OBJECT

private slots:
    void intervalsHoldTheTruthOnACriticalModel() {
        const auto [distance, passed] = walkAfter(100, 15);
        const Problem problem = fairWalk();
        std::array<int, 3> covered{};
        for (std::uint64_t trial = 0; trial < 200; ++trial) {
            Experiment experiment = untilStep(100, 50, {2, 15});
            experiment.run.seed = 50 * trial;
            const Performance performance = comparePolicies(problem, experiment)[0];
            const auto holds = [](const Estimate& estimate, double truth) {
                return std::abs(estimate.mean - truth) <= estimate.margin.value_or(0) ? 1 : 0;
            };
            static const double halfWay = walkAfter(50, 15).first;
            covered[0] += holds(performance.total("total_queue"), distance);
            covered[1] += holds(performance.total("chance_of_passing"), passed);
            covered[2] += holds(findByName(performance.overTime.curves, "total_queue")->means[0], halfWay);
            QCOMPARE(performance.steps, 100);
            QCOMPARE(performance.overTime.times, (std::vector{25.0, 50.0}));
        }
        for (const int times : covered) QVERIFY2(times >= 180 && times < 200, std::to_string(times).c_str());
    }

    void theEndIsTheMeanOfSingleRuns() {
        const Problem problem = caseProblem("markets/market-2");
        const Performance performance = comparePolicies(
            problem, {.run = {.time = 30}, .policies = {"fcfm"}, .replications = 8, .finite = FiniteHorizon{3}})[0];
        for (const int time : {10, 30}) {
            std::map<std::string, std::vector<double>> samples;
            for (std::uint64_t seed = 1; seed <= 8; ++seed) {
                const RunResult run = runToEnd(problem, {.policy = "fcfm", .seed = seed, .time = time});
                for (const auto& [key, value] :
                     {std::pair{"value_rate", run.reward / time - run.meanCost.mean - run.lossCost},
                      {"mean_total_queue", run.meanTotalQueue.mean},
                      {"hindsight_regret", regretsOf(problem, run).hindsight.value_or(-1)},
                      {"lost", totalOf(run.lost)},
                      {"total_queue", totalOf(run.finalQueue)}})
                    samples[key].push_back(value);
            }
            for (const auto& [key, values] : samples) {
                const Estimate found = findByName(performance.overTime.curves, key)->means[time / 10 - 1];
                VERIFY_NEAR(found.mean, estimateMean(values).mean, 1e-9);
                VERIFY_NEAR(found.margin.value_or(0), estimateMean(values).margin.value_or(0), 1e-9);
            }
        }
    }

    void anUnknownMarginIsNeverZero() {
        const StudyResult one = studied(fairWalk(), untilStep(10, 1, {2, 3}));
        const std::string json = studyAnswer(one).dump();
        QVERIFY2(json.find("\"total_queue_margin\": [null, null]") != std::string::npos, json.c_str());
        const std::string table = figureTable(studyFigure(one, StudyView{"mean_delay", "mean_total_queue"}));
        QCOMPARE(split(split(table, '\n')[1], ',')[3], std::string());
        const Performance never = comparePolicies(fairWalk(), untilStep(10, 100, {1, 50}))[0];
        QVERIFY(!never.total("loss_rate").margin);
        // The event may still have a chance of 3 in 100.
        QVERIFY(never.total("chance_of_passing").mean == 0 && never.total("chance_of_passing").margin > 0.03);
    }

    void threadsAndShardsChangeNoNumber() {
        const Model model = loadModel("example:rush-hour").model;
        Experiment experiment{.run = {.time = 12},
                              .policies = {"longest", "planner"},
                              .replications = 30,
                              .threads = 1,
                              .finite = FiniteHorizon{4, 40}};
        Sweep sweep{{{"rush", {1, 5}, 5}}};
        const StudyResult whole = swept(model, sweep, experiment);
        experiment.threads = 5;
        QVERIFY(swept(model, sweep, experiment).rows == whole.rows);
        std::vector<NamedText> shards;
        for (sweep.shards = 2, sweep.shard = 1; sweep.shard <= 2; ++sweep.shard)
            shards.push_back({"part", sweepTable(swept(model, sweep, experiment))});
        QCOMPARE(mergeSweeps(shards), sweepTable(whole));
    }

    void scenariosAreComparedOnTheSameSeeds() {
        Study study(impatientRush());
        Model stocked = impatientRush();
        stocked.classes[0].initial = Number{"100"};
        study.scenarios = {{"empty", study.model, study.facts},
                           {"stocked", std::make_shared<const Model>(stocked), compile(stocked)}};
        study.runs = {.run = {.time = 1}, .policies = {"longest"}, .replications = 400, .finite = FiniteHorizon{1}};
        const Estimate change = runStudy(study).performances[0].change("total_queue").value_or(Estimate());
        VERIFY_NEAR(change.mean, 100 * std::exp(-1.0), 2 * change.margin.value_or(0));
    }

    void cancellingKeepsTheRunsThatAreFinished() {
        Study study(impatientRush());
        study.runs = {
            .run = {.time = 100}, .policies = {"longest"}, .replications = 1000000, .finite = FiniteHorizon()};
        std::stop_source stop;
        const StudyResult result = runStudy(study, stop.get_token(), [&](double share, const StudyResult&) {
            if (share > 0) stop.request_stop();
        });
        QVERIFY(result.performances.at(0).replications > 0 && result.performances[0].replications < 1000000);
    }

    void whatBelongsToTheLongRunIsRefused() {
        Experiment experiment = untilStep(100, 5, {});
        experiment.precision = 0.1;
        VERIFY_REFUSED(studied(fairWalk(), experiment), "never lengthened");
        experiment.precision.reset();
        experiment.run.warmUp = 10;
        VERIFY_REFUSED(studied(fairWalk(), experiment), "no warm-up");
        Study study(impatientRush());
        study.view.measure = "total_queue";
        VERIFY_REFUSED(runStudy(study), "only over a finite horizon");
    }
};

const Suite<HorizonTest> horizonSuite("horizon_test");
#include "horizon_test.moc"

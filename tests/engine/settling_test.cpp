#include "engine/experiments/yardsticks.h"
#include "engine/presentation/answers/reports.h"
#include "engine/presentation/answers/sweep_table.h"
#include "engine/presentation/figures/study_figures.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

RunResult resultOf(const Problem& problem, const RunSettings& settings) {
    Simulation simulation(problem, settings);
    simulation.finish();
    return simulation.result();
}

bool covers(const Estimate& estimate, double truth) {
    return std::abs(estimate.mean - truth) <= estimate.margin.value_or(0);
}

} // namespace

class SettlingTest : public QObject {
    Q_OBJECT

private slots:
    void effectiveSamplesOfAnAutoregression() { // n·(1 − ρ)/(1 + ρ)
        Random random = randomStream(1, 0);
        std::vector<double> series{0};
        while (series.size() < 100000) series.push_back(0.8 * series.back() + uniform(random) - 0.5);
        VERIFY_NEAR(effectiveSamples(series), 100000.0 / 9, 1000.0);
        QCOMPARE(effectiveSamples(std::vector<double>(50, 0.1)), 50.0);
    }

    void settledRunsCoverTheMeanAtEveryLength() {
        for (const Rational& c : {Rational(1), Rational(3, 2), Rational(9, 5)}) {
            const auto [problem, mean] = triangleAt(c);
            int settled = 0;
            for (std::int64_t steps = 250; settled < 145; steps *= 2) {
                const Simulation start(problem, {.policy = "longest", .steps = steps});
                int covered = settled = 0;
                for (std::uint64_t seed = 0; seed < 150; ++seed) {
                    Simulation run = start;
                    run.reseed(seed);
                    run.finish();
                    const RunResult result = run.result();
                    settled += result.settling.settled() ? 1 : 0;
                    covered += result.settling.settled() && covers(result.meanTotalQueue, mean) ? 1 : 0;
                }
                QVERIFY2(covered >= 0.9 * settled && steps < 1000000,
                         format("{} of {} at {} steps", covered, settled, steps).c_str());
            }
        }
    }

    /// No matching lowers 4 frame − 5 rim + spoke − 2 wheel. Arrivals give it drift −2 and variance 130, so a run gains
    /// an independent look at it in every 2 × 130 / 4 units of time. The wall that the verdict meets is a quicker one.
    void theSlowestWallDecides() {
        const Problem problem = caseProblem("bicycles");
        VERIFY_NEAR(settlingOutlook(problem).samplesByModel, 1.0 / 65, 1e-9);
    }

    void theErrorOfStartingEmptyIsAllowedFor() {
        std::vector<double> means(1000, 10);
        means[0] = 0;
        const Settling settling = settlingAfter({.rarestFirings = 1e9, .samplesByModel = 1e9}, 1, means);
        QVERIFY(settling.settled() && covers(settling.allowedFor({9.99, 1e-6}), 10));
    }

    void whatCannotSettleSaysWhy() {
        const auto advice = [](const Problem& problem) {
            return resultOf(problem, {.policy = "fcfm", .steps = 100000}).settling.advice();
        };
        QCOMPARE(advice(caseProblem("triangle")), std::string());
        QVERIFY(advice(caseProblem("triangle-critical")).find("critical") != std::string::npos);
        QVERIFY(advice(caseProblem("lines/heavy-triangle")).find("times as long") != std::string::npos);
        Model model = caseModel("triangle");
        model.sources.push_back(
            {.id = model.newId(), .rate = {"1e-5"}, .items = {{model.classes[0].id, {.fixed = {"100"}}}}});
        QVERIFY(advice(compile(model)).find("rarest source") != std::string::npos);
        model.sources.back().items[0].size = {.law = "pareto", .arguments = {{"2"}, {"3"}}};
        QVERIFY(advice(compile(model)).find("heavy a tail") != std::string::npos);
    }

    void aComparisonRunsUntilItIsPrecise() {
        const auto [problem, mean] = triangleAt(Rational(3, 2));
        int covered = 0;
        for (std::uint64_t seed = 0; seed < 200; seed += 5) {
            const Performance performance =
                comparePolicies(problem, {{.seed = seed, .steps = 100}, {"longest"}, 5, 1, 0.05})[0];
            QVERIFY(performance.note().empty() && performance.steps > 100);
            QVERIFY(performance.total("mean_total_queue").margin.value_or(1e9) <=
                    0.05 * performance.total("mean_total_queue").mean);
            covered += covers(performance.total("mean_total_queue"), mean) ? 1 : 0;
        }
        QVERIFY2(covered >= 34, qPrintable(QString::number(covered)));
        const Performance hopeless =
            comparePolicies(caseProblem("triangle-critical"), {{.steps = 100}, {"longest"}, 5, 1, 0.05})[0];
        QVERIFY(hopeless.steps == 100 && hopeless.note().find("not reached") != std::string::npos);
    }

    void aDivergingQueueIsGivenNoInterval() {
        const Model model = caseModel("candy");
        const Experiment experiment{{.steps = 100000}, {"longest"}, 3};
        const StudyResult result = swept(model, {{{"d", {2, 2}, 1}}}, experiment);
        QVERIFY(!result.rows[0].performance.total("mean_total_queue").margin);
        const std::string text = toText(studyReport(result));
        QVERIFY(text.find("(still growing)") != std::string::npos && text.find("±") == std::string::npos);
        QVERIFY(sweepTable(result).find("still growing") != std::string::npos);
        const Figure figure = studyFigure(result);
        QVERIFY(figure.series.size() == 1 && figure.series[0].style == Series::Style::Doubtful);
    }
};

const Suite<SettlingTest> settlingSuite("settling_test");
#include "settling_test.moc"

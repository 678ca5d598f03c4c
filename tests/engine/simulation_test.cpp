#include "engine/formats/examples.h"
#include "engine/model/generators.h"
#include "engine/model/source_edits.h"
#include "engine/policies/registry.h"
#include "engine/presentation/figures/queue_figures.h"
#include "engine/requests/live_run.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

Problem oneClass(const std::string& source, const std::string& edges = "") {
    return compile(modelOf(format(
        R"("time": "continuous", "classes": [{{"name": "a"}}], "hyperedges": [{}], "arrivals": [{}])", edges, source)));
}

/// The mean and variance of what arrives in a step.
std::pair<double, double> momentsOfSteps(const Problem& problem, const Rational& review) {
    constexpr int steps = 200000;
    Simulation simulation(problem, {.policy = "longest", .review = review});
    double squares = 0;
    for (int k = 0; k < steps; ++k) {
        const double before = simulation.queue(0);
        simulation.advance(1);
        squares += std::pow(simulation.queue(0) - before, 2);
    }
    const double mean = simulation.queue(0) / steps;
    return {mean, squares / steps - mean * mean};
}

} // namespace

class SimulationTest : public QObject {
    Q_OBJECT

private slots:
    void laws_data() {
        QTest::addColumn<double>("mean");
        QTest::addColumn<double>("variance");
        QTest::newRow(R"("table", "values": [0, 1, 4], "weights": [3, 2, 1])") << 1.0 << 2.0;
        QTest::newRow(R"("poisson", "mean": 2.5)") << 2.5 << 2.5;
        QTest::newRow(R"("poisson", "mean": 400)") << 400.0 << 400.0;
        QTest::newRow(R"("geometric", "mean": 4)") << 4.0 << 12.0;
        QTest::newRow(R"("binomial", "n": 10, "p": 0.3)") << 3.0 << 2.1;
        QTest::newRow(R"("uniform-int", "min": 2, "max": 6)") << 4.0 << 2.0;
        QTest::newRow(R"("uniform", "min": 4, "max": 10)") << 7.0 << 3.0;
        QTest::newRow(R"("exponential", "mean": 3)") << 3.0 << 9.0;
        QTest::newRow(R"("gamma", "mean": 2, "variance": 5)") << 2.0 << 5.0;
        QTest::newRow(R"("lognormal", "mean": 3, "variance": 2)") << 3.0 << 2.0;
        QTest::newRow(R"("pareto", "mean": 4, "alpha": 8)") << 4.0 << 1.0 / 3;
    }
    void laws() {
        QFETCH(const double, mean);
        QFETCH(const double, variance);
        const Problem problem =
            oneClass(format(R"({{"rate": 3, "items": {{"a": {{"law": {}}}}}}})", QTest::currentDataTag()));
        QCOMPARE(toDouble(problem.rates[0]), 3 * mean);
        QCOMPARE(toDouble(problem.streams[0].items[0].size.variance.value_or(0)), variance);
        const auto [measuredMean, measuredVariance] = momentsOfSteps(problem, 0);
        VERIFY_NEAR(measuredMean, mean, 0.01 * std::sqrt(variance));
        VERIFY_NEAR(measuredVariance, variance, 0.05 * variance);
    }

    void lawsAtTheirExtremes_data() {
        QTest::addColumn<double>("mean");
        QTest::addColumn<double>("variance");
        QTest::newRow(R"("binomial", "n": 1e17, "p": 2e-17)") << 2.0 << 2.0;
        QTest::newRow(R"("binomial", "n": 1e17, "p": 1e-9)") << 1e8 << 1e8;
        QTest::newRow(R"("binomial", "n": 1e15, "p": 0.25)") << 2.5e14 << 1.875e14;
        QTest::newRow(R"("binomial", "n": 1e15, "p": "1 - 3e-15")") << 1e15 - 3 << 3.0;
        QTest::newRow(R"("binomial", "n": 1e11, "p": 0.5)") << 5e10 << 2.5e10;
        QTest::newRow(R"("poisson", "mean": 1e16)") << 1e16 << 1e16;
        QTest::newRow(R"("poisson", "mean": 1e11)") << 1e11 << 1e11;
        QTest::newRow(R"("geometric", "mean": 1e16)") << 1e16 << 1e32;
        QTest::newRow(R"("uniform-int", "min": 0, "max": 12e15)") << 6e15 << 12e30;
        QTest::newRow(R"("uniform", "min": 0, "max": 12e-100)") << 6e-100 << 12e-200;
        QTest::newRow(R"("exponential", "mean": 1e-100)") << 1e-100 << 1e-200;
        QTest::newRow(R"("gamma", "mean": 2.5, "variance": 1e-20)") << 2.5 << 1e-20;
        QTest::newRow(R"("gamma", "mean": 1, "variance": 10)") << 1.0 << 10.0;
        QTest::newRow(R"("lognormal", "mean": 2.5, "variance": 1e-20)") << 2.5 << 1e-20;
        QTest::newRow(R"("pareto", "mean": 1, "alpha": 1e9)") << 1.0 << 1e-18;
    }
    void lawsAtTheirExtremes() {
        QFETCH(const double, mean);
        QFETCH(const double, variance);
        const Distribution size =
            oneClass(format(R"({{"rate": 1, "items": {{"a": {{"law": {}}}}}}})", QTest::currentDataTag()))
                .streams[0]
                .items[0]
                .size;
        const Sampler draw = samplerFor(size);
        Random random = randomStream(1, 0);
        constexpr int draws = 200000;
        double total = 0;
        double squares = 0;
        for (int k = 0; k < draws; ++k) {
            const double standard = (draw(random) - mean) / std::sqrt(variance);
            total += standard;
            squares += standard * standard;
        }
        VERIFY_NEAR(total / draws, 0.0, 0.01);
        VERIFY_NEAR(squares / draws, 1.0, 0.06);
        const std::vector<Point> shape = shapeOf(size);
        const Point peak = std::ranges::max(shape, {}, &Point::y);
        QVERIFY(std::isfinite(peak.y) && std::abs(peak.x - mean) < 2 * std::sqrt(variance));
        QVERIFY(peak.y * std::sqrt(variance) > 0.2 && peak.y * std::sqrt(variance) < 3);
    }

    void sources_data() { // over a period of 1/2, with 2 items to the unit
        QTest::addColumn<double>("variance");
        QTest::newRow(R"("kind": "batch")") << 6.0;
        QTest::newRow(R"("kind": "flow")") << 0.0;
        QTest::newRow(R"("kind": "gamma", "variance": 5)") << 10.0;
        QTest::newRow(R"("kind": "inverse-gaussian", "variance": 2)") << 4.0;
    }
    void sources() {
        QFETCH(const double, variance);
        const auto [mean, measured] = momentsOfSteps(
            oneClass(format(R"({{{}, "rate": 3, "items": {{"a": 2}}}})", QTest::currentDataTag())), Rational(1, 2));
        VERIFY_NEAR(mean, 3.0, 0.01 * std::sqrt(variance));
        VERIFY_NEAR(measured, variance, 0.05 * variance);
    }

    void sourcesFireInProportionToTheirRates() {
        const RunResult result = runToEnd(caseProblem("bicycles"), {.time = 100000});
        QCOMPARE(result.steps, 1900000);
        for (const auto& [v, rate] : {std::pair{0, 1}, {1, 4}, {2, 14}})
            VERIFY_NEAR(result.arrived[v], 1e5 * rate, 4 * std::sqrt(1e5 * rate));
    }

    void timeAveragesUnderEachReview() {
        // All that waits is taken at each review, so the mean queue is rate × E[gap²] / (2·E[gap]).
        const std::string outlet = R"({"name": "out", "weights": {"a": 1}})";
        const Problem batches = oneClass(R"({"rate": 3, "items": {"a": 1}})", outlet);
        QCOMPARE(runToEnd(batches, {.time = 1000}).meanTotalQueue.mean, 0.0);
        VERIFY_NEAR(runToEnd(batches, {.time = 200000, .review = 2}).meanTotalQueue.mean, 3.0, 0.02);
        VERIFY_NEAR(runToEnd(batches, {.time = 200000, .review = 2, .irregular = true}).meanTotalQueue.mean, 3.25,
                    0.03);
        const RunResult flow =
            runToEnd(oneClass(R"({"kind": "flow", "rate": 3, "items": {"a": 1}})", outlet), {.time = 100, .review = 2});
        QCOMPARE(flow.meanTotalQueue.mean, 3.0);
        QCOMPARE(flow.maxQueue[0], 6.0);
        QCOMPARE(flow.meanWait[0], 1.0);
        QCOMPARE(runToEnd(batches, {.time = Rational(21, 2), .review = 2}).arrived,
                 runToEnd(batches, {.time = Rational(21, 2)}).arrived);
    }

    void tenthsAreCountedExactly() {
        const RunResult result = runToEnd(caseProblem("eight-tenths"), {.steps = 8000000});
        QCOMPARE(result.matchings[0], 1e6);
        QVERIFY(result.finalQueue[0] == 0 && result.maxQueue[0] == 0.7);
        QCOMPARE(result.meanTotalQueue.mean, 0.35);
        QCOMPARE(result.distributions[0].size(), 8U);
        for (const Bar& bar : result.distributions[0]) QCOMPARE(bar.share, 0.125);
    }

    void runsStopCleanlyAtTheirCaps() {
        const std::string huge = R"({"rate": 1, "items": {"a": 1000000000000001}})";
        const RunResult queue = runToEnd(oneClass(huge + R"(, {"rate": 0, "items": {"a": 1}})"), {.steps = 100});
        QVERIFY(queue.stopped.find("cap on counts") != std::string::npos);
        QCOMPARE(static_cast<std::int64_t>(queue.finalQueue[0]), 4000000000000004);
        const RunResult matchings = runToEnd(oneClass(huge, R"({"name": "out", "weights": {"a": 1}})"), {.steps = 100});
        QVERIFY(matchings.stopped.find("cap on counts") != std::string::npos);
        QCOMPARE(static_cast<std::int64_t>(matchings.matchings[0]), 5000000000000005);
        // A fine unit makes the total of the arrivals large, and that alone is no reason to stop.
        const RunResult fine = runToEnd(
            oneClass(R"({"rate": 1, "items": {"a": 333.333333333}})", R"({"name": "out", "weights": {"a": 1}})"),
            {.steps = 100000});
        QCOMPARE(fine.matchings[0], 33333333.0);
        QCOMPARE(fine.arrived[0], 33333333.3333);
        const RunResult memory =
            runToEnd(caseProblem("triangle-overloaded"), {.policy = "fcfm", .steps = 100000000, .memoryCap = 1 << 20});
        QVERIFY(memory.stopped.find("cap on memory") != std::string::npos && memory.steps < 1000000);
    }

    void anOverloadedModelGrowsAtItsGrowthRate() {
        const RunResult result = runToEnd(caseProblem("triangle-overloaded"), {.time = 100000});
        VERIFY_NEAR(result.finalQueue[2], 1e5, 3000.0);
        QVERIFY(!result.settling.settled());
    }

    void theWarmUpIsLeftOut() {
        Problem problem = caseProblem("triangle");
        problem.initial[0] = 20000;
        QVERIFY(runToEnd(problem, {.policy = "longest", .steps = 1000000}).meanTotalQueue.mean > 100);
        const RunResult result = runToEnd(problem, {.policy = "longest", .steps = 1000000, .warmUp = 200000});
        VERIFY_NEAR(result.meanTotalQueue.mean, 2.3, 0.1);
        VERIFY_NEAR(result.matchingRates[0], 1.0, 0.05);
        // Between two reviews: a flow of 1 has stood since time 100, so from 120 to 150 its mean is 35.
        const Problem flow =
            oneClass(R"({"kind": "flow", "rate": 1, "items": {"a": 1}})", R"({"name": "out", "weights": {"a": 1}})");
        QCOMPARE(runToEnd(flow, {.time = 150, .warmUp = 120, .review = 100}).meanTotalQueue.mean, 35.0);
        VERIFY_REFUSED(Simulation(problem, {.steps = 10, .warmUp = 10}), "warm-up");
    }

    void confidenceIntervalsCoverTheTrueMean() {
        int covered = 0;
        for (std::uint64_t seed = 1; seed <= 200; ++seed) {
            const Estimate mean =
                runToEnd(caseProblem("triangle"), {.policy = "longest", .seed = seed, .steps = 50000}).meanTotalQueue;
            covered += std::abs(mean.mean - 2.3) <= mean.margin.value_or(0) ? 1 : 0; // 2.3 is the product form's mean
        }
        QVERIFY2(covered >= 178 && covered < 200, qPrintable(QString::number(covered)));
    }

    void thinningKeepsThePeaks() {
        Simulation simulation(caseProblem("candy"), {.steps = 3000000});
        const RunView view = watchRun(simulation);
        QVERIFY(view.history.whole().size() <= 700);
        const Figure figure = queueFigure(caseModel("candy"), view, {.view = QueueView::Multiples});
        Simulation again(caseProblem("candy"), {.steps = 3000000});
        double peak = 0;
        double area = 0;
        while (!again.finished()) {
            again.advance(1);
            peak = std::max(peak, again.queue(3));
            area += again.queue(3);
        }
        const Series& curve = figure.series[3];
        QCOMPARE(std::ranges::max(curve.highs), peak);
        double drawn = 0;
        for (int k = 1; k < count(curve.x); ++k) drawn += curve.y[k] * (curve.x[k] - curve.x[k - 1]);
        VERIFY_NEAR(drawn / curve.x.back(), area / 3000000, 1e-4);
    }

    void closedHoursAreDrawnLevel() { // 5 items wait until time 100, and then 1 all night, until 200
        const Model model = generate("Complete", {3});
        Simulation simulation(compile(model), {.steps = 10});
        RunView view = watchRun(simulation);
        view.history = {};
        for (int step = 0; step <= 500; ++step) view.history.add(step, step / 5.0, std::vector(5, Extent{5, 5, 5, 5}));
        view.history.add(501, 200, std::vector(5, Extent{1, 1, 1, 1}));
        const Series curve = queueFigure(model, view, {}).series[0];
        const auto night = std::ranges::find_if(curve.y, [](double queue) { return queue < 1.1; }) - curve.y.begin();
        QVERIFY(night < count(curve.x) && curve.x[night] < 102 && curve.x.back() == 200);
    }

    void layersAddUpToTheTotal() {
        const Model model = generate("Complete", {14});
        Simulation simulation(compile(model), {.steps = 5000});
        const RunView view = watchRun(simulation);
        const Figure stacked = queueFigure(model, view, {.view = QueueView::Stacked});
        double height = 0;
        for (const Series& layer : stacked.series) height += layer.y.back();
        QCOMPARE(stacked.series.back().name, std::string("the others"));
        VERIFY_NEAR(height, queueFigure(model, view, {}).series.back().y.back(), 1e-3);
    }

    void measuresStartAgainWhenTheRatesChange() { // on a triangle with rates 3, 4 and c, λ(ab) = (7 − c) / 2
        Model model = exampleNamed("triangle").model();
        Playback simulation(compile(model), {.policy = "longest"}, {});
        simulation.advance(500000);
        setSingleRate(model, model.classes[2].id, {"2"});
        QVERIFY(simulation.retune(compile(model), {}));
        simulation.advance(500000);
        const RunResult result = simulation.frame().result();
        VERIFY_NEAR(result.matchingRates[0], 2.5, 0.03);
        QVERIFY(result.settling.settled() && result.measuredTime < result.time);
    }

    void steppingBackRetracesTheRun() {
        for (const char* policy : {"randomised", "fcfm", "projection"}) {
            Playback playback(caseProblem("candy"), {.policy = policy}, {});
            for (int slice = 0; slice < 3; ++slice) playback.advance(50000);
            playback.inject(3, 5);
            std::vector<std::vector<double>> states;
            for (int k = 0; k < 4; ++k) {
                states.push_back(playback.frame().result().finalQueue);
                playback.step();
            }
            for (; !states.empty(); states.pop_back()) {
                QVERIFY(playback.stepBack());
                QCOMPARE(playback.frame().result().finalQueue, states.back());
            }
        }
    }

    void aCopyGoesOnAsTheOriginal() {
        Model model = caseModel("diamond");
        for (Source& source : model.sources)
            source.items[0].size = {.law = "uniform-int", .arguments = {{"40"}, {"200"}}};
        for (const Problem& problem : {compile(model), caseProblem("lines/cards"), caseProblem("lines/yields")})
            for (const PolicyInfo& info : policies()) {
                if (info.tabulates) continue;
                Simulation original(problem, {.policy = info.name, .options = quickOptions(info.name)});
                original.advance(2000);
                Simulation copy = original;
                for (Simulation* run : {&original, &copy}) run->advance(2000);
                QVERIFY2(copy.result().matchings == original.result().matchings, info.name.c_str());
            }
    }

    void newRatesTakeEffectInMidRun() {
        Playback playback(caseProblem("triangle"), {}, {"longest"});
        playback.advance(120000);
        Model model = caseModel("triangle");
        model.sources[2].rate = {"9"};
        QVERIFY(playback.retune(compile(model)));
        playback.advance(160000);
        const Frame frame = playback.frame();
        QCOMPARE(frame.result().time, 20000.0);
        VERIFY_NEAR(frame.result().finalQueue[2], 20000.0, 1500.0);
        QCOMPARE(frame.runs[1].result.arrived, frame.result().arrived);
        QCOMPARE(frame.markers.at(0).label, std::string("c → 9"));
        QVERIFY(!playback.retune(caseProblem("diamond")));
    }
};

const Suite<SimulationTest> simulationSuite("simulation_test");
#include "simulation_test.moc"

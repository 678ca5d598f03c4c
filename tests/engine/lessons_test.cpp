#include "engine/analysis/analysis.h"
#include "engine/analysis/factor.h"
#include "engine/formats/examples.h"
#include "engine/model/edits.h"
#include "engine/requests/solve.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

/// A lesson's model, with the changes that the lesson asks for.
struct Lesson {
    explicit Lesson(const std::string& name) : model(exampleNamed(name).model()) {}

    [[nodiscard]] Lesson with(const std::string& factor, const Rational& value) const {
        Lesson changed = *this;
        Factor::named(model, factor).set(changed.model, value);
        return changed;
    }
    [[nodiscard]] Lesson under(const std::string& policy, const Options& options = {}) const {
        Lesson changed = *this;
        changed.model.run.policy = policy;
        changed.model.run.options = options;
        return changed;
    }
    [[nodiscard]] Problem problem() const { return compile(model); }
    [[nodiscard]] std::string verdict() const { return nameOf(decide(problem()).stability); }
    [[nodiscard]] Vector boundaries(const std::string& factor) const {
        return solvableStretches(model, Factor::named(model, factor), {Rational(1, 100), 20}).boundaries;
    }
    [[nodiscard]] Stationary::Answer exact() const {
        return solve(problem(), settingsOf(model.run, problem())).answer.value_or(Stationary::Answer());
    }
    [[nodiscard]] Simulation start(std::uint64_t seed = 1) const {
        RunSettings settings = settingsOf(model.run, problem());
        settings.seed = seed;
        return {problem(), settings};
    }
    [[nodiscard]] RunResult run(std::int64_t steps = 300000, std::uint64_t seed = 1) const {
        Simulation simulation = start(seed);
        simulation.advance(steps);
        return simulation.result();
    }
    /// The number in the rule that prices gives for a hyperedge; 0 if there is none.
    [[nodiscard]] double threshold(int edge) const {
        const QString rule = QString::fromStdString(under("prices").run(1).prices->rules[edge].second);
        return rule.section(" is over ", 1).section(' ', 0, 0).toDouble();
    }
    [[nodiscard]] double meanQueue() const { return run().meanTotalQueue.mean; }
    /// By what the mean queue is multiplied when the run is 16 times longer: 1 if bounded, 4 like √t, 16 like t.
    [[nodiscard]] double growth() const {
        double brief = 0;
        double longer = 0;
        for (std::uint64_t seed = 1; seed <= 12; ++seed) {
            brief += run(8000, seed).meanTotalQueue.mean;
            longer += run(128000, seed).meanTotalQueue.mean;
        }
        return longer / brief;
    }
    [[nodiscard]] bool bounded() const { return growth() < 1.5; }

    Model model;
};

} // namespace

/// Each test checks the claims in the notes of the lesson that it is named after.
class LessonsTest : public QObject {
    Q_OBJECT

private slots:
    /// With one bench, ρ²/(1 − ρ) jobs wait. With two, 2ρ³/(1 − ρ²) do.
    void busy_bench() {
        const Lesson lesson = Lesson("busy-bench").under("longest");
        VERIFY_NEAR(lesson.exact().meanTotalQueue(), 3.2, 1e-4);
        VERIFY_NEAR(lesson.with("job", Rational(9, 10)).exact().meanTotalQueue(), 8.1, 1e-3);
        QCOMPARE(lesson.with("job", Rational(6, 5)).verdict(), std::string("overloaded"));
        VERIFY_NEAR(lesson.with("job", Rational(6, 5)).with("bench", 2).exact().meanTotalQueue(), 0.675, 1e-4);
    }

    void crossing_routes() {
        const Lesson lesson("crossing-routes");
        QCOMPARE(lesson.verdict(), std::string("stabilisable"));
        QVERIFY(lesson.growth() > 8);
        QVERIFY(lesson.with("a1", Rational(4, 5)).with("b1", Rational(4, 5)).growth() < 2);
        QVERIFY(lesson.under("planner").growth() < 2);
    }

    void cross_match() {
        VERIFY_NEAR(Lesson("cross-match").exact().value(), 1.6, 0.05);
        VERIFY_NEAR(Lesson("cross-match").under("optimal").exact().value(), 2.4, 0.05);
    }

    void everyLessonIsCompleteAndTested() {
        QVERIFY(examples().size() >= 12);
        for (const Example& example : examples()) {
            const Lesson lesson(example.name);
            QVERIFY(lesson.model.notes.find("Try it") != std::string::npos && lesson.model.extras.empty());
            QVERIFY(lesson.run(100).stopped.empty());
            QVERIFY2(metaObject()->indexOfSlot((replaced(example.name, "-", "_") + "()").c_str()) >= 0,
                     example.name.c_str());
        }
    }

    void triangle() {
        const Lesson lesson("triangle");
        QVERIFY(lesson.bounded());
        QCOMPARE(lesson.with("c", 7).verdict(), std::string("critical"));
        QCOMPARE(decide(lesson.with("c", 8).problem()).growthRate, Rational(1));
        const RunResult overloaded = lesson.with("c", 8).run();
        VERIFY_NEAR(overloaded.finalQueue[2] / overloaded.time, 1.0, 0.1);
    }

    /// With b bread and 7 cheese, both piles of bread shrink at (14 − b)/12 at best.
    void theorem() {
        const Lesson lesson("theorem");
        const Support bread{{true, false}, {true, false}};
        const PairRates rates = examine(lesson.problem(), bread, Condition::Online).rates.value_or(PairRates());
        QVERIFY(rates == PairRates({{8, Rational(11, 2)}, {0, Rational(3, 2)}}));
        QCOMPARE(driftsOf(lesson.problem(), rates)[0][0], Rational(-1, 2));
        QVERIFY(examine(lesson.problem(), bread, Condition::General).rates.value_or(rates)[1][0] < 0);
        QVERIFY(decide(lesson.problem()).matchingRates == Vector({3, 2}));
        for (const Rational& rate : Vector{8, Rational(1399, 100), 14, 20}) {
            const auto [online, general, incidence] = evaluateConditions(lesson.with("bread", rate).problem());
            for (const bool holds : {online.holds, general.holds, incidence.holds}) QCOMPARE(holds, rate < 14);
        }
        QVERIFY(lesson.bounded() && lesson.with("bread", 20).growth() > 10);
    }

    void bipartite() {
        const Lesson lesson("bipartite");
        QCOMPARE(lesson.verdict(), std::string("critical"));
        VERIFY_NEAR(lesson.growth(), 4.0, 2.0);
        for (const char* item : {"a", "b", "x", "y"})
            QCOMPARE(lesson.with(item, 5).verdict(), std::string("overloaded"));
        const std::vector<int> outlets = findRepairs(lesson.problem(), Rational(1, 10)).back().outlets;
        QVERIFY(outlets.size() == 2 && outlets[0] < 2 && outlets[1] >= 2);
    }

    void rush_hour() {
        const auto byHour = [](const Lesson& lesson) {
            return runToEnd(lesson.problem(), {.policy = "longest", .time = 24 * 200, .waits = true}).folded.parts;
        };
        const Lesson lesson("rush-hour");
        QVERIFY(lesson.bounded() && lesson.with("rush", 5).bounded());
        QCOMPARE(findRushes(lesson.problem()).value_or(Rushes()).all.at(0).buildUp, Rational(3 * (42 - 25)));
        const auto hours = byHour(lesson);
        VERIFY_NEAR(hours[10].wait(0).value_or(0), 2.0, 0.3);
        QVERIFY(hours[20].wait(0) < 5.0 / 60);
        QVERIFY(byHour(lesson.with("rush", 5))[17].queue(0) > 10);
        for (const Folded::Part& hour : byHour(lesson.with("rush", Rational(6, 5)))) QVERIFY(hour.wait(0) < 0.1);
    }

    void bipartite_paired() {
        const Lesson lesson("bipartite-paired");
        QVERIFY(lesson.problem().rates == Lesson("bipartite").problem().rates);
        QVERIFY(lesson.verdict() == "balanced" && lesson.bounded());
        Simulation simulation = lesson.start();
        simulation.inject(0, 10);
        simulation.advance(100000);
        QCOMPARE(simulation.queue(0) + simulation.queue(1) - simulation.queue(2) - simulation.queue(3), 10.0);
        QCOMPARE(lesson.with("alone", Rational(1, 100)).verdict(), std::string("critical"));
    }

    void candy() {
        const Lesson lesson("candy");
        QVERIFY(lesson.verdict() == "stabilisable" && lesson.bounded());
        QVERIFY(lesson.under("longest").run().finalQueue[3] > 5000);
        QVERIFY(lesson.under("longest").with("d", Rational(1, 5)).bounded());
    }

    void tickets() {
        const Lesson lesson("tickets");
        const Rational adults = lesson.problem().rates[0];
        QVERIFY(lesson.bounded() && lesson.boundaries("child") == Vector({adults / 3, 2 * adults}));
        QVERIFY(lesson.boundaries("schools") == Vector{1});
    }

    void correlated() {
        const Lesson lesson("correlated");
        for (const Rational& share : {Rational(0), Rational(1, 2), Rational(1)})
            QVERIFY(lesson.with("together", share).problem().rates == Vector(3, 2) &&
                    lesson.with("together", share).verdict() == "stabilisable");
        QVERIFY(lesson.with("together", 0).meanQueue() > 1);
        QCOMPARE(lesson.with("together", 1).meanQueue(), 0.0);
    }

    void bicycles() {
        const Lesson lesson("bicycles");
        QVERIFY(lesson.bounded() && findReduction(lesson.problem()).types.size() == 3);
        const RunResult greedy = lesson.under("longest").run();
        QVERIFY(greedy.finalQueue[0] > greedy.arrived[0] / 2);
        QVERIFY(lesson.boundaries("frame") == Vector({Rational(3, 2)}));
    }

    void recycling() {
        const Lesson lesson("recycling");
        const MatchingType loop = findReduction(lesson.problem()).types.back();
        QCOMPARE(recipeOf(lesson.problem(), loop), std::string("2 × smelt + recover: uses 3 ore, 2 flux"));
        QVERIFY(loop.stock == toSparse({1, 0, 2, 0}) && lesson.bounded());
        const Lesson scarce = lesson.with("pots", 1);
        QCOMPARE(scarce.verdict(), std::string("stabilisable"));
        QVERIFY(scarce.run().stopped.find("deadlocked") != std::string::npos);
        QVERIFY(analyse(scarce.problem()).warnings.at(0).text.find("a working stock of 2 of clean") !=
                std::string::npos);
    }

    void irrational() {
        const Lesson lesson("irrational");
        QVERIFY(lesson.bounded());
        QCOMPARE(toDouble(lesson.boundaries("b").at(0)), 1 / std::numbers::sqrt2);
        QCOMPARE(toDouble(lesson.boundaries("b").at(1)), std::numbers::pi);
    }

    void tablets() {
        const Lesson lesson("tablets");
        Lesson seldom = lesson;
        seldom.model.run.review = "10";
        QVERIFY(seldom.run(30000).meanTotalQueue.mean > 1.5 * lesson.run(30000).meanTotalQueue.mean &&
                seldom.run(30000).meanTotalQueue.mean < 200);
        QCOMPARE(lesson.boundaries("load").at(0), Rational(6, 7));
    }

    void co_digestion() {
        const Lesson lesson("co-digestion");
        QVERIFY(decide(lesson.problem()).matchingRates == Vector({2, 2, 1}));
        VERIFY_NEAR(lesson.run().matchingRates[2], 1.0, 0.02);
        QVERIFY(lesson.boundaries("trailers") == Vector({Rational(1, 9), Rational(8, 9)}));
    }

    void ride_pooling() {
        const Lesson lesson("ride-pooling");
        QVERIFY(lesson.boundaries("car") == Vector({Rational(13, 3), 9}));
        QVERIFY(lesson.bounded());
        const auto sharing = [](const RunResult& run) {
            return (2 * run.matchingRates[1] + 3 * run.matchingRates[4]) / 9;
        };
        QVERIFY(sharing(lesson.run()) >= 0.5 && sharing(lesson.with("car", Rational(9, 2)).run()) > 0.8);
    }

    void yields() {
        const Lesson lesson("yields");
        QVERIFY(lesson.bounded());
        QVERIFY(lesson.boundaries("order") == Vector{Rational(10 * 95 * 97 * 93) / 1000000});
        QCOMPARE(findReduction(lesson.problem()).types[0].counts[0].value, Rational(200000));
        Lesson improved = lesson.with("order", Rational(44, 5));
        QCOMPARE(improved.verdict(), std::string("overloaded"));
        setArc(improved.model, improved.model.hyperedges[2].id, improved.model.classes[3].id, {"-0.99"});
        QCOMPARE(improved.verdict(), std::string("stabilisable"));
    }

    void kanban() { // orders not yet made for are an M/M/1 queue, so those beyond K cards number ρ^(K+1) / (1 − ρ)
        for (const int cards : {2, 8})
            VERIFY_NEAR(Lesson("kanban").with("cards", cards).run(3000000).meanQueue[3].mean,
                        std::pow(0.8, cards + 1) / 0.2, 0.1);
        QVERIFY(!analyse(Lesson("kanban").with("cards", 0).problem()).shortage.empty());
    }

    void factory() {
        const Lesson lesson("factory");
        QVERIFY(lesson.bounded() && lesson.under("planner").bounded() && !lesson.under("longest").bounded());
        QVERIFY(lesson.under("planner").meanQueue() < 0.85 * lesson.meanQueue());
        QCOMPARE(lesson.boundaries("bolt"), Vector{14}); // two chairs take 3 each, a table 4 and a bench 4
        QVERIFY(lesson.with("bolt", Rational(29, 2)).under("planner").run(600000).meanTotalQueue.mean < 200);
    }

    void braess() {
        Lesson lesson("braess");
        VERIFY_NEAR(lesson.exact().meanCost, 4.059, 5e-4);
        VERIFY_NEAR(lesson.under("optimal").run(3000000).meanTotalQueue.mean, 3.48, 0.1);
        QVERIFY(
            mapPolicies(lesson.problem(), {}, 0, 1, Budget::cheap()).cells.at(14).matched[0].empty()); // one of each
        lesson.model.hyperedges.back().arcs.clear();
        VERIFY_NEAR(lesson.exact().meanCost, 4.02, 5e-4);
    }

    void waiting() {
        const Lesson lesson("waiting");
        VERIFY_NEAR(lesson.exact().meanCost, triangleAt(Rational(5, 3)).second, 1e-6);
        for (const auto& [queues, matched] : mapPolicies(lesson.problem(), {}, 0, 1, Budget::cheap()).cells)
            QCOMPARE(matched[0].empty(), queues.x * queues.y == 0 || queues.x + queues.y <= 4);
        const Lesson even = lesson.with("c", 3);
        QVERIFY(even.exact().meanCost < 1.0001 * even.under("optimal").exact().meanCost);
    }

    void threshold() {
        const Lesson lesson("threshold");
        for (const char* policy : {"maxweight", "virtual-queue", "projection", "planner", "longest"})
            QVERIFY2(lesson.under(policy).run().meanCost.mean > 1.1 * 5.897, policy);
        QVERIFY(lesson.meanQueue() > lesson.under("projection").meanQueue());
    }

    void taxi_stand() {
        const Lesson lesson("taxi-stand");
        VERIFY_NEAR(lesson.exact().meanQueue.at(1), 1.048, 1e-6);
        for (const int places : {0, 3}) VERIFY_NEAR(lesson.with("places", places).exact().lossRates.at(1), 0.25, 1e-6);
        VERIFY_NEAR(lesson.with("places", 0).exact().meanQueue.at(0), 4.0, 1e-6);
        QVERIFY(lesson.bounded() && !lesson.with("taxi", Rational(3, 2)).bounded());
    }

    void quantum_switch() {
        const Stationary::Answer answer = Lesson("quantum-switch").exact();
        VERIFY_NEAR(totalOf(answer.matchingRates), 10.0 / 9, 1e-9);
        VERIFY_NEAR(totalOf(answer.lossRates), 7.0 / 9, 1e-9);
    }

    void rewards() {
        const Lesson lesson("rewards");
        QCOMPARE(bestReward(lesson.problem()).value_or(BestReward()).rate, Rational(54, 5));
        const RunResult hasty = lesson.run();
        const RunResult patient = lesson.under("virtual-queue", {{"beta", "0.1"}}).run();
        QVERIFY(patient.reward > hasty.reward && patient.meanTotalQueue.mean > hasty.meanTotalQueue.mean);
    }

    void spare_driver() {
        const auto seekingValue = [](Lesson lesson) {
            lesson.model.run.objective = "value";
            return lesson;
        };
        const Lesson lesson = seekingValue(Lesson("spare-driver"));
        const Stationary::Answer hasty = lesson.under("longest").exact();
        VERIFY_NEAR(hasty.value(), 4.0, 0.1);
        QVERIFY(hasty.matchingRates[1] > 3 * hasty.matchingRates[0]);
        QVERIFY(lesson.under("prices").exact().value() > 2 * hasty.value());
        QVERIFY(lesson.with("driver", 3).threshold(1) >= 1 && lesson.with("driver", 3).threshold(1) <= 5);
    }

    void safety_stock() {
        const Lesson lesson("safety-stock");
        QVERIFY(lesson.under("prices").run().meanCost.mean < lesson.under("maxweight").run().meanCost.mean / 3);
        QVERIFY(lesson.with("order", 3).threshold(1) < lesson.threshold(1));
    }

    void diamond() {
        const Lesson lesson("diamond");
        VERIFY_NEAR(lesson.meanQueue(), 1.5, 0.04);
        const Verdict even = decide(lesson.with("b", 1).with("c", 1).problem());
        QVERIFY(even.stability == Stability::Critical && even.matchingRates[2] == 0);
    }
};

const Suite<LessonsTest> lessonsSuite("lessons_test");
#include "engine/analysis/rushes.h"
#include "lessons_test.moc"

#include "engine/analysis/factor.h"
#include "engine/model/edits.h"
#include "engine/model/generators.h"
#include "engine/policies/registry.h"
#include "engine/presentation/answers/answers.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

RunResult run(const Problem& problem, const std::string& policy, std::int64_t steps, const Options& options = {}) {
    return runToEnd(problem,
                    {.policy = policy, .options = options.empty() ? quickOptions(policy) : options, .steps = steps});
}

/// Moyal, Bušić and Mairesse's product form. A word's weight is the product over its prefixes of μ(last letter) /
/// μ(neighbours of the prefix). Returns the total weight of the words that go on from this set of classes, and
/// that total with each word counted by its further length.
std::pair<double, double> productForm(const Problem& graph, const std::set<int>& present) {
    std::set<int> neighbours;
    for (const SparseVector& edge : graph.columns)
        for (const int end : {0, 1})
            if (present.contains(edge[end].index)) neighbours.insert(edge[1 - end].index);
    const auto rateOf = [&](const std::set<int>& classes) {
        double total = 0;
        for (const int v : classes) total += toDouble(graph.rates[v]);
        return total;
    };
    const double repeat = present.empty() ? 0 : rateOf(present) / rateOf(neighbours);
    double weight = 1;
    double length = 0;
    for (int v = 0; v < graph.classes(); ++v) {
        if (present.contains(v) || neighbours.contains(v)) continue;
        std::set<int> more = present;
        std::set<int> reached = neighbours;
        more.insert(v);
        for (const SparseVector& edge : graph.columns)
            for (const int end : {0, 1})
                if (edge[end].index == v) reached.insert(edge[1 - end].index);
        const auto [onward, onwardLength] = productForm(graph, more);
        weight += toDouble(graph.rates[v]) / rateOf(reached) * onward;
        length += toDouble(graph.rates[v]) / rateOf(reached) * (onward + onwardLength);
    }
    return {weight / (1 - repeat), length / (1 - repeat) + weight * repeat / std::pow(1 - repeat, 2)};
}

/// `longest`, straight from its definition.
void matchLongest(const Problem& problem, Vector& buffer) {
    for (;;) {
        const SparseVector* best = nullptr;
        for (const SparseVector& column : problem.columns)
            if (std::ranges::all_of(column, [&](const Entry& arc) { return buffer[arc.index] >= arc.value; }) &&
                (!best || dot(buffer, column) > dot(buffer, *best)))
                best = &column;
        if (!best) return;
        for (const auto& [v, weight] : *best) buffer[v] -= weight;
    }
}

/// Twice one hyperedge's part of L₊.
Rational potential(const Vector& x, const SparseVector& column) {
    Rational twice = -sum(x) * sum(x) / sum(column);
    for (const auto& [v, weight] : column) twice += x[v] * x[v] / weight;
    return twice;
}

/// Whether moving one assigned item to another of its hyperedges would lower L₊.
bool aMoveWouldPay(const Simulation& simulation) {
    const Problem& problem = simulation.network().problem;
    std::vector<Vector> assigned(problem.edges(), Vector(problem.classes()));
    const std::vector<Pile> piles = simulation.policy().piles(simulation.network());
    for (const auto& [e, v, amount] : piles) assigned[e][v] = amount;
    const auto change = [&](int e, int v, int by) {
        Vector after = assigned[e];
        after[v] += by;
        return Rational(potential(after, problem.columns[e]) - potential(assigned[e], problem.columns[e]));
    };
    for (const auto& [from, v, amount] : piles)
        for (int to = 0; to < problem.edges(); ++to)
            if (to != from && toDense(problem.columns[to], problem.classes())[v] > 0 &&
                change(from, v, -1) + change(to, v, 1) < 0)
                return true;
    return false;
}

} // namespace

class PoliciesTest : public QObject {
    Q_OBJECT

private slots:
    void itemsAreConservedAndNeverNegative_data() {
        QTest::addColumn<QString>("policy");
        QTest::addColumn<QString>("option");
        for (const PolicyInfo& info : policies())
            QTest::newRow(info.name.c_str()) << info.name.c_str() << (info.tabulates ? "states=500" : "");
        for (const auto& [policy, option] : {std::pair{"longest", "beta=0.5"},
                                             {"longest", "filter=3"},
                                             {"virtual-queue", "beta=0.5"},
                                             {"virtual-queue", "filter=3"},
                                             {"randomised", "rates=lp"},
                                             {"priority", "threshold=2"},
                                             {"maxweight", "usable=true"},
                                             {"epsilon-filter", "epsilon=0.3"},
                                             {"epsilon-filter", "base=virtual-queue"},
                                             {"constant-regret", "fading=0.5"}})
            QTest::addRow("%s %s", policy, option) << policy << option;
    }
    void itemsAreConservedAndNeverNegative() {
        QFETCH(const QString, policy);
        QFETCH(const QString, option);
        Options options = quickOptions(policy.toStdString());
        if (!option.isEmpty()) options[option.section('=', 0, 0).toStdString()] = option.section('=', 1).toStdString();
        Random random = randomStream(8, 0);
        int matchings = 0;
        for (int trial = 0; trial < 120; ++trial) {
            const Problem problem = randomProblem(random);
            std::optional<Simulation> simulation;
            if (!refusalOf([&] {
                     simulation.emplace(problem,
                                        RunSettings{.policy = policy.toStdString(), .options = options, .steps = 150});
                 }).empty())
                continue;
            Vector buffer = problem.initial;
            while (simulation && !simulation->finished()) {
                const StepRecord record = simulation->stepRecorded();
                for (const auto& [v, amount] : record.arrived) buffer[v] += amount;
                for (const auto& [e, times] : record.matchings) {
                    QVERIFY(times >= 1 && times == std::floor(times));
                    for (const auto& [v, weight] : problem.columns[e]) buffer[v] -= weight * times;
                    QVERIFY2(std::ranges::min(buffer) >= 0, qPrintable(QString::number(trial)));
                    ++matchings;
                }
                for (int v = 0; v < problem.classes(); ++v) QCOMPARE(Rational(simulation->queue(v)), buffer[v]);
            }
        }
        QVERIFY(matchings > 2000);
    }

    void theBitsetRulesChangeNothing() {
        Random random = randomStream(13, 0);
        std::map<std::string, int> fastRuns;
        for (int trial = 0; trial < 60; ++trial) {
            // Random graphs, half with their edges out of order, and a third of them overloaded.
            Model model = generate("Complete", {trial == 0 ? 64 : 2 + trial % 9});
            std::erase_if(model.hyperedges, [&](const Hyperedge&) { return below(random, 4) == 0; });
            if (trial % 2 == 1) std::ranges::reverse(model.hyperedges);
            if (trial % 3 == 1) model.sources[0].rate = {"100"};
            Problem problem = compile(model);
            for (Rational& initial : problem.initial) initial = below(random, 3);
            for (const char* policy : {"longest", "fcfm", "virtual-queue", "maxweight"}) {
                Simulation blocks(problem, {.policy = policy, .steps = 4000000}); // a long run has long blocks
                Simulation single = blocks;
                for (int part = 0; part < 3; ++part) {
                    blocks.advance(part == 0 ? 20000 : 1500);
                    for (int step = 0; step < (part == 0 ? 20000 : 1500); ++step) single.advance(1);
                    for (Simulation* simulation : {&blocks, &single}) simulation->inject(0, part == 1 ? 0.5 : 3);
                }
                QCOMPARE(single.stepsOnBitsets(), 0);
                fastRuns[policy] += blocks.stepsOnBitsets() > 10000 ? 1 : 0;
                QCOMPARE(runAnswer(performanceOf(problem, blocks.result()), 1).dump(),
                         runAnswer(performanceOf(problem, single.result()), 1).dump());
            }
        }
        // A rule may decline a state that it cannot hold.
        for (const auto& [policy, runs] : fastRuns) QVERIFY2(runs >= 20, format("{}: {} of 60", policy, runs).c_str());
    }

    void longestFollowsItsDefinition() {
        Random random = randomStream(9, 0);
        for (int trial = 0; trial < 200; ++trial) {
            const Problem problem = randomProblem(random, {.signedWeights = false, .batches = false});
            Simulation simulation(problem, {.policy = "longest"});
            Vector buffer = problem.initial;
            for (int step = 0; step < 100; ++step) {
                for (const auto& [v, amount] : simulation.stepRecorded().arrived) buffer[v] += amount;
                matchLongest(problem, buffer);
                for (int v = 0; v < problem.classes(); ++v) QCOMPARE(Rational(simulation.queue(v)), buffer[v]);
            }
        }
    }

    void maxweightFollowsItsDefinition() {
        Random random = randomStream(10, 0);
        for (int trial = 0; trial < 150; ++trial) {
            Problem problem = randomProblem(random, {.mostEdges = 12, .signedWeights = false, .batches = false});
            problem = problemFrom(problem.classNames, problem.edgeNames, problem.columns, Vector(problem.classes(), 1));
            std::vector<Vector> assigned(problem.edges(), Vector(problem.classes()));
            Simulation simulation(problem, {});
            for (int step = 0; step < 60; ++step) {
                const StepRecord record = simulation.stepRecorded();
                const int v = record.arrived[0].item;
                std::vector<std::pair<Rational, int>> rises;
                for (int e = 0; e < problem.edges(); ++e) {
                    Vector more = assigned[e];
                    more[v] += 1;
                    if (toDense(problem.columns[e], problem.classes())[v] > 0)
                        rises.emplace_back(
                            potential(more, problem.columns[e]) - potential(assigned[e], problem.columns[e]), e);
                }
                if (rises.empty()) continue;
                const int e = std::ranges::min(rises).second;
                assigned[e][v] += 1;
                const bool full = std::ranges::all_of(
                    problem.columns[e], [&](const Entry& arc) { return assigned[e][arc.index] >= arc.value; });
                QCOMPARE(record.matchings.empty() ? -1 : record.matchings[0].edge, full ? e : -1);
                for (const auto& [u, weight] : problem.columns[e]) assigned[e][u] -= full ? weight : Rational(0);
            }
        }
    }

    void reassignmentLeavesNoMoveThatLowersThePotential() {
        Random random = randomStream(14, 0);
        int missedByMaxweight = 0;
        for (int trial = 0; trial < 60; ++trial) {
            Problem problem = randomProblem(random, {.signedWeights = false, .batches = false});
            problem = problemFrom(problem.classNames, problem.edgeNames, problem.columns, Vector(problem.classes(), 1));
            Simulation moving(problem, {.policy = "maxweight-reassign", .options = {{"moves", "1000"}}});
            Simulation plain(problem, {});
            for (int step = 0; step < 40; ++step) {
                moving.advance(1);
                plain.advance(1);
                QVERIFY2(!aMoveWouldPay(moving), format("trial {}, step {}", trial, step).c_str());
                missedByMaxweight += aMoveWouldPay(plain) ? 1 : 0;
            }
        }
        QVERIFY(missedByMaxweight > 50);
        QCOMPARE(run(caseProblem("candy"), "maxweight-reassign", 5000, {{"moves", "0"}}).matchings,
                 run(caseProblem("candy"), "maxweight", 5000).matchings);
    }

    /// On a triangle with rates 1, 1 and 8, k mean batches hold 0.6k more c than a and b can take. Matching an a with a
    /// b then raises V from 0 to (0.6k)²/3, which passes τ·2 = 0.2 at k = 1.29.
    void lookaheadKeepsAPairForWhatIsComing() {
        for (const auto& [batches, matched] : {std::pair{"0", true}, {"1.2", true}, {"1.4", false}, {"10", false}}) {
            RunSettings settings{.policy = "projection", .options = {{"lookahead", batches}}, .steps = 1};
            while (runToEnd(triangleAt(8).first, settings).arrived[0] == 0) ++settings.seed; // until an a comes first
            settings.steps.reset();
            Simulation simulation(triangleAt(8).first, settings);
            simulation.advance(1);
            QCOMPARE(!simulation.inject(1, 1).matchings.empty(), matched);
        }
    }

    void aPolicyThatLooksOnlyAtTheQueuesActsAlikeOnAlikeQueues() {
        const Problem problem = matrixProblem({{1, 1, 0, 2}, {1, 0, 2, 0}, {0, 1, 1, 1}}, {3, 3, 3});
        Strings claimed;
        for (const PolicyInfo& info : policies()) {
            Simulation simulation(problem, {.policy = info.name, .options = quickOptions(info.name)});
            if (!simulation.policy().looksOnlyAtQueues()) continue;
            claimed.push_back(info.name);
            if (info.name.starts_with("random")) continue;
            std::map<std::vector<double>, std::vector<double>> next;
            for (int step = 0; step < 3000; ++step) {
                std::vector<double> before = {simulation.queue(0), simulation.queue(1), simulation.queue(2)};
                for (const auto& [v, amount] : simulation.stepRecorded().arrived) before[v] += amount;
                const std::vector after{simulation.queue(0), simulation.queue(1), simulation.queue(2)};
                QVERIFY2(next.emplace(before, after).first->second == after, info.name.c_str());
            }
        }
        QCOMPARE(join(claimed, " "),
                 std::string("projection optimal longest priority random-edge random-item prices match-run custom"));
    }

    void fcfmHasItsProductForm() {
        for (const Problem& graph : {caseProblem("triangle"), caseProblem("diamond"), compile(generate("Cycle", {5})),
                                     compile(generate("Tadpole", {3, 1}))}) {
            const auto [weight, length] = productForm(graph, {});
            const RunResult result = run(graph, "fcfm", 3000000);
            VERIFY_NEAR(result.meanTotalQueue.mean, length / weight, 0.02 * length / weight);
            VERIFY_NEAR(result.distributions.back()[0].share, 1 / weight, 0.004);
        }
    }

    void theChoiceBetweenTwoPartners_data() { // b has waited longest, c is the longer queue, and then a comes
        QTest::addColumn<double>("shareOfB");
        QTest::newRow("fcfm") << 1.0;
        QTest::newRow("longest") << 0.0;
        QTest::newRow("priority") << 1.0;
        QTest::newRow("random-edge") << 0.5;
        QTest::newRow("random-item") << 0.25;
    }
    void theChoiceBetweenTwoPartners() {
        QFETCH(const double, shareOfB);
        Problem problem = matrixProblem({{1, 1}, {0, 1}, {1, 0}}, {0, 0, 0});
        problem.priorities = {1, 2};
        const auto share = [&](const Options& options) {
            double chosen = 0;
            const Simulation start(problem, {.policy = QTest::currentDataTag(), .options = options});
            for (std::uint64_t seed = 0; seed < 2000; ++seed) {
                Simulation simulation = start;
                simulation.reseed(seed);
                simulation.advance(1);
                simulation.inject(1, 1);
                simulation.inject(2, 3);
                chosen += simulation.inject(0, 1).matchings.at(0).edge;
            }
            return chosen / 2000;
        };
        VERIFY_NEAR(share({}), shareOfB, 0.04);
        if (QTest::currentDataTag() != std::string("priority")) return;
        QCOMPARE(share({{"threshold", "3"}}), 1.0);
        QCOMPARE(share({{"threshold", "2"}, {"order", "e1, e2"}}), 0.0);
    }

    void stablePoliciesAreStable() {
        // c is a catalyst: it must be held back from the hyperedge that would use it up.
        std::vector<Problem> problems{matrixProblem({{1, 0, 0}, {5, -5, 1}, {-1, 1, 0}}, {3, 1, 0})};
        // b goes round a loop, and the third hyperedge would burn it.
        problems.push_back(matrixProblem({{1, 0, 0}, {1, -1, 1}, {-1, 1, 0}}, {1, 0, 0}));
        problems.back().initial[1] = 5;
        problems.push_back(caseProblem("irrational"));
        for (const PolicyInfo& info : policies())
            for (const Problem& problem : stableAtAnySize(info) ? problems : std::vector<Problem>()) {
                const RunResult result = run(problem, info.name, 200000);
                QVERIFY2(result.stopped.empty() && result.meanTotalQueue.mean < 250,
                         format("{} on {}: {}", info.name, problem.edgeNames[0], result.meanTotalQueue.mean).c_str());
            }
        QVERIFY(run(caseProblem("candy"), "longest", 200000).meanTotalQueue.mean > 1000);
    }

    void thePlannerIsBoundedNearTheBoundary_data() {
        QTest::addColumn<int>("item");
        QTest::newRow("triangle") << 2;
        QTest::newRow("candy") << 3;
        QTest::newRow("tickets") << 0;
        QTest::newRow("bicycles") << 0;
        QTest::newRow("two-stages") << 0;
    }
    /// 99 % of the way to each end of a range. It must hold no more than the policy that is proved stable, give or
    /// take.
    void thePlannerIsBoundedNearTheBoundary() {
        QFETCH(const int, item);
        Model model = caseModel(QTest::currentDataTag());
        const Problem usual = compile(model);
        const Interval range = rateRange(usual, item).value_or(Interval());
        for (const Rational& end : {range.low, range.high.value_or(4 * usual.rates[item])}) {
            const Problem problem =
                Factor{usual.classIds[item]}.problemAt(model, end + (usual.rates[item] - end) / 100);
            const double ours = run(problem, "planner", 1000000).meanTotalQueue.mean;
            const double proved = run(problem, "maxweight", 1000000).meanTotalQueue.mean;
            QVERIFY2(ours < 1.25 * proved, format("{} against {}", ours, proved).c_str());
        }
    }

    void arrivalsDoNotDependOnThePolicy() {
        for (const char* name : {"tickets", "tablets"})
            for (const PolicyInfo& info : policies())
                if (!info.tabulates)
                    QCOMPARE(run(caseProblem(name), info.name, 2000).arrived,
                             run(caseProblem(name), "longest", 2000).arrived);
    }

    void hugeBatchesTakeFewChoices() {
        for (const char* name : {"diamond", "two-stages", "reorder"})
            for (const PolicyInfo& info : policies()) {
                if (info.tabulates) continue;
                Model model = caseModel(name);
                for (Source& source : model.sources) source.items[0].size.fixed = {"1e9"};
                if (Hyperedge* buy = findByName(model.hyperedges, "buy")) // custom buys only when it is told to
                    buy->when = Number::typed("part < 2 * order");
                Simulation simulation(compile(model), {.policy = info.name, .options = quickOptions(info.name)});
                for (int step = 0; step < 40; ++step)
                    QVERIFY2(simulation.stepRecorded().matchings.size() < 100000, (info.name + " " + name).c_str());
                const RunResult result = simulation.result();
                QVERIFY2(std::ranges::max(result.matchings) > 1e8, (info.name + " " + name).c_str());
            }
    }

    void aRunWithoutWorkingStockIsDeadlocked() {
        Problem problem = caseProblem("pallets");
        problem.initial[1] = 0;
        for (const PolicyInfo& info : policies())
            if (!info.tabulates)
                QVERIFY2(run(problem, info.name, 1000).stopped.find("deadlocked") != std::string::npos,
                         info.name.c_str());
    }

    void aTypeWithoutStockIsLeftOutIfAnotherWillDo() {
        const Problem problem = matrixProblem({{1, 0, 1, 0}, {1, -1, 0, 0}, {-1, 1, 0, 0}, {0, 0, 0, 1}, {0, 0, 0, 1}},
                                              {1, 0, 0, 1, 1}); // critical
        QCOMPARE(run(problem, "maxweight", 1000).stopped, std::string());
    }

    void randomisedRunsWhereDoublesSeeNoRank() {
        const Rational hair(1, 1000000000);
        QCOMPARE(run(problemFrom({"a", "b"}, {"e", "f"}, {toSparse({1, 1}), toSparse({1, 1 + hair})}, {2, 2 + hair}),
                     "randomised", 100)
                     .steps,
                 100);
    }

    void aBalancedModelNeedsItsUsableHyperedges() {
        // Using "a alone" once leaves a b that can never be matched.
        const Problem problem = compile(
            modelOf(R"("classes": [{"name": "a"}, {"name": "b"}], "arrivals": [{"rate": 1, "items": {"a": 1, "b": 1}}],
            "hyperedges": [{"name": "a alone", "weights": {"a": 1}}, {"name": "ab", "weights": {"a": 2, "b": 2}}])"));
        QCOMPARE(run(problem, "longest", 1000).finalQueue[1], 1000.0);
        QCOMPARE(run(problem, "longest", 1000, {{"usable", "true"}}).finalQueue[1], 0.0);
    }

    void rewardSeekersComeNearTheBestReward() {
        const Problem problem = caseProblem("rewards");
        const auto regretRate = [&](const std::string& policy, const Options& options) {
            const RunResult result = run(problem, policy, 1000000, options);
            return toDouble(bestReward(problem).value_or(BestReward()).rate) - result.reward / result.time;
        };
        QVERIFY(regretRate("longest", {}) > 5);
        for (const auto& [policy, options] : std::vector<std::pair<std::string, Options>>{
                 {"virtual-queue", {{"beta", "0.1"}}}, {"constant-regret", {}}})
            QVERIFY2(regretRate(policy, options) < 0.1, policy.c_str());
        Problem diamond = caseProblem("diamond");
        diamond.rewards = {1, 0, 0, 0, 1};
        const auto outsideShare = [&](const std::string& policy, const Options& options) {
            return run(diamond, policy, 300000, options).matchingRates[1];
        };
        VERIFY_NEAR(outsideShare("longest", {}), 0.5, 0.02);
        QVERIFY(outsideShare("longest", {{"beta", "0.01"}}) < 0.45);
        for (const char* policy : {"longest", "virtual-queue"})
            QVERIFY2(outsideShare(policy, {{"filter", "30"}}) < 0.05, policy);
        QVERIFY(outsideShare("epsilon-filter", {{"epsilon", "0.01"}}) < 0.03);
    }

    void aPolicyThatCannotRunSaysWhy() {
        VERIFY_REFUSED(run(caseProblem("triangle-critical"), "randomised", 1), "stabilisable");
        VERIFY_REFUSED(run(caseProblem("triangle"), "longest", 1, {{"btea", "1"}}), "\"beta\"?");
        VERIFY_REFUSED(run(caseProblem("triangle"), "randomised", 1, {{"epsilon", "2"}}), "at most 1");
        VERIFY_REFUSED(run(caseProblem("triangle"), "max-weight", 1), "\"maxweight\"?");
    }
};

const Suite<PoliciesTest> policiesSuite("policies_test");
#include "policies_test.moc"

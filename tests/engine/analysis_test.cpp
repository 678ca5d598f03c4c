#include "engine/analysis/analysis_report.h"
#include "engine/analysis/factor.h"
#include "engine/analysis/solutions.h"
#include "engine/model/generators.h"
#include "tests/support/models.h"
#include "tests/support/production_lines.h"

#include <thread>

using namespace hm;
using namespace hm::testing;

namespace {

Problem withRates(const Problem& problem, const Vector& rates) {
    return problemFrom(problem.classNames, problem.edgeNames, problem.columns, rates);
}

/// Fires the order from the net use plus the stock.
bool orderWorks(const Problem& problem, const MatchingType& type) {
    const Vector stock = toDense(type.stock, problem.classes());
    Vector buffer = combine({type.net, type.stock}, {1, 1}, problem.classes());
    Vector fired(problem.edges());
    for (const auto& [e, times] : type.order) {
        fired[e] += times;
        for (const auto& [v, weight] : problem.columns[e]) buffer[v] -= weight * times;
        if (std::ranges::min(buffer) < 0) return false;
    }
    return buffer == stock && toSparse(fired) == type.counts;
}

bool contains(const Region& region, const Region::Corner& point) {
    // A mix of the vertices with weights that sum to 1, plus any of the rays.
    Columns generators;
    for (const auto& [x, y] : region.vertices) generators.push_back(toSparse({x, y, 1}));
    for (const auto& [x, y] : region.rays) generators.push_back(toSparse({x, y, 0}));
    return rangeAlong(generators, {point.first, point.second, 1}, {}, {}).has_value();
}

} // namespace

class AnalysisTest : public QObject {
    Q_OBJECT

private slots:
    void theThreeConditionsAgree() {
        Random random = randomStream(5, 0);
        std::map<Stability, int> seen;
        for (int trial = 0; trial < 400; ++trial) {
            const Problem problem =
                randomProblem(random, {.mostClasses = 4, .mostEdges = 4, .signedWeights = trial % 3 == 0});
            const Verdict verdict = decide(problem);
            const Problem reduced = findReduction(problem).reduced;
            for (const int budget : {supportBudget, 0}) { // enumerated, then constructed
                const auto [online, general, incidence] = evaluateConditions(reduced, {}, budget);
                QCOMPARE(incidence.holds, verdict.stabilisable());
                for (const auto& [condition, result] :
                     {std::pair{Condition::Online, online}, {Condition::General, general}}) {
                    QCOMPARE(result.holds, verdict.stabilisable());
                    QCOMPARE(result.enumerated, budget > 0);
                    QCOMPARE(result.violation.has_value(), !result.holds);
                    if (result.violation) QVERIFY(!examine(reduced, *result.violation, condition).rates);
                }
            }
            ++seen[verdict.stability];
        }
        QVERIFY(seen[Stability::Stabilisable] > 50 && seen[Stability::Critical] > 20 &&
                seen[Stability::Overloaded] > 50);
    }

    void supportsAreCountedAndNotOnlyTheMaximalOnes() {
        const Conditions diamond = evaluateConditions(caseProblem("diamond"));
        QCOMPARE(diamond.online.supportsChecked, 32);   // 2⁵
        QCOMPARE(diamond.general.supportsChecked, 243); // 3⁵
        QVERIFY(!evaluateConditions(caseProblem("maximal-supports-trap")).general.holds);
        VERIFY_REFUSED(
            examine(caseProblem("triangle"), {{true, true}, {false, false}, {false, false}}, Condition::Online),
            "all of \"ab\"");
    }

    void generatorsExistExactlyWhenStabilisable() {
        Random random = randomStream(6, 0);
        int compound = 0;
        for (int trial = 0; trial < 2500; ++trial) {
            const Problem problem = randomProblem(random);
            const Reduction reduction = findReduction(problem);
            QCOMPARE(reduction.verdict.stabilisable(), decide(problem).stabilisable());
            if (!reduction.verdict.stabilisable()) continue;
            QVERIFY(count(reduction.types) <= problem.edges());
            Columns nets;
            for (const MatchingType& type : reduction.types) {
                nets.push_back(
                    toSparse(combine(problem.columns, toDense(type.counts, problem.edges()), problem.classes())));
                QVERIFY(nets.back() == type.net && orderWorks(problem, type));
                for (const auto& [v, use] : type.net) QVERIFY(use > 0 && problem.fed(v));
                compound += type.counts.size() > 1 ? 1 : 0;
            }
            for (const Rational& rate : reduction.verdict.matchingRates) QVERIFY(rate > 0);
            QVERIFY(combine(nets, reduction.verdict.matchingRates, problem.classes()) == problem.rates);
            QCOMPARE(slowRank(nets, problem.classes()), reduction.reduced.classes());
        }
        QVERIFY(compound > 200);
    }

    void recipesAndWorkingStock() {
        SKIP_WITHOUT_NORMALIZ();
        const Problem bicycles = caseProblem("bicycles");
        Strings recipes;
        for (const MatchingType& type : findHilbertTypes(bicycles).value_or(MatchingTypes()))
            recipes.push_back(recipeOf(bicycles, type));
        QCOMPARE(join(recipes, "\n"),
                 std::string("repair kit: uses 1 rim, 5 spoke\nlace wheel + sell wheel: uses 1 rim, 3 spoke\n2 × lace "
                             "wheel + build bicycle: uses 1 frame, 2 rim, 6 spoke"));
        QVERIFY(!findHilbertTypes(bicycles, {.mostResults = 2}));
        Problem pallets = caseProblem("pallets");
        QVERIFY(workingStock(pallets, findReduction(pallets).types) == Vector({0, 1, 0}));
        QVERIFY(analyse(pallets).warnings.empty());
        pallets.initial[1] = 0;
        QCOMPARE(analyse(pallets).warnings.size(), 1U);
    }

    void aHugeHilbertBasisStopsAtItsBudgetOrOnCancel() {
        SKIP_WITHOUT_NORMALIZ();
        const Problem problem = matrixProblem(
            {{1, 1, 1, 1, 1, 0, 0, 0, 0, 0}, {-9973, -7919, -6007, -4001, -3001, 9001, 8009, 7001, 5003, 2003}},
            {1, 0});
        QVERIFY(!findHilbertTypes(problem, {.time = std::chrono::milliseconds(100)}));
        QVERIFY(findReduction(problem).verdict.stabilisable());
        const std::stop_source stop;
        const std::jthread canceller([&] {
            QTest::qSleep(50);
            stop.request_stop();
        });
        QVERIFY_THROWS_EXCEPTION(Cancelled,
                                 findHilbertTypes(problem, {.time = std::chrono::hours(1)}, stop.get_token()));
    }

    void anIrrationalRatioLeavesNoType() {
        const Problem problem =
            compile(modelOf(R"j("classes": [{"name": "a"}, {"name": "p"}], "arrivals": [{"rate": 1, "items": {"a": 1}}],
            "hyperedges": [{"name": "make", "weights": {"a": 1, "p": "-sqrt(2)"}}, {"name": "use", "weights": {"p": 1}}])j"));
        const Analysis analysis = analyse(problem);
        QVERIFY(analysis.verdict.stabilisable() && !analysis.reduction.complete());
        QVERIFY(analysis.warnings.back().text.find("10⁶") != std::string::npos);
    }

    void verticesAreFoundWhateverTheWeights() {
        Random random = randomStream(14, 0);
        const Vector weights{1, 997, 72102, Rational(7, 20), evaluate("sqrt(2)").number, evaluate("pi").number};
        int listed = 0;
        for (int trial = 0; trial < 100; ++trial) {
            Problem problem = randomProblem(random, {.signedWeights = false});
            for (SparseVector& column : problem.columns)
                for (Entry& arc : column) arc.value = weights[below(random, 1 + trial % 6)];
            // By definition: the solutions whose columns are independent.
            Columns expected;
            for (unsigned subset = 0; subset < 1U << problem.edges(); ++subset) {
                std::vector<bool> chosen;
                for (int e = 0; e < problem.edges(); ++e) chosen.push_back((subset >> e) % 2 == 1);
                if (slowRank(selected(problem.columns, chosen), problem.classes()) < std::popcount(subset)) continue;
                const auto solution = maximin(problem.columns, chosen, problem.rates, {});
                if (solution && solution->least > 0) expected.push_back(toSparse(solution->rates));
            }
            const auto vertices = findStructure(problem).vertices;
            QVERIFY(vertices && std::ranges::is_permutation(*vertices, expected));
            listed += count(expected);
        }
        QVERIFY(listed > 100);
    }

    /// The complete graph on 30 classes has odd cycles, and so rank 30. That leaves 435 − 30 trades.
    void theStructureIsTheSameOnAThreadOfItsOwn() {
        const Problem problem = compile(generate("Complete", {30}));
        QVERIFY(problem.edges() > mostEdgesForRanges);
        const auto tradesWith = [&](int spareCores) {
            return analyse(problem, {.last = Analysis::Stage::Structure, .spareCores = spareCores}).structure.trades;
        };
        QCOMPARE(tradesWith(0).value_or(Columns()).size(), 405U);
        QVERIFY(tradesWith(0) == tradesWith(1));
    }

    void structureOfTheDiamond() {
        const Structure structure = findStructure(caseProblem("diamond"));
        QCOMPARE(structure.rank, 4);
        QVERIFY(structure.conserved.empty() && structure.components.size() == 1);
        QVERIFY(structure.trades == Columns({toSparse({1, -1, 0, -1, 1})}));
        QVERIFY(structure.matchingRanges == std::vector<Interval>({{0, 1}, {0, 1}, {1, 1}, {0, 1}, {0, 1}}));
        QVERIFY(std::ranges::is_permutation(structure.vertices.value_or(Columns()),
                                            Columns{toSparse({1, 0, 1, 0, 1}), toSparse({0, 1, 1, 1, 0})}));
        QVERIFY(findStructure(caseProblem("bipartite")).conserved == Columns({toSparse({1, 1, -1, -1})}));
        QCOMPARE(findStructure(caseProblem("lonely-class")).components.size(), 2U);
    }

    void bestRewardIsProvedByItsPrices() {
        const Problem problem = caseProblem("rewards");
        const BestReward best = bestReward(problem).value_or(BestReward());
        QCOMPARE(dot(best.matchingRates, problem.rewards), best.rate);
        QCOMPARE(dot(best.prices, problem.rates), best.rate);
        for (int e = 0; e < problem.edges(); ++e) QVERIFY(dot(best.prices, problem.columns[e]) >= problem.rewards[e]);
    }

    void warmStartsFindTheSameRanges() {
        Random random = randomStream(11, 0);
        for (int trial = 0; trial < 300; ++trial) {
            const Problem problem = trial == 0       ? compile(factoryOf(20))
                                    : trial % 5 == 0 ? compile(randomLine(random))
                                                     : randomProblem(random, {8, 14});
            const Analysis analysis = analyse(problem, {.last = Analysis::Stage::Ranges});
            for (int v = 0; v < problem.classes(); ++v) QVERIFY(analysis.rateRanges[v] == rateRange(problem, v));
            const auto ranges = matchingRangesOf(problem);
            QCOMPARE(ranges.has_value(), analysis.verdict.solvable());
            for (int e = 0; ranges && e < problem.edges(); ++e) {
                if (problem.columns[e].empty()) continue;
                Columns others = problem.columns;
                others[e].clear();
                QVERIFY((*ranges)[e] == rangeAlong(others, problem.rates, scaled(problem.columns[e], -1), {}));
            }
        }
    }

    void shortCutsFindTheSameRangesWithLosses() {
        Random random = randomStream(12, 0);
        for (int trial = 0; trial < 300; ++trial) {
            Problem problem = randomProblem(random, {.mostClasses = 6, .signedWeights = trial % 3 == 0});
            addLosses(problem, random, true);
            const Analysis analysis = analyse(problem, {.last = Analysis::Stage::Ranges});
            for (int v = 0; v < problem.classes(); ++v) {
                QVERIFY(analysis.rateRanges[v] == rateRange(problem, v));
                QVERIFY(analysis.rangesAsDrawn()[v] == rateRange(withOutlets(problem), v));
            }
        }
    }

    void rangesOverBudgetAreLeftOut() {
        const Problem problem = compile(factoryOf(30));
        const Analysis analysis = analyse(problem, {.last = Analysis::Stage::Ranges, .budget = {.time = {}}});
        QVERIFY(analysis.verdict.stabilisable() && !analysis.hasAllRanges() && !analysis.bottlenecks);
        QVERIFY(analysis.warnings.back().text.find("over budget") != std::string::npos);
    }

    void theRangesInViewComeFirst() {
        std::vector<int> known;
        const auto note = [&](const Analysis& soFar) {
            if (soFar.hasRangeOf(90) && known.empty())
                for (int v = 0; v < count(soFar.rangeKnown); ++v)
                    if (soFar.hasRangeOf(v)) known.push_back(v);
        };
        analyse(compile(factoryOf(30)), {.last = Analysis::Stage::Ranges, .onStage = note, .classesInView = [] {
                                             return std::vector{90, 7, 5000};
                                         }});
        QCOMPARE(known, std::vector({7, 90}));
    }

    void regionsHoldExactlyTheSolvableRates() {
        const Region triangle = stabilityRegion(caseProblem("triangle"), 0, 1);
        QVERIFY(triangle.vertices == std::vector<Region::Corner>({{0, 5}, {5, 0}}) && triangle.rays.size() == 2);
        Random random = randomStream(7, 0);
        for (int trial = 0; trial < 250; ++trial) {
            const Problem problem = randomProblem(random);
            if (problem.classes() < 2) continue;
            const Region region = stabilityRegion(problem, 0, 1);
            for (int probe = 0; probe < 12; ++probe) {
                Vector rates = problem.rates;
                for (const int v : {0, 1}) rates[v] = probe == 0 ? rates[v] : fraction(below(random, 25), 2);
                QCOMPARE(contains(region, {rates[0], rates[1]}), decide(withRates(problem, rates)).solvable());
            }
        }
    }

    void repairsWork() {
        for (const char* name : {"triangle-overloaded", "triangle-critical", "bipartite", "bipartite-paired",
                                 "lonely-class", "bicycles-no-outlet", "maximal-supports-trap", "two-flows"}) {
            const auto repairs = findRepairs(caseProblem(name), Rational(1, 10));
            QVERIFY2(!repairs.empty(), name);
            for (const Repair& repair : repairs) {
                Model model = caseModel(name);
                repair.applyTo(model);
                QVERIFY2(decide(compile(model)).stabilisable(), name);
            }
        }
        // With rates 1, 1, 3 the rate of ab is (a + b − c)/2 = −1/2. To make it 1/4 takes a change of 3/2 in all.
        const Problem problem = caseProblem("triangle-overloaded");
        Rational change;
        const auto repairs = findRepairs(problem, Rational(3, 10));
        for (const auto& [v, rate] : repairs.front().rates) change += abs(rate - problem.rates[v]);
        QCOMPARE(change, Rational(3, 2));
        QCOMPARE(findRepairs(caseProblem("bicycles-no-outlet"), Rational(1, 10)).back().outlets, std::vector<int>{4});
        QVERIFY(findRepairs(caseProblem("triangle"), Rational(1, 10)).empty());
    }

    void boundariesOfAParameter() {
        Model model = caseModel("tablets");
        const Factor load = Factor::named(model, "load");
        const SolvableStretches linear =
            solvableStretches(model, load, {0, 8}); // powder, 3.5·load + 1, may range from 4 to 24
        QVERIFY(linear.exact && linear.boundaries == Vector({Rational(6, 7), Rational(46, 7)}));
        model.sources[0].rate = Number::typed("load^2");
        const SolvableStretches curved = solvableStretches(model, load, {0, 4});
        QVERIFY(!curved.exact && curved.boundaries.size() == 1);
        VERIFY_NEAR(toDouble(curved.boundaries[0]), std::sqrt(3.0), 1e-6);
    }

    void aNarrowWindowHasBothItsBoundaries() { // 3.9 < p² < 4.1, and no sample falls inside
        const Model model = caseModel("lines/narrow-window");
        const Vector found = solvableStretches(model, Factor::named(model, "p"), {0, 10}).boundaries;
        QCOMPARE(found.size(), 2U);
        VERIFY_NEAR(toDouble(found[0]), std::sqrt(3.9), 1e-6);
        VERIFY_NEAR(toDouble(found[1]), std::sqrt(4.1), 1e-6);
    }

    void aRateThatTouchesItsLimitIsABoundary() {
        Model model = caseModel("lines/narrow-window");
        model.sources[2].rate = Number::typed("4.1 - (p - 1)^2 / 100");
        QVERIFY(solvableStretches(model, Factor::named(model, "p"), {0, 3}, {0, 1, 2, 3}).boundaries == Vector{1});
    }

    void theConditionsOfAnUnstableModelAreAboutAllItsTypes() {
        SKIP_WITHOUT_NORMALIZ();
        Random random = randomStream(15, 0);
        int partial = 0;
        for (int trial = 0; trial < 200; ++trial) {
            const Problem problem = trial == 0 ? caseProblem("lines/too-many-spokes") : randomProblem(random);
            if (!problem.produces() || decide(problem).stabilisable()) continue;
            const Problem all = reduce(problem, findHilbertTypes(problem).value_or(MatchingTypes()));
            const Analysis whole = analyse(problem, {.last = Analysis::Stage::Conditions});
            QVERIFY(whole.reduction.reduced.columns == all.columns && !whole.reduction.partial);
            const Analysis some = analyse(problem, {.last = Analysis::Stage::Conditions, .budget = {.mostBits = -1}});
            QVERIFY(some.reduction.partial && !some.conditions.online.enumerated && !some.conditions.online.holds);
            QCOMPARE(some.conditions.incidence.rank, slowRank(all.columns, all.classes()));
            for (const SparseVector& type : all.columns) QVERIFY(dot(some.reduction.verdict.certificate, type) <= 0);
            ++partial;
        }
        QVERIFY(partial > 30);
    }
};

const Suite<AnalysisTest> analysisSuite("analysis_test");
#include "analysis_test.moc"

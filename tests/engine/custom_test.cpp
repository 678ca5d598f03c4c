#include "engine/model/edits.h"
#include "engine/model/formula_words.h"
#include "engine/policies/formula_program.h"
#include "engine/requests/editable_rules.h"
#include "engine/requests/live_run.h"
#include "engine/requests/recommend.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace twin_formulas {

Model ruled(Model model, const std::string& edge, const std::string& when, const std::string& score = {}) {
    Hyperedge& chosen = *findByName(model.hyperedges, edge);
    if (!when.empty()) chosen.when = Number::typed(when);
    if (!score.empty()) chosen.score = Number::typed(score);
    return model;
}

Model keepingDrivers(const char* reserve) {
    Model model = caseModel("markets/reserve");
    addParameter(model, {.name = "reserve", .value = {reserve}});
    return ruled(model, "short", "driver > reserve and [short trip] >= 1");
}

RunResult customRun(const Model& model, std::int64_t steps) {
    return runToEnd(compile(model), {.policy = "custom", .steps = steps});
}

/// A formula as text, and the same again in C++.
struct TwinFormula {
    std::string text;
    std::function<double(const BufferView&)> value;
};

TwinFormula randomTwin(Random& random, const Problem& problem, int depth) {
    const int kind = below(random, depth == 0 ? 2 : 12);
    const int v = below(random, problem.classes());
    const int number = below(random, 7);
    if (kind == 0) return {std::to_string(number), [=](const BufferView&) { return number; }};
    if (kind == 1)
        return {classInFormula(problem.classNames[v], {}), [=](const BufferView& buffer) { return buffer.queue(v); }};
    const TwinFormula a = randomTwin(random, problem, depth - 1);
    const TwinFormula b = randomTwin(random, problem, depth - 1);
    static const std::vector<std::pair<const char*, std::function<double(double, double)>>> forms{
        {"({} + {})", std::plus()},
        {"({} - {})", std::minus()},
        {"({} * {})", std::multiplies()},
        {"({} < {})", std::less()},
        {"({} >= {})", std::greater_equal()},
        {"({} != {})", std::not_equal_to()},
        {"({} and {})", std::logical_and()},
        {"(not {} or {})", [](double x, double y) { return x == 0 || y != 0; }},
        {"min({}, {})", [](double x, double y) { return std::min(x, y); }},
        {"if({} > 2, {}, 1)", [](double x, double y) { return x > 2 ? y : 1; }}};
    const auto& form = forms[kind - 2];
    return {fmt::format(fmt::runtime(form.first), a.text, b.text),
            [=](const BufferView& buffer) { return form.second(a.value(buffer), b.value(buffer)); }};
}

} // namespace twin_formulas
using namespace twin_formulas;

/// Formulas, and the policy that follows them.
class CustomTest : public QObject {
    Q_OBJECT

private slots:
    void formulasHaveTheirUsualMeaning_data() {
        QTest::addColumn<double>("expected");
        // The queues are a = 0.1, b = 0.2 and c = 3, and the parameter c is 5.
        for (const auto& [text, value] :
             std::vector<std::pair<const char*, double>>{{"a + b = 0.3", 1},
                                                         {"a + b - 0.3 > 0", 0},
                                                         {"c", 5},
                                                         {"[c]", 3},
                                                         {"-[c]^2", -9},
                                                         {"2^-1 * [c]", 1.5},
                                                         {"12 / [c] / 2", 2},
                                                         {"not a > b and b > a", 1},
                                                         {"1 or 0 and 0", 1},
                                                         {"max(a, [c], 2) - min(c, 4)", -1},
                                                         {"if(c = 5, 7, 1 / 0)", 7},
                                                         {"a > 1 and 1 / 0", 0},
                                                         {"([c] ≥ 3) × 2 − (a ≠ b)", 1},
                                                         {"sqrt([c] + 1)", 2},
                                                         {"49 * [c] * (1 / (49 * [c])) == 1", 1}})
            QTest::newRow(text) << value;
    }
    void formulasHaveTheirUsualMeaning() {
        QFETCH(double, expected);
        const Problem problem =
            problemFrom({"a", "b", "c"}, {"e"}, {{{0, Rational(1, 10)}, {1, 1}, {2, 1}}}, {1, 1, 1});
        const Network network(problem, {true}, std::nullopt, {});
        FormulaProgram program;
        const int number =
            program.add(parseFormula(QTest::currentDataTag(), formulaNamesOf(problem), {{"c", {5}}}).whole, network);
        const std::vector levels{network.inUnits(Rational(1, 10)), network.inUnits(Rational(1, 5)), network.inUnits(3)};
        const char* fault = nullptr;
        QCOMPARE(program.value(number, {levels.data()}, fault), expected);
        QVERIFY(!fault);
    }

    void aMistakeIsNamedWithItsPlace_data() {
        QTest::addColumn<QString>("words");
        QTest::addColumn<QString>("place");
        QTest::newRow("drivr > 2") << "Did you mean \"driver\"" << "0 5";
        QTest::newRow("1 + short trip") << "write [short trip]" << "4 10";
        QTest::newRow("[short trip > 2") << "closing ] is missing" << "0 15";
        QTest::newRow("2 * (driver") << "closing bracket is missing" << "4 1";
        QTest::newRow("driver >") << "ends too soon" << "8 0";
        QTest::newRow("1 < driver < 5") << "join two comparisons" << "11 1";
        QTest::newRow("driver > 1 && 1") << "as words" << "11 1";
        QTest::newRow("if(driver, 1)") << "a test and two values" << "0 2";
        QTest::newRow("system(1)") << "no function is called" << "0 6";
        QTest::newRow("1e150 * 1e150") << "200 digits" << "8 5";
    }
    void aMistakeIsNamedWithItsPlace() {
        QFETCH(QString, words);
        QFETCH(QString, place);
        Diagnostic reason;
        try {
            compile(ruled(caseModel("markets/reserve"), "short", QTest::currentDataTag()));
        } catch (const InputError& error) {
            reason = error.reason();
        }
        QVERIFY2(reason.message().starts_with("hyperedge \"short\", when: "), reason.message().c_str());
        QVERIFY2(QString::fromStdString(reason.text).contains(words), reason.text.c_str());
        QCOMPARE(reason.detail, place.toStdString());
    }

    void deepOrLongFormulasAreRefused() {
        for (const char* opening : {"(", "not ", "-", "min(", "2^"}) {
            std::string text;
            for (int k = 0; k < 5000; ++k) text += opening;
            VERIFY_REFUSED(parseFormula(text + "1", {}, {}), "nesting limit");
        }
        VERIFY_REFUSED(parseFormula(std::string(100001, ' '), {}, {}), "100,000");
    }

    void itMakesTheMatchingsThatItsDefinitionDoes() {
        int matchedSomething = 0;
        for (std::uint64_t seed = 0; seed < 300; ++seed) {
            Random random = randomStream(seed, 0);
            Problem problem = randomProblem(random, {.signedWeights = seed % 2 == 0});
            if (isZero(problem.rates)) continue;
            if (seed % 3 == 0) addLosses(problem, random, false);
            std::vector<std::array<TwinFormula, 2>> twins;
            const FormulaNames classes = formulaNamesOf(problem);
            for (int e = 0; e < problem.edges(); ++e) {
                twins.push_back({randomTwin(random, problem, 2), randomTwin(random, problem, 2)});
                problem.formulas[e] = {parseFormula(twins[e][0].text, classes, {}),
                                       parseFormula(twins[e][1].text, classes, {})};
            }
            const RunResult run = runToEnd(problem, {.policy = "custom", .steps = 300});
            if (!run.stopped.empty()) continue;
            const PolicyChoice literal = ownPolicy("literal", [&twins](BufferView& buffer) {
                for (;;) {
                    int best = -1;
                    for (int e = 0; e < count(twins); ++e)
                        if (buffer.possible(e) && twins[e][0].value(buffer) != 0 &&
                            (best < 0 || twins[e][1].value(buffer) > twins[best][1].value(buffer)))
                            best = e;
                    if (best < 0) return;
                    buffer.match(best);
                }
            });
            QVERIFY2(runToEnd(problem, {.policy = literal, .steps = 300}).matchings == run.matchings,
                     format("seed {}", seed).c_str());
            matchedSomething += totalOf(run.matchings) > 0 ? 1 : 0;
        }
        QVERIFY(matchedSomething > 100);
    }

    void aReserveHasTheValueOfItsBirthAndDeathChain() {
        for (const int kept : {0, 2, 7}) {
            const auto found = solve(compile(keepingDrivers(std::to_string(kept).c_str())), {.policy = "custom"});
            VERIFY_NEAR(found.answer.value_or(Stationary::Answer()).value(), valueOfKeeping(kept), 1e-5);
        }
    }

    void aHugeBatchStopsExactlyAtItsThresholds() {
        const Model model = modelOf(R"("classes": [{"name": "a"}, {"name": "b"}],
            "hyperedges": [{"name": "sell", "weights": {"a": 1}}, {"name": "buy", "weights": {"b": -1}}],
            "arrivals": [{"rate": 1, "items": {"a": 1e9}}])");
        const RunResult run = customRun(ruled(ruled(model, "sell", "a > 12345"), "buy", "b * b < 1e16"), 1);
        QCOMPARE(run.stopped, std::string());
        QCOMPARE(run.matchings, (std::vector{1e9 - 12345, 1e8}));
        QVERIFY(customRun(model, 1).caveat.find("never are: buy") != std::string::npos);
    }

    void aFaultStopsTheRunAndNamesTheHyperedge_data() {
        QTest::addColumn<QString>("edge");
        QTest::addColumn<QString>("when");
        QTest::addColumn<QString>("score");
        QTest::newRow("divides by zero, with a = 1") << "sell" << "1 / (a - 1) > 0" << "";
        QTest::newRow("divides by zero") << "sell" << "" << "1 / 0";
        QTest::newRow("root of a negative") << "sell" << "" << "sqrt(-a)";
        QTest::newRow("too large") << "sell" << "(a + 9)^1000 > 1" << "";
        QTest::newRow("for ever") << "buy" << "b >= 0" << "";
        QTest::newRow("matched for ever") << "there" << "1" << "100";
    }
    void aFaultStopsTheRunAndNamesTheHyperedge() {
        QFETCH(QString, edge);
        QFETCH(QString, when);
        QFETCH(QString, score);
        const Model model = ruled(ruled(modelOf(R"("classes": [{"name": "a"}, {"name": "b"}, {"name": "c"}],
            "hyperedges": [{"name": "sell", "weights": {"a": 1}}, {"name": "buy", "weights": {"b": -1}},
                {"name": "there", "weights": {"a": 1, "c": -1}}, {"name": "there again", "weights": {"c": 1, "a": -1}}],
            "arrivals": [{"rate": 1, "items": {"a": 1}}])"),
                                        "there", "0"),
                                  edge.toStdString(), when.toStdString(), score.toStdString());
        for (const std::string& said :
             {customRun(model, 100).stopped, solve(compile(model), {.policy = "custom"}).note}) {
            QVERIFY2(said.find("hyperedge \"" + edge.toStdString()) != std::string::npos, said.c_str());
            QVERIFY2(said.find(QTest::currentDataTag()) != std::string::npos, said.c_str());
        }
    }

    void aStepSaysWhyAHyperedgeWasHeldBack() {
        Model model = keepingDrivers("2");
        model.classes[0].initial = Number{"1"};
        model.classes[0].patience.reset();
        model.sources.erase(model.sources.begin(), model.sources.begin() + 2);
        const Problem problem = compile(model);
        Simulation run(problem, {.policy = "custom"});
        const std::string said = describeStep(problem, run.stepRecorded());
        QVERIFY2(said.find("short is held back") != std::string::npos && said.find("driver = 1") != std::string::npos,
                 said.c_str());
    }

    void editsKeepTheMeaningOfFormulas() {
        const auto meaning = [](const Model& model, int e) {
            return compile(model).formulas.at(e).when.value_or(Formula()).whole;
        };
        const Model start = keepingDrivers("2");
        Strings names = awkwardNames();
        names.insert(names.end(), {"and", "min", "a]]b]", "reserve", "2", "pi"});
        for (const std::string& name : names) {
            Model model = start;
            renamePart(model, model.classes[0].id, name);
            QVERIFY2(meaning(readHmatch(writeHmatch(model)).model, 1) == meaning(start, 1), name.c_str());
        }
        Model model = start;
        renamePart(model, model.parameters[0].id, "driver");
        QCOMPARE(model.hyperedges[1].when.value_or(Number()).text,
                 std::string("[driver] > driver and [short trip] >= 1"));
        removeParts(model, {model.parameters[0].id});
        QVERIFY(meaning(model, 1) == meaning(start, 1));

        model = ruled(start, "long", "[short trip] < reserve");
        insert(model, extract(model, {model.hyperedges[0].id}), {});
        QCOMPARE(model.hyperedges[2].when.value_or(Number()).text, std::string("[short trip 2] < reserve"));
        removeParts(model, {model.classes[2].id});
        QCOMPARE(model.hyperedges[0].when.value_or(Number()).text, std::string("0 < reserve"));
    }

    void everyFormatKeepsFormulasOrSaysThatItDoesNot() {
        const Model model = ruled(caseModel("triangle"), "ab", "a > 1", "3");
        QVERIFY(writeHmatch(model).find("\"version\": 4") != std::string::npos);
        for (const Format& kind : dataFormats()) {
            if (!kind.write) continue;
            const Written written = kind.write(model, {});
            const std::string said = join(written.dropped, " ");
            const bool kept =
                kind.read && compile(kind.read(written.bytes, {}).model).formulas == compile(model).formulas;
            QVERIFY2(kept !=
                         (said.find("formulas") != std::string::npos || said.find("a drawing") != std::string::npos),
                     kind.name.c_str());
        }
    }

    void editableRulesMakeTheSameRun_data() {
        QTest::addColumn<QString>("model");
        QTest::addColumn<QString>("policy");
        QTest::addColumn<QString>("option");
        for (const char* model : {"candy", "diamond", "two-stages", "markets/market-2"})
            for (const auto& [policy, option] :
                 {std::pair{"longest", ""}, {"longest", "beta"}, {"priority", ""}, {"priority", "threshold"}})
                QTest::addRow("%s %s %s", model, policy, option) << model << policy << option;
    }
    void editableRulesMakeTheSameRun() {
        QFETCH(QString, model);
        QFETCH(QString, policy);
        QFETCH(QString, option);
        Model edited = caseModel(model.toStdString());
        for (int e = 0; e < count(edited.hyperedges); ++e) edited.hyperedges[e].priority = Number::of(e % 3);
        RunSettings settings{.policy = policy.toStdString(), .steps = 3000};
        if (!option.isEmpty()) settings.options[option.toStdString()] = "2";
        editableRules(compile(edited), settings).writeInto(edited);
        QCOMPARE(customRun(edited, 3000).matchings, runToEnd(compile(edited), settings).matchings);
    }

    void straightPricesBecomeRulesOfTheSameCost() {
        Model model = caseModel("markets/small-line");
        const RunSettings prices{.policy = "prices", .options = {{"effort", "0.2"}}, .steps = 200000};
        editableRules(compile(model), prices).writeInto(model);
        const double cost = runToEnd(compile(model), prices).meanCost.mean;
        VERIFY_NEAR(customRun(model, 200000).meanCost.mean, cost, 0.02 * cost);
        VERIFY_REFUSED(editableRules(caseProblem("markets/reserve"), prices), "not a straight line");
    }

    void recommendTunesOnlyTheParametersOfFormulas() {
        Model model = keepingDrivers("0");
        addParameter(model, {.name = "demand", .value = {"4"}});
        model.sources[2].rate = Number::typed("demand");
        model = ruled(model, "long", "", "demand");
        const Recommendation best = recommend(compile(model), {.policy = "custom"});
        QCOMPARE(count(best.parameters), 1);
        QCOMPARE(best.policy, std::string("custom")); // a reserve is optimal here, so the others can only tie with it
        double most = 0;
        for (int kept = 0; kept < 20; ++kept) most = std::max(most, valueOfKeeping(kept));
        VERIFY_NEAR(valueOfKeeping(static_cast<int>(toDouble(best.parameters.at("reserve")))), most, 0.01 * most);
        QVERIFY(best.gain.mean > 0.9 * (most - valueOfKeeping(0)));
    }

    void aLiveRunFollowsAParameterOfAFormula() {
        Playback run(compile(keepingDrivers("1000")), {.policy = "custom"}, {});
        run.advance(2000);
        QCOMPARE(run.frame().result().matchings[1], 0.0);
        QVERIFY(run.retune(compile(keepingDrivers("0"))));
        run.advance(2000);
        QVERIFY(run.frame().result().matchings[1] > 100);
    }

    void anOwnPolicySeesArrivalsTimesAndAges() {
        // One item comes at each step, and steps are half a unit of time apart.
        const Problem problem = matrixProblem({{1}}, {2});
        std::vector<double> seen;
        const PolicyChoice patient = ownPolicy(
            "patient",
            [&seen](BufferView& buffer) {
                if (buffer.queue(0) < 3) return;
                seen = {buffer.arrived(0), buffer.time(), buffer.age(0)};
                while (!buffer.allPossible().empty()) {
                    buffer.match(0);
                    seen.push_back(buffer.age(0));
                }
            },
            true);
        runToEnd(problem, {.policy = patient, .steps = 3});
        QCOMPARE(seen, (std::vector<double>{1, 1, 1, 0.5, 0, 0}));
        VERIFY_REFUSED(solve(problem, {.policy = patient}), "can be run but not solved");
    }
};

const Suite<CustomTest> customSuite("custom_test");
#include "custom_test.moc"

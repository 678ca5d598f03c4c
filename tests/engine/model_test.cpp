#include "engine/model/edits.h"
#include "engine/model/generators.h"
#include "engine/model/joint.h"
#include "engine/model/laws.h"
#include "engine/model/moments.h"
#include "engine/model/source_edits.h"
#include "engine/presentation/appearance/layout.h"
#include "engine/presentation/appearance/size_bars.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

class ModelTest : public QObject {
    Q_OBJECT

private slots:
    void aNewLawKeepsTheMeanRates() {
        for (const char* size : {"1", "14", "0.3", "2.25"})
            for (const Law& law : laws()) {
                Model model = modelOf(format(R"("classes": [{{"name": "a"}}, {{"name": "b"}}], "hyperedges": [],
                    "arrivals": [{{"rate": 3, "items": {{"a": {}, "b": 2}}}}])",
                                             size));
                const Vector rates = compile(model).rates;
                setLaw(model, {model.sources[0].id, model.classes[0].id}, &law);
                QCOMPARE(model.sources[0].items[0].size.law, law.name);
                QVERIFY2(compile(model).rates == rates, format("{} of mean {}", law.name, size).c_str());
            }
    }

    void aSecondHyperedgeIsNotNamedLikeAWeight() {
        Model model;
        const std::vector ids{addClass(model, std::nullopt, "rim"), addClass(model, std::nullopt, "spoke")};
        joinClasses(model, ids);
        joinClasses(model, ids);
        QCOMPARE(model.hyperedges[1].name, std::string("rim + spoke (2)"));
    }

    void deletingAClassRemovesWhatRefersToIt() {
        Model model = caseModel("bicycles");
        removeParts(model, {findByName(model.classes, "wheel")->id, findByName(model.classes, "frame")->id});
        QCOMPARE(join(namesOf(model.hyperedges), ","), std::string("lace wheel,repair kit"));
        QVERIFY(compile(model).rates == Vector({4, 14}));
    }

    void anAutomaticNameFollowsItsClasses() {
        Model model;
        const Id rim = addClass(model, {}, "rim");
        const Id hub = addClass(model, {}, "hub");
        const Id tyre = addClass(model, {}, "tyre");
        const Id own = joinClasses(model, {rim, hub});
        const Id edge = joinClasses(model, {rim, hub});
        renamePart(model, own, "lace");
        for (const Id id : {own, edge}) drawArc(model, id, tyre, {"1"});
        QCOMPARE(join(namesOf(model.hyperedges), ","), std::string("lace,rim + hub + tyre"));
        reverseArc(model, edge, hub);
        QCOMPARE(nameOfPart(model, edge), std::string("make hub"));
        removeParts(model, {hub});
        QCOMPARE(join(namesOf(model.hyperedges), ","), std::string("lace,rim + tyre"));
    }

    void parametersAreRenamedAndRemovedInEveryExpression() {
        Model model = caseModel("tablets");
        const Vector rates = compile(model).rates;
        model.parameters[0].value = Number::typed("1 + 1");
        renamePart(model, model.parameters[0].id, "ρ");
        QCOMPARE(model.sources[0].rate.text, std::string("3.5 * ρ"));
        removeParts(model, {model.parameters[0].id});
        QVERIFY(compile(model).rates == rates);
        QCOMPARE(substituteName("1e5 * e5 + e55", "e5", "x"), std::string("1e5 * x + e55"));
    }

    void negationIsExact() {
        for (const char* text :
             {"2", "-2", "1e-3", "1 + 2", "-1 + 2", "-(1 + 2)", "-(1) * (2 - 5)", "2^-1", "-2^2", "−3", "+4"})
            QCOMPARE(evaluate(negated(Number::typed(text)).text).number, Rational(-evaluate(text).number));
    }

    void oneMeanRateMovesAlone() {
        for (const char* name : {"triangle", "tickets", "tablets", "bipartite-paired", "bicycles"})
            for (const Rational& rate : {Rational(0), Rational(1, 3), Rational(50)})
                for (int v = 0; v < caseProblem(name).classes(); ++v) {
                    Model model = caseModel(name);
                    Vector expected = compile(model).rates;
                    expected[v] = rate;
                    setMeanRate(model, model.classes[v].id, rate);
                    QVERIFY2(compile(model).rates == expected, name);
                }
    }

    void aRescaledRateStillFollowsItsParameter() {
        Model model = caseModel("tablets");
        for (const int rate : {10, 16}) setMeanRate(model, model.classes[0].id, rate);
        QCOMPARE(model.sources[0].rate.text, std::string("2 * (3.5 * load)"));
    }

    void aCopyHasFreshNamesAndItsOwnArrivals() {
        Model model = caseModel("tablets");
        Model part = extract(model, {model.hyperedges[0].id});
        QCOMPARE(part.parameters.size(), 1U);
        insert(model, part, {10, 10});
        QCOMPARE(join(namesOf(model.classes), ","), std::string("powder,binder,granule,powder 2,binder 2,granule 2"));
        QVERIFY(compile(model).rates == Vector({8, 4, 0, 8, 4, 0}));
        QVERIFY(extract(model, {model.classes[1].id}).parameters.empty());
    }

    void generators_data() {
        QTest::addColumn<QList<int>>("values");
        QTest::addColumn<int>("classes");
        QTest::addColumn<int>("edges");
        const std::vector<std::tuple<const char*, QList<int>, int, int>> rows{{"Path", {5}, 5, 4},
                                                                              {"Star", {5}, 5, 4},
                                                                              {"Cycle", {5}, 5, 5},
                                                                              {"Complete", {6}, 6, 15},
                                                                              {"Complete k-uniform", {6, 3}, 6, 20},
                                                                              {"Bipartite", {2, 3}, 5, 6},
                                                                              {"Tadpole", {4, 2}, 6, 6},
                                                                              {"Lollipop", {4, 2}, 6, 8},
                                                                              {"Barbell", {4, 1, 3}, 7, 10},
                                                                              {"Kayak paddle", {3, 2, 4}, 8, 9},
                                                                              {"Chain of cycles", {4, 3}, 8, 10},
                                                                              {"Fan", {3, 4}, 12, 13},
                                                                              {"Hyper-paddle", {3, 1, 3}, 7, 7},
                                                                              {"Random", {6, 9, 3, 2, 1}, 6, 9},
                                                                              {"Assembly tree", {2, 2}, 7, 8}};
        QCOMPARE(rows.size(), modelGenerators().size());
        for (const auto& [name, values, classes, edges] : rows) QTest::newRow(name) << values << classes << edges;
    }
    void generators() {
        QFETCH(const QList<int>, values);
        Model model = generate(QTest::currentDataTag(), {values.begin(), values.end()});
        const Problem problem = compile(model);
        QTEST(problem.classes(), "classes");
        QTEST(problem.edges(), "edges");
        QVERIFY(combine(problem.columns, Vector(problem.edges(), 1), problem.classes()) == problem.rates);
        layOut(model);
        for (const ItemClass& a : model.classes)
            for (const ItemClass& b : model.classes) {
                const Point p = a.position.value_or(Point());
                const Point q = b.position.value_or(Point());
                QVERIFY(&a == &b || std::hypot(p.x - q.x, p.y - q.y) > 50);
            }
    }

    void anAssemblyLineIsLaidOutInStages() {
        Model model = caseModel("bicycles");
        completeLayout(model);
        const auto x = [](const auto* node) { return node->position.value_or(Point()).x; };
        QVERIFY(x(findByName(model.classes, "rim")) < x(findByName(model.hyperedges, "lace wheel")));
        QVERIFY(x(findByName(model.hyperedges, "lace wheel")) < x(findByName(model.classes, "wheel")));
    }

    void correlations() {
        Model model = modelOf(
            R"("classes": [{"name": "a"}, {"name": "b"}], "hyperedges": [], "arrivals": [{"rate": 1, "items": {"a": 1}}, {"rate": 1, "items": {"b": 1}}])");
        QCOMPARE(arrivalCorrelation(compile(model), 0, 1), std::optional(-1.0)); // in a step, one or the other
        model.continuous = true;
        QCOMPARE(arrivalCorrelation(compile(model), 0, 1), std::optional(0.0));
        JointRates rates = jointRates(model, compile(model), 1, 2);
        rates[{1, 1}] = 1;
        setJointRates(model, 1, 2, rates);
        QCOMPARE(arrivalCorrelation(compile(model), 0, 1), std::optional(0.5));
    }

    void everyLawHasAShapeOfUnitMass() {
        for (const Law& law : laws()) {
            Model model = caseModel("eight-tenths");
            model.sources[0].items[0].size = defaultSize(law);
            const Distribution size = compile(model).streams[0].items[0].size;
            const std::vector<Point> shape = shapeOf(size);
            double mass = 0;
            for (const Point& point : shape) mass += point.y * (size.grain ? 1 : shape[1].x - shape[0].x);
            VERIFY_NEAR(mass, 1.0, 0.08);
            QVERIFY(!tableOf(barsOf(size)).values.empty());
        }
    }
};

const Suite<ModelTest> modelSuite("model_test");
#include "model_test.moc"

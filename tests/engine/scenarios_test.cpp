#include "engine/formats/formats.h"
#include "engine/formats/scenarios.h"
#include "engine/model/differences.h"
#include "engine/model/edits.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

/// The triangle, pinned, and then with a new rate, no hyperedge ab, and a new class in bc.
Model editedTriangle() {
    Model model = caseModel("triangle");
    pinScenario(model);
    model.sources[2].rate = {"6"};
    removeParts(model, {model.hyperedges[0].id});
    setArc(model, model.hyperedges[1].id, addClass(model, {}, "d"), {"2"});
    return model;
}

} // namespace

class ScenariosTest : public QObject {
    Q_OBJECT

private slots:
    void theEditsAreListed() {
        const Model model = editedTriangle();
        QCOMPARE(
            join(editsBetween(scenarioModel(model, "before"), model), " "),
            std::string("Added class d. Changed the weight of d in hyperedge bc from 0 to 2. Removed hyperedge ab. "
                        "Changed the rate of source c from 5 to 6."));
        Model moved = model;
        moved.classes[0].position = Point{7, 7};
        QVERIFY(editsBetween(model, moved).empty());
    }

    void switchingLosesNothingAndKeepsThePartsIds() {
        const Model after = editedTriangle();
        Model model = after;
        drawScenario(model, "before");
        QCOMPARE(compile(model).columns, caseProblem("triangle").columns);
        QCOMPARE(model.hyperedges[2].id, after.hyperedges[1].id);
        drawScenario(model, "after");
        QCOMPARE(writeHmatch(model), writeHmatch(after));
    }

    void scenariosAreRenamedOrderedAndRemoved() {
        Model model = editedTriangle();
        pinScenario(model);
        renameScenario(model, drawnScenario(model), "third");
        VERIFY_REFUSED(renameScenario(model, "third", "before"), "taken");
        makeBaseline(model, "after");
        QCOMPARE(namesOf(model.scenarios), (Strings{"after", "before", "third"}));
        removeScenario(model, "after");
        removeScenario(model, "third");
        QCOMPARE(writeHmatch(model), writeHmatch(caseModel("triangle")));
    }

    void scenariosAndStudiesAreSavedWhole() {
        Model model = editedTriangle();
        model.studies = {{"one",
                          {"fcfm", "longest"},
                          {"before", "after"},
                          {{"rate of a", "1/2", "4", 5, true}},
                          7,
                          0,
                          0.01,
                          15,
                          {"mean_queue.a", "mean_delay"}},
                         {.name = "two", .policies = {"planner"}, .steps = 500}};
        for (const std::string& name : Strings{"x.hmatch", "x.pnml"}) {
            const Format& format = writerFor(dataFormats(), name);
            const Model opened = format.read(format.write(model, {}).bytes, {}).model;
            QVERIFY2(opened.studies == model.studies && opened.scenarios == model.scenarios, name.c_str());
        }
        for (const char* name : {"x.csv", "x.rules", "x.hif", "x.py"})
            QVERIFY2(join(writerFor(dataFormats(), name).write(model, {}).dropped, " ")
                             .find("the other scenarios and the studies") != std::string::npos,
                     name);
    }

    void badOnesAreRefused_data() {
        QTest::addColumn<QString>("words");
        QTest::newRow(R"("scenarios": [{"name": "a"}, {"name": "b"}])") << "exactly one";
        QTest::newRow(R"("scenarios": [{"name": "a"}, {"name": "a"}])") << "name of its own";
        QTest::newRow(R"("scenarios": [{"name": "a"}, {"name": "b", "model": {"format": "hypermatch", "version": 1}}])")
            << "classes";
        QTest::newRow(R"("scenarios": [{"name": "a"}, {"name": "b", "model": {"scenarios": []}}])") << "of its own";
        QTest::newRow(R"("studies": [{"name": "a", "replications": 2.5}])") << "whole number";
        QTest::newRow(R"("studies": [{"name": "a", "policie": []}])") << "\"policies\"?";
        QTest::newRow(R"("studies": [{"name": "a", "vary": [{"name": "c", "from": 1, "to": 2}]}])") << "points";
    }
    void badOnesAreRefused() {
        QFETCH(const QString, words);
        VERIFY_REFUSED(
            readHmatch(format(R"({{"format": "hypermatch", "version": 3, "classes": [], "hyperedges": [], {}}})",
                              QTest::currentDataTag())),
            words.toStdString());
    }
};

const Suite<ScenariosTest> scenariosSuite("scenarios_test");
#include "scenarios_test.moc"

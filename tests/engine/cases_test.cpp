#include "engine/analysis/analysis.h"
#include "engine/base/system/files.h"
#include "engine/formats/parsing/json.h"
#include "engine/policies/registry.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"

#include <set>

using namespace hm;
using namespace hm::testing;

namespace {

/// A row for each case that has this key in expected.json.
void addCasesWith(const std::string& key) {
    QTest::addColumn<QString>("expected");
    for (const Json& entry : parseJson(readFile(casePath("expected.json"))).children)
        if (const Json* value = entry.find(key))
            QTest::newRow(entry.key.c_str()) << QString::fromStdString(value->dump());
}

} // namespace

/// What expected.json says beyond the verdict, which verdict_test reads.
class CasesTest : public QObject {
    Q_OBJECT

private slots:
    void hilbertBasis_data() { addCasesWith("hilbert_basis"); }
    void hilbertBasis() {
        SKIP_WITHOUT_NORMALIZ();
        QFETCH(const QString, expected);
        const Problem problem = caseProblem(QTest::currentDataTag());
        std::multiset<Options> wanted;
        for (const Json& type : parseJson(expected.toStdString()).children) {
            Options counts;
            for (const Json& times : type.children) counts[times.key] = times.text;
            wanted.insert(counts);
        }
        std::multiset<Options> found;
        for (const MatchingType& type : analyse(problem).hilbertBasis.value_or(MatchingTypes())) {
            Options counts;
            for (const auto& [e, times] : type.counts) counts[problem.edgeNames[e]] = times.get_str();
            found.insert(counts);
        }
        QVERIFY(found == wanted);
    }

    void supportsAreEnumerated_data() { addCasesWith("enumerated"); }
    void supportsAreEnumerated() {
        const Analysis analysis = analyse(caseProblem(QTest::currentDataTag()));
        for (const auto& condition : {analysis.conditions.online, analysis.conditions.general}) {
            QVERIFY(condition.enumerated);
            QCOMPARE(condition.holds, analysis.verdict.stabilisable());
        }
    }

    /// Over 16 times the length, a critical queue's mean grows 4 times and an overloaded one's 16 times.
    void queuesStayBounded_data() { addCasesWith("simulate"); }
    void queuesStayBounded() {
        for (const PolicyInfo& info : policies()) {
            if (!stableAtAnySize(info)) continue;
            Simulation simulation(caseProblem(QTest::currentDataTag()),
                                  {.policy = info.name, .options = quickOptions(info.name, "0.1")});
            const std::int64_t times = std::min(8, stepsInAnEvent(simulation.network().problem));
            simulation.advance(20000 * times);
            const double early = simulation.result().meanTotalQueue.mean;
            simulation.advance(300000 * times);
            QVERIFY2(simulation.steps() == 320000 * times &&
                         simulation.result().meanTotalQueue.mean < std::min(2 * early + 1, 250.0),
                     info.name.c_str());
        }
    }
};

const Suite<CasesTest> casesSuite("cases_test");
#include "cases_test.moc"

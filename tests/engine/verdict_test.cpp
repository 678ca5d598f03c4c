#include "engine/analysis/explanation.h"
#include "engine/analysis/ranges.h"
#include "engine/base/system/files.h"
#include "engine/formats/parsing/json.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

bool spans(Columns basis, const Columns& vectors, int size) {
    const int before = slowRank(basis, size);
    basis.insert(basis.end(), vectors.begin(), vectors.end());
    return slowRank(basis, size) == before;
}

/// Why the witnesses do not prove the verdict; empty if they do. It solves nothing.
std::string flawIn(const Problem& problem, const Verdict& verdict) {
    const int size = problem.classes();
    Vector left = problem.rates;
    Columns used;
    for (int e = 0; e < problem.edges(); ++e) {
        if (verdict.matchingRates[e] < 0) return "a negative rate";
        if (verdict.matchingRates[e] > 0) used.push_back(problem.columns[e]);
        for (const auto& [v, weight] : problem.columns[e]) left[v] -= weight * verdict.matchingRates[e];
    }
    if (std::ranges::min(left) < 0 || sum(left) != verdict.growthRate || isZero(left) != verdict.solvable())
        return "the rates do not leave the growth rate";
    Columns fed;
    for (int v = 0; v < size; ++v)
        if (problem.fed(v)) fed.push_back({{v, 1}});
    if (verdict.stabilisable()) return spans(used, fed, size) ? "" : "the used hyperedges do not span the fed classes";
    const Vector& y = verdict.certificate;
    const auto moves = [&](const SparseVector& direction) { return dot(y, direction) != 0; };
    if (std::ranges::any_of(problem.columns, [&](const SparseVector& column) { return dot(y, column) > 0; }))
        return "a hyperedge lowers the certificate";
    if (std::ranges::none_of(fed, moves) || dot(y, problem.rates) != verdict.growthRate)
        return "the certificate misses the arrivals";
    if (!verdict.solvable()) return std::ranges::max(y) <= 1 ? "" : "the growth rate is not proved least";
    if (verdict.stability == Stability::Critical)
        return std::ranges::any_of(noiseOf(problem), moves) ? "" : "no noise moves the certificate";
    return spans(used, noiseOf(problem), size) ? "" : "the noise leaves the span";
}

} // namespace

class VerdictTest : public QObject {
    Q_OBJECT

private slots:
    void cases_data() {
        QTest::addColumn<QString>("expected");
        for (const Json& entry : parseJson(readFile(casePath("expected.json"))).children)
            QTest::newRow(entry.key.c_str()) << QString::fromStdString(entry.dump());
    }
    void cases() {
        QFETCH(const QString, expected);
        const Json wanted = parseJson(expected.toStdString());
        const Problem problem = caseProblem(QTest::currentDataTag());
        const Verdict verdict = decide(problem);
        QCOMPARE(nameOf(verdict.stability), wanted.find("verdict")->text);
        QCOMPARE(problem.exact, wanted.find("exact")->text == "true");
        QCOMPARE(flawIn(problem, verdict), std::string());
        for (int v = 0; v < problem.classes() && problem.exact; ++v) {
            const auto range = rateRange(problem, v);
            const Json found =
                range ? Json::array({range->low.get_str(), range->high ? range->high->get_str() : "inf"}) : Json();
            QCOMPARE(found.dump(), wanted.find("rate_ranges")->find(problem.classNames[v])->dump());
        }
    }

    void witnessesProveRandomVerdicts() {
        Random random = randomStream(3, 0);
        std::map<Stability, int> seen;
        for (int trial = 0; trial < 3000; ++trial) {
            Problem problem = randomProblem(random);
            if (trial % 5 == 0) { // a hair off the face, where doubles see no difference
                Vector rates = problem.rates;
                rates[0] *= 1 + fraction(trial % 2 == 0 ? 1 : -1, powerOfTen(30));
                problem = problemFrom(problem.classNames, problem.edgeNames, problem.columns, rates);
            }
            const Verdict verdict = decide(problem);
            QCOMPARE(flawIn(problem, verdict), std::string());
            QVERIFY(!explain(problem, verdict).empty());
            ++seen[verdict.stability];
        }
        for (const auto stability :
             {Stability::Stabilisable, Stability::Balanced, Stability::Critical, Stability::Overloaded})
            QVERIFY2(seen[stability] > 50, format("{} {}", seen[stability], nameOf(stability)).c_str());
    }

    void wildScalesAreDecided() {
        Random random = randomStream(4, 0);
        for (int trial = 0; trial < 300; ++trial) {
            Problem problem = randomProblem(random, {.batches = false});
            const Stability plain = decide(problem).stability;
            for (SparseVector& column : problem.columns)
                column =
                    scaled(column, fraction(powerOfTen(below(random, 80)), powerOfTen(40))); // the cone is the same
            const Verdict verdict = decide(problem);
            QCOMPARE(verdict.stability, plain);
            QCOMPARE(flawIn(problem, verdict), std::string());
        }
    }

    void explanations_data() {
        QTest::addColumn<QString>("words");
        QTest::newRow("triangle-overloaded")
            << "c arrives at rate 3, but a and b can take away only 2: the queues grow by at least 1 per unit of time.";
        QTest::newRow("lonely-class") << "d is in no hyperedge.";
        QTest::newRow("bicycles-no-outlet") << "bicycle is produced, but nothing takes it away.";
        QTest::newRow("triangle-critical") << "√t";
        QTest::newRow("bipartite-paired") << "initial imbalance";
    }
    void explanations() {
        QFETCH(const QString, words);
        const Problem problem = caseProblem(QTest::currentDataTag());
        const std::string text = explain(problem, decide(problem));
        QVERIFY2(text.find(words.toStdString()) != std::string::npos, text.c_str());
    }

    void anIntermediateThatNothingMakesIsNamed() {
        const Problem problem = matrixProblem({{1}, {1}}, {1, 0});
        QVERIFY(
            explain(problem, decide(problem)).starts_with("b is needed, but it never arrives and nothing makes it."));
    }

    void irrationalModelsNearTheBoundaryAreTooCloseToCall() {
        for (const auto& [rate, close] :
             {std::pair{"sqrt(2) * sqrt(2)", true}, {"sqrt(3)", false}, {"sqrt(5)", false}, {"2 - 1e-25 * pi", true}}) {
            Model model = caseModel("triangle-critical");
            model.sources[2].rate = Number::typed(rate);
            const Problem problem = compile(model);
            const auto remarks = remarksOn(problem, decide(problem));
            QCOMPARE(!remarks.empty() && remarks[0].text.find("too close") != std::string::npos, close);
        }
    }

    void aModelWithNoArrivalsIsStabilisable() {
        for (const Problem& problem : {compile(Model()), matrixProblem({{1, -1}}, {0})})
            QVERIFY(decide(problem).stabilisable());
        QCOMPARE(compile(Model()).warnings.size(), 1U);
    }
};

const Suite<VerdictTest> verdictSuite("verdict_test");
#include "verdict_test.moc"

#include "engine/exact/linear_algebra.h"
#include "engine/exact/simplex.h"
#include "engine/model/expression.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

LinearProgram randomProgram(Random& random) {
    LinearProgram program;
    for (int rows = 1 + below(random, 4); rows > 0; --rows)
        program.addRow(static_cast<Relation>(below(random, 3)), below(random, 9) - 2);
    for (int variables = 1 + below(random, 6); variables > 0; --variables) {
        Vector column;
        while (column.size() < program.rows.size()) column.emplace_back(below(random, 6) - 2);
        program.addVariable(toSparse(column), below(random, 7) - 3,
                            below(random, 3) == 0 ? std::optional<Rational>(below(random, 4)) : std::nullopt);
    }
    return program;
}

/// By duality: the point is feasible, and the prices bound every feasible point by its value.
bool provedOptimal(const LinearProgram& program, const LpSolution& solution) {
    Vector activity(program.rows.size());
    Rational bound;
    for (int j = 0; j < count(program.variables); ++j) {
        const auto& [column, gain, most] = program.variables[j];
        const Rational slope = gain - dot(solution.prices, column);
        if (solution.x[j] < 0 || (most && solution.x[j] > *most) || (slope > 0 && !most)) return false;
        if (slope > 0) bound += slope * most.value_or(0);
        for (const auto& [row, value] : column) activity[row] += value * solution.x[j];
    }
    for (int i = 0; i < count(program.rows); ++i) {
        const auto& [relation, limit] = program.rows[i];
        if ((relation != Relation::AtLeast && activity[i] > limit) ||
            (relation != Relation::AtMost && activity[i] < limit))
            return false;
        if ((relation == Relation::AtMost && solution.prices[i] < 0) ||
            (relation == Relation::AtLeast && solution.prices[i] > 0))
            return false;
        bound += solution.prices[i] * limit;
    }
    return bound == solution.value;
}

} // namespace

class ExactTest : public QObject {
    Q_OBJECT

private slots:
    void programsAreSolvedWithOrWithoutAProposal() {
        Random random = randomStream(1, 0);
        std::map<LpStatus, int> seen;
        for (int trial = 0; trial < 2000; ++trial) {
            const LinearProgram program = randomProgram(random);
            const LpSolution proposed = maximise(program);
            const LpSolution unaided = simplex(program, {}, {});
            QCOMPARE(proposed.status, unaided.status);
            if (proposed.optimal()) QVERIFY(provedOptimal(program, proposed) && provedOptimal(program, unaided));
            ++seen[proposed.status];
        }
        for (const auto status : {LpStatus::Optimal, LpStatus::Infeasible, LpStatus::Unbounded})
            QVERIFY(seen[status] > 100);
    }

    void aStopEndsAProgram() {
        const std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, maximise(LinearProgram::equations({{{0, 1}}}, {1}), stop.get_token()));
    }

    void aLongCycleHasAKernelOnlyIfItIsEven() {
        for (const int size : {20000, 20001}) { // far too many for a dense matrix
            Columns cycle{{{0, 1}, {size - 1, 1}}};
            SparseVector alternating{{0, 1}};
            for (int v = 1; v < size; ++v) {
                cycle.push_back({{v - 1, 1}, {v, 1}});
                alternating.push_back({v, v % 2 == 0 ? 1 : -1});
            }
            QVERIFY(leftKernel(cycle, size) == (size % 2 == 0 ? Columns{alternating} : Columns()));
        }
    }

    void kernelsAndSolvesAgreeWithElimination() {
        Random random = randomStream(2, 0);
        for (int trial = 0; trial < 500; ++trial) {
            const Problem problem = randomProblem(random, {.mostClasses = 5, .mostEdges = 12});
            const int rows = problem.classes();
            const int expected = slowRank(problem.columns, rows);
            const Columns left = leftKernel(problem.columns, rows);
            const Columns right = rightKernel(problem.columns, rows);
            QCOMPARE(count(left), rows - expected);
            QCOMPARE(slowRank(left, rows), count(left));
            QCOMPARE(slowRank(right, problem.edges()), problem.edges() - expected);
            for (const SparseVector& y : left)
                for (const SparseVector& column : problem.columns) QCOMPARE(dot(toDense(y, rows), column), Rational(0));
            for (const SparseVector& x : right)
                QVERIFY(isZero(combine(problem.columns, toDense(x, problem.edges()), rows)));
            Columns square = problem.columns;
            square.resize(rows);
            const auto solution = solveSquare(square, problem.rates);
            QCOMPARE(solution.has_value(), slowRank(square, rows) == rows);
            if (solution) QVERIFY(combine(square, *solution, rows) == problem.rates);
        }
    }

    void expressions_data() {
        QTest::addColumn<QString>("value");
        for (const auto& [text, value] : std::vector<std::pair<const char*, const char*>>{{"0.1 + 0.2", "3/10"},
                                                                                          {"-2^2", "-4"},
                                                                                          {"2^3^2", "512"},
                                                                                          {"2^-2", "1/4"},
                                                                                          {"1/2/2", "1/4"},
                                                                                          {"sqrt(9/4)", "3/2"},
                                                                                          {"8^(2/3)", "4"},
                                                                                          {"3.5 * load", "7"},
                                                                                          {"1e-3", "1/1000"},
                                                                                          {".5", "1/2"},
                                                                                          {"−3 × 2", "-6"},
                                                                                          {"010", "10"},
                                                                                          {"not * (load + 1)", "9"},
                                                                                          {"0e999999999999", "0"},
                                                                                          {"(-1)^101", "-1"}})
            QTest::newRow(text) << value;
    }
    void expressions() {
        QFETCH(const QString, value);
        const Value result = evaluate(QTest::currentDataTag(), {{"load", {2}}, {"not", {3}}});
        QCOMPARE(result.number, Rational(value.toStdString()));
        QVERIFY(result.exact);
    }

    void irrationalsHaveFortyDigits() {
        const Value root = evaluate("sqrt(2)");
        QVERIFY(!root.exact);
        QCOMPARE(evaluate("sqrt(18) / sqrt(1/2)").number, Rational(6));
        QCOMPARE(toDouble(evaluate("(1 + 1e-100)^(1e100 + 0.5)").number), std::exp(1.0));
        QVERIFY(abs(root.number * root.number - 2) < fraction(1, powerOfTen(38)));
        QCOMPARE(evaluate("pi").number, fraction(Integer("3141592653589793238462643383279502884197"), powerOfTen(39)));
    }

    void wrongExpressions_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("cause");
        for (const auto& [text, cause] :
             std::vector<std::pair<QString, const char*>>{{"", "missing"},
                                                          {"1/0", "zero"},
                                                          {"0^-1", "zero"},
                                                          {"9^9^9", "digits"},
                                                          {"1e200", "digits"},
                                                          {"pi^1e9", "digits"},
                                                          {"sqrt(-1)", "negative"},
                                                          {"2 +", "too soon"},
                                                          {"(1", "bracket"},
                                                          {"0,5", "point"},
                                                          {"1 < 2", "unexpected \"<\""},
                                                          {"sqrt 2", "brackets"},
                                                          {"sqrt(1,5)", "point"},
                                                          {"2 load", "multiply"},
                                                          {"laod", "\"load\"?"},
                                                          {QString(40, '(') + "1" + QString(40, ')'), "nest"}})
            QTest::newRow(qPrintable("'" + text)) << text << cause;
    }
    void wrongExpressions() {
        QFETCH(const QString, text);
        QFETCH(const QString, cause);
        VERIFY_REFUSED(evaluate(text.toStdString(), {{"load", {2}}}), cause.toStdString());
    }
};

const Suite<ExactTest> exactSuite("exact_test");
#include "exact_test.moc"

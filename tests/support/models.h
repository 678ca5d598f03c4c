#pragma once

#include "engine/base/random.h"
#include "engine/formats/formats.h"
#include "engine/policies/policy_setup.h"
#include "engine/requests/run_settings.h"
#include "engine/requests/study.h"
#include "engine/simulation/simulation.h"
#include "tests/support/suite.h"

#include <QTest>

// NOLINTBEGIN(cppcoreguidelines-macro-usage): like Qt Test's own, these must return from the test
/// Fails unless `expression` throws InputError with `words` in its message.
#define VERIFY_REFUSED(expression, words)                                                                              \
    do {                                                                                                               \
        const std::string message_ = hm::testing::refusalOf([&] { std::ignore = (expression, 0); });                   \
        QVERIFY2(message_.find(words) != std::string::npos, ("the message was: " + message_).c_str());                 \
    } while (false)

#define VERIFY_NEAR(actual, expected, tolerance)                                                                       \
    QVERIFY2(std::abs((actual) - (expected)) <= (tolerance),                                                           \
             hm::format("{} is not within {} of {}", actual, tolerance, expected).c_str())
// NOLINTEND(cppcoreguidelines-macro-usage)

namespace hm::testing {

/// Names that must stay text everywhere.
const Strings& awkwardNames();
Model awkwardModel();

std::string casePath(const std::string& name);
Model caseModel(const std::string& name);
Problem caseProblem(const std::string& name);

/// The members of a model file after its header.
Model modelOf(const std::string& members, int version = 3);
/// G by rows, with single arrivals.
Problem matrixProblem(const std::vector<std::vector<int>>& rows, const Vector& rates);
/// Its names, weights, rates, initial amounts and rewards, to compare or to show.
std::string matrixText(const Problem& problem);

struct RandomShape {
    int mostClasses = 5;
    int mostEdges = 7;
    bool signedWeights = true;
    bool batches = true;
};

/// Half of these have rates made from some of their hyperedges, which often puts them exactly on a face of the cone.
Problem randomProblem(Random& random, RandomShape shape = {});

Distribution exponentialPatience(const Rational& mean);
/// Gives some classes a patience, a capacity and a penalty, and makes time continuous.
void addLosses(Problem& problem, Random& random, bool onlyExponential);

StudyResult studied(const Problem& problem, const Experiment& experiment);
inline std::vector<Performance> comparePolicies(const Problem& problem, const Experiment& experiment) {
    return studied(problem, experiment).performances;
}
StudyResult swept(const Model& model, const Sweep& sweep, const Experiment& experiment, const Stop& stop = {},
                  const StudyProgress& progress = {});

RunResult runToEnd(const Problem& problem, const RunSettings& settings);

/// Items that only wait out a patience of mean 1, at the rate 30 for the first of every 4 units of time and at 5 for
/// the rest. The mean queue obeys q' = rate − q, and so is 11.25 in the long run.
Model impatientRush();

/// Options with which a policy starts quickly, for tests that start it often. Prices are then hardly learnt at all.
inline Options quickOptions(std::string_view policy, const char* effort = "0.01") {
    return policy == "prices" ? Options{{"effort", effort}} : Options();
}

/// Called stable, and not only for small models.
inline bool stableAtAnySize(const PolicyInfo& info) {
    return info.guarantee != Guarantee::None && !info.tabulates;
}

/// Two classes at rate 1 and a third at rate `c`, and the mean total queue under any greedy policy. One queue waits at
/// a time, as a birth-and-death chain.
std::pair<Problem, double> triangleAt(const Rational& c);

/// The value of markets/reserve if short trips are served only while more than so many drivers wait. The drivers are a
/// birth-and-death chain.
double valueOfKeeping(int drivers, double costOfADriver = 0.01);

/// By plain elimination, independently of FLINT.
int slowRank(const Columns& vectors, int size);

/// Empty if `work` throws nothing.
std::string refusalOf(const std::function<void()>& work);

/// A saved model's text with only the number of its version changed.
std::string inNewestVersion(std::string text);

} // namespace hm::testing

namespace QTest {

template <>
inline char* toString(const std::string& text) {
    return qstrdup(text.c_str());
}
template <>
inline char* toString(const hm::Rational& value) {
    return qstrdup(value.get_str().c_str());
}

} // namespace QTest

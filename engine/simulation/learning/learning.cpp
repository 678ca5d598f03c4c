#include "engine/base/parallel.h"
#include "engine/base/worked_out_once.h"
#include "engine/requests/prices.h"
#include "engine/simulation/learning/rules.h"
#include "engine/simulation/learning/saved_prices.h"
#include "engine/simulation/learning/shape.h"

#include <deque>

namespace hm {
namespace {

/// A class's limit is some times its longest queue in the check, and so many lots more. If the queue grew throughout
/// the check, the prices have failed it, and its limit is just those lots.
constexpr double timesTheLongest = 4;
constexpr double spareLots = 10;
constexpr int classesInASmallModel = 12;
constexpr std::size_t listsRemembered = 64;

/// Prices at which anything that can be matched is, the greatest reward first.
Curves greedyCurves(const Training& training) {
    Curves curves;
    while (count(curves) < training.problem().classes())
        curves.push_back(training.flatCurve(count(curves), training.priceOfLosing(count(curves))));
    return curves;
}

/// Runs each on the same new arrivals, and gives the best the lengths that its queues had.
Curves bestOf(const Training& training, std::vector<Curves> rivals, bool shortQueues) {
    const std::int64_t steps =
        training.scaled(std::clamp(10000.0 * training.problem().classes(), 200000.0, 1e6) / (shortQueues ? 3 : 1));
    std::vector<double> shortfalls(rivals.size());
    inParallel(count(rivals), [&](int k) {
        Simulation run = training.freshRun(-1);
        training.usePrices(run, rivals[k]);
        advanceOrStop(run, steps / 8, training.stop);
        const Tally before = run.tally();
        advanceOrStop(run, steps / 2, training.stop);
        const Tally midway = run.tally();
        advanceOrStop(run, steps - steps / 2, training.stop);
        const Tally after = run.tally();
        shortfalls[k] = run.finished() ? std::numeric_limits<double>::infinity()
                                       : static_cast<float>(training.scorer.shortfall(before, after));
        for (int v = 0; v < count(rivals[k]); ++v) {
            PriceCurve& curve = rivals[k][v];
            curve.meanQueue =
                after.time > before.time ? (after.waited[v] - before.waited[v]) / (after.time - before.time) : 0;
            curve.longestQueue = after.greatest[v];
            const double spare = spareLots * training.lots[v];
            // A queue that grows like t holds 7/3 as much in the second half of the check as in the first.
            const bool grows = after.waited[v] - midway.waited[v] > 2 * (midway.waited[v] - before.waited[v]) &&
                               curve.meanQueue > std::max(spare, curve.longestQueue / 2);
            // The stable policy weighs all amounts alike, so any of its queues can be as long as the longest. With a
            // tighter limit it might never hand back.
            curve.limit =
                spare + (grows ? 0 : std::max(timesTheLongest * curve.longestQueue, std::ranges::max(after.greatest)));
        }
    });
    return rivals[std::ranges::min_element(shortfalls) - shortfalls.begin()];
}

/// Which ways of learning are worth their time.
struct Ways {
    bool lines = false;
    bool tables = false;
    bool bends = false;
};

/// Tables suit short queues of items that forget how long they have waited. Elsewhere their equations are too noisy.
Ways waysFor(const Training& training) {
    const Problem& problem = training.problem();
    const bool small = problem.classes() <= classesInASmallModel;
    const bool earns = training.objective == Objective::Value && !isZero(problem.rewards);
    Ways ways{.lines = problem.produces(), .tables = problem.leaky() || (small && earns && !problem.produces())};
    for (int v = 0; v < problem.classes(); ++v) {
        const auto& patience = problem.patiences[v];
        const bool remembers = patience && (!patience->law || patience->law->name != "exponential");
        ways.lines = ways.lines || !problem.leaky(v);
        ways.bends = ways.bends || (small && remembers) || (patience && training.keepsLong(v));
    }
    ways.bends = ways.bends || (ways.lines && problem.leaky());
    return ways;
}

Curves learnCurves(Training& training, const PolicyBrief& brief) {
    std::vector<Curves> rivals{greedyCurves(training)};
    if (isZero(training.problem().rates) || training.problem().edges() == 0) return bestOf(training, rivals, true);
    const Ways ways = waysFor(training);
    const int parts = int{ways.lines} + int{ways.tables} + int{ways.bends};
    int part = -1;
    training.report = [&](double share) {
        if (brief.onLearning) (*brief.onLearning)((part + share) / parts);
    };
    if (ways.lines) {
        ++part;
        rivals[0] = searchPrices(training, Shape(training, false));
    }
    if (ways.tables) {
        ++part;
        std::ranges::move(fitTables(training, Curves(rivals[0])), std::back_inserter(rivals));
    }
    if (ways.bends) {
        ++part;
        rivals.push_back(searchPrices(training, Shape(training, true)));
    }
    return bestOf(training, std::move(rivals), !ways.lines && !ways.bends);
}

/// The window, its solver and a comparison may all want the same prices, some at the same moment.
std::shared_ptr<WorkedOutOnce<Curves>> placeFor(const std::string& digest) {
    static std::mutex mutex;
    static std::deque<std::pair<std::string, std::shared_ptr<WorkedOutOnce<Curves>>>> recent;
    const std::scoped_lock lock(mutex);
    for (const auto& [key, place] : recent)
        if (key == digest) return place;
    if (recent.size() == listsRemembered) recent.pop_front();
    return recent.emplace_back(digest, std::make_shared<WorkedOutOnce<Curves>>()).second;
}

} // namespace

std::shared_ptr<const PriceList> learnPrices(const Facts& facts, const PolicyBrief& brief, double effort,
                                             const std::optional<Rational>& review, const Stop& stop) {
    const Problem& problem = facts.problem();
    auto list = std::make_shared<PriceList>(PriceList{digestOf(problem, brief.sought(), effort, review)});
    Training training(facts, brief.sought(), effort, review, stop);
    const auto saved = savedCurves(brief.savedPrices, list->learntFor, problem.classes());
    list->curves = saved ? *saved : placeFor(list->learntFor)->get(stop, [&] { return learnCurves(training, brief); });
    putIntoWords(*list, training.network(), brief.sought());
    return list;
}

} // namespace hm

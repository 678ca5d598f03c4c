#include "engine/solver/markov/growth.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace hm {
namespace {

/// So that even a tiny model has three rounds, which the estimate of the error needs, before it has 200 states.
constexpr int firstSize = 32;
/// Smaller sets cost nothing to try, and say little about larger ones.
constexpr int leastSizeToGiveUp = 4000;

// The error. If each change is r times the last, those to come add up to r/(1 − r) times the last.
/// A ratio near 1 may be noise, and would make that sum boundless. This keeps it under 6.
constexpr double slowestShrinking = 0.85;
/// The ratio is itself only measured, so the sum is taken half as large again.
constexpr double safetyFactor = 1.5;
/// One small change may be luck, so the error is never taken to fall by more than this in a doubling.
constexpr double fastestFall = 50;
/// A step that is redirected shortens the queues until they forget it, which takes some tens of steps in a loaded
/// model.
constexpr double stepsToForget = 100;
/// The linear equations are solved to about this.
constexpr double roundingError = 1e-9;

// Giving up.
/// With this share of the steps at the boundary, the set holds little of the probability.
constexpr double mostlyOutside = 0.25;
/// The mean of an unstable queue is set by the radius of the set, and so grows by 2^(1/d) at each doubling in d
/// dimensions. These catch up to three dimensions, over the last doubling and the last two.
constexpr double riseInOne = 1.2;
constexpr double riseInTwo = 1.5;
constexpr double manyDimensions = 10;
/// By `stepsToForget` this is an error of 5 %, which is no answer.
constexpr double hopelessBoundaryShare = 5e-4;
/// A smaller step would change the answer little, and so understate its error.
constexpr double leastStep = 1.5;

/// How many queues vary about as much as those that vary most: the squared sum of their variances, over the sum of the
/// squares.
double dimensionsOf(const StateSet& states) {
    double total = 0;
    double squares = 0;
    for (std::size_t v = 0; v < states[0].size(); ++v) {
        double mean = 0;
        double variance = 0;
        for (int k = 0; k < states.size(); ++k) mean += 1.0 * states[k][v] / states.size();
        for (int k = 0; k < states.size(); ++k) variance += std::pow(states[k][v] - mean, 2);
        total += variance;
        squares += variance * variance;
    }
    return total * total / squares;
}

} // namespace

std::string growthText(int states, double relativeError) {
    return counted(states, "state", "states") +
           (relativeError < 1 ? format(", error {:.2g} %", 100 * relativeError) : "");
}

double restartShare(std::span<const int> origin) {
    // The 20 keeps the chance small where the queues are short, since there a restart would distort them most.
    return 1 / std::accumulate(origin.begin(), origin.end(), 20.0);
}

std::string unsettledText(int states) {
    return format("the model is too large: with {} the answer had not settled, nor was it on course to",
                  counted(states, "state", "states"));
}

void Growth::note(int states, double answer, double boundaryShare, bool whole) {
    rounds_.push_back({states, answer, boundaryShare});
    const auto change = [&](int ago) {
        const int k = count(rounds_) - 1 - ago;
        return k < 1 ? std::abs(answer) + 1 : std::abs(rounds_[k].answer - rounds_[k - 1].answer);
    };
    const double shrinking = std::min(change(0) / std::max(change(1), 1e-300), slowestShrinking);
    error_ = std::max({change(0) * std::max(1.0, safetyFactor * shrinking / (1 - shrinking)), change(1) / fastestFall,
                       stepsToForget * boundaryShare * answer});
    error_ = std::max(whole ? 0 : error_, roundingError * answer);
    if (budget_.progress) budget_.progress(states, relativeError());
}

double Growth::relativeError() const {
    return error_ == 0 ? 0 : error_ / std::max(rounds_.back().answer, 1e-300);
}

bool Growth::hopeless() const {
    const Round& now = rounds_.back();
    if (now.states >= leastSizeToGiveUp && now.boundaryShare > mostlyOutside) return true;
    if (now.states < leastSizeToGiveUp || rounds_.size() < 3) return false;
    const Round& earlier = rounds_[rounds_.size() - 3];
    const double fall = std::min(1.0, now.boundaryShare / std::max(earlier.boundaryShare, 1e-300));
    const auto staysAtEdge = [&](double timesAsFast) {
        return now.boundaryShare * std::pow(fall, timesAsFast / 2 * std::log2(1.0 * budget_.states / now.states)) >
               hopelessBoundaryShare;
    };
    // The trend is judged four doublings short of the budget. Giving up there saves nine tenths of the work. In many
    // dimensions a doubling hardly widens the set, so the trend changes slowly and can be judged sooner.
    if (now.states < budget_.states / 16) return staysAtEdge(3) && dimensionsOf(states_) >= manyDimensions;
    return (now.answer > riseInTwo * earlier.answer && now.answer > riseInOne * rounds_[rounds_.size() - 2].answer) ||
           staysAtEdge(1.5);
}

int Growth::nextSize(std::size_t bytesUsed) const {
    if (rounds_.empty()) return std::min(firstSize, budget_.states);
    const int now = rounds_.back().states;
    const double affordable =
        std::min<double>(budget_.states, now * static_cast<double>(budget_.bytes) / static_cast<double>(bytesUsed + 1));
    return affordable < leastStep * now ? now : static_cast<int>(std::min(affordable, 2.0 * now));
}

} // namespace hm

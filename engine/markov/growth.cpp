#include "engine/markov/growth.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace hm {
namespace {

constexpr int firstSize = 32;
/// Smaller sets cost nothing to try, and say little about larger ones.
constexpr int leastSizeToGiveUp = 4000;

} // namespace

std::string growthText(int states, double relativeError) {
    return counted(states, "state", "states") +
           (relativeError < 1 ? format(", error {:.2g} %", 100 * relativeError) : "");
}

double restartShare(std::span<const int> origin) {
    return 1 / std::accumulate(origin.begin(), origin.end(), 20.0);
}

std::string unsettledText(int states) {
    return format("the model is too large: with {} the answer had not settled, nor was it on course to",
                  counted(states, "state", "states"));
}

void Growth::note(int states, double answer, double edgeShare, bool whole) {
    rounds_.push_back({states, answer, edgeShare});
    const auto change = [&](int ago) {
        const int k = count(rounds_) - 1 - ago;
        return k < 1 ? std::abs(answer) + 1 : std::abs(rounds_[k].answer - rounds_[k - 1].answer);
    };
    const double shrinking = std::min(change(0) / std::max(change(1), 1e-300), 0.85);
    // One small change may be luck, so the one before and the edge have a say too.
    error_ = std::max(
        {change(0) * std::max(1.0, 1.5 * shrinking / (1 - shrinking)), change(1) / 50, 100 * edgeShare * answer});
    error_ = std::max(whole ? 0 : error_, 1e-9 * answer);
    if (budget_.progress) budget_.progress(states, relativeError());
}

double Growth::relativeError() const {
    return error_ == 0 ? 0 : error_ / std::max(rounds_.back().answer, 1e-300);
}

bool Growth::hopeless() const {
    const Round& now = rounds_.back();
    if (now.states >= leastSizeToGiveUp && now.edgeShare > 0.25) return true;
    if (now.states < std::max(leastSizeToGiveUp, budget_.states / 16) || rounds_.size() < 3) return false;
    if (now.answer > 1.5 * rounds_[rounds_.size() - 3].answer && now.answer > 1.2 * rounds_[rounds_.size() - 2].answer)
        return true;
    // The edge's share is allowed to fall half as fast again as it did over the last two doublings.
    const double fall = std::min(1.0, now.edgeShare / std::max(rounds_[rounds_.size() - 3].edgeShare, 1e-300));
    return now.edgeShare * std::pow(fall, 0.75 * std::log2(1.0 * budget_.states / now.states)) > 5e-4;
}

int Growth::nextSize(std::size_t bytesUsed) const {
    if (rounds_.empty()) return std::min(firstSize, budget_.states);
    const int now = rounds_.back().states;
    const double affordable =
        std::min<double>(budget_.states, now * static_cast<double>(budget_.bytes) / static_cast<double>(bytesUsed + 1));
    // A small step would change the answer little, and so understate its error.
    return affordable < 1.5 * now ? now : static_cast<int>(std::min(affordable, 2.0 * now));
}

} // namespace hm

#include "engine/experiments/pacer.h"

namespace hm {
namespace {

struct Claim {
    std::vector<Cell*> cells;
    int times = 1;
    /// How many times as long the runs must be in the end, as far as can be told.
    double timesInTheEnd = 1;

    [[nodiscard]] double seconds(double lengthening) const {
        double total = 0;
        for (const Cell* cell : cells) total += cell->secondsIfLengthened(lengthening);
        return total;
    }
};

Claim claimOf(std::span<Cell> twins, const Experiment& experiment) {
    Claim claim;
    for (Cell& cell : twins) {
        if (!cell.performance || cell.performance->replications == 0 || cell.performance->settling.diverges) continue;
        const Settling& settling = cell.performance->settling;
        const int wanted = cell.lengtheningWanted(experiment);
        if (wanted == 1 && !settling.settled()) continue;
        claim.cells.push_back(&cell);
        claim.times = std::max(claim.times, wanted);
        const Estimate queue = cell.performance->total("mean_total_queue");
        const double tooWide =
            queue.margin.value_or(0) / std::max(1e-300, queue.mean * experiment.precision.value_or(1));
        claim.timesInTheEnd = std::max(
            {claim.timesInTheEnd, 1.0 * wanted, settling.settled() ? tooWide * tooWide : 20 * settling.shortfall()});
    }
    return claim;
}

} // namespace

void Pacer::planRound(std::vector<Cell>& cells) {
    std::vector<Claim> claims;
    for (int first = 0; first < count(cells); first += twins_)
        if (Claim claim = claimOf(std::span(cells).subspan(first, twins_), experiment_); claim.times > 1)
            claims.push_back(std::move(claim));
    if (claims.empty()) return;
    roundStart_ = clock_.seconds();
    const double left = experiment_.secondsAllowed.value_or(0) - roundStart_;
    const double fairShare = threads_ * left / count(claims);
    for (Claim& claim : claims)
        while (claim.times > 1 && claim.seconds(claim.times) > fairShare) claim.times /= 2;
    std::erase_if(claims, [](const Claim& claim) { return claim.times == 1; });

    double cheapest = std::numeric_limits<double>::infinity();
    expectedEnd_ = roundStart_;
    for (const Claim& claim : claims) {
        cheapest = std::min(cheapest, claim.seconds(claim.times));
        expectedEnd_ += std::min(fairShare, 1.5 * claim.seconds(claim.timesInTheEnd)) / threads_;
    }
    while (!claims.empty() && slice_ < cheapest) slice_ *= 4;
    for (const Claim& claim : claims)
        if (claim.seconds(claim.times) <= slice_)
            for (Cell* cell : claim.cells) cell->lengthen(claim.times);
}

double Pacer::shareDone(double ofRound) const {
    const double now = clock_.seconds();
    const double endOfRound = roundStart_ + (now - roundStart_) / std::max(ofRound, 0.2);
    return now / std::max({expectedEnd_, endOfRound, now + 1e-3});
}

} // namespace hm

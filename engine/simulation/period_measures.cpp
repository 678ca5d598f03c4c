#include "engine/simulation/period_measures.h"

#include "engine/model/timeline.h"

namespace hm {

std::optional<PeriodMeasures> PeriodMeasures::of(const Problem& problem, double stepLength) {
    constexpr int mostParts = 336;
    constexpr int usualParts = 24;
    constexpr double mostPartsInAStep = 1000;
    const auto period = commonPeriod(problem);
    if (!period) return std::nullopt;
    const Rational days = problem.unit.empty() ? Rational(0) : Rational(*period * secondsIn(problem.unit) / 86400);
    PeriodMeasures folder;
    folder.folded_.hourly = days > 0 && days.get_den() == 1 && 24 * days <= mostParts;
    Rational parts = folder.folded_.hourly ? Rational(24 * days) : *period;
    if (parts.get_den() != 1 || parts > mostParts) parts = usualParts;
    if (parts < usualParts / 2) parts *= floorOf(usualParts / parts);
    folder.folded_.width = toDouble(*period / parts);
    folder.folded_.parts.resize(parts.get_num().get_ui());
    return stepLength < mostPartsInAStep * folder.folded_.width ? std::optional(folder) : std::nullopt;
}

void PeriodMeasures::restart(double now, const std::vector<double>& areas, const std::vector<double>& lost) {
    std::ranges::fill(folded_.parts, Folded::Part{0, std::vector<Folded::Sums>(lost.size())});
    part_ = static_cast<std::int64_t>(now / folded_.width);
    since_ = now;
    areas_ = areas;
    lost_ = lost;
}

void PeriodMeasures::endPart(const std::vector<double>& areas, const std::vector<double>& lost) {
    Folded::Part& part = folded_.parts[part_ % count(folded_.parts)];
    part.time += nextMark() - since_;
    for (int v = 0; v < count(lost); ++v) {
        part.classes[v].queued += areas[v] - std::exchange(areas_[v], areas[v]);
        part.classes[v].lost += lost[v] - std::exchange(lost_[v], lost[v]);
    }
    since_ = nextMark();
    ++part_;
}

void PeriodMeasures::noteWait(int item, double since, double wait, double amount) {
    Folded::Sums& sums =
        folded_.parts[static_cast<std::int64_t>(since / folded_.width) % count(folded_.parts)].classes[item];
    sums.left += amount;
    sums.waited += amount * wait;
}

Folded PeriodMeasures::inModel(const Network& network) const {
    Folded folded = folded_;
    for (Folded::Part& part : folded.parts)
        for (Folded::Sums& sums : part.classes)
            for (double* amount : {&sums.queued, &sums.lost, &sums.left, &sums.waited})
                *amount = network.inModel(*amount);
    return folded;
}

} // namespace hm

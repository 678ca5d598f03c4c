#include "engine/simulation/timed_arrivals.h"

#include <boost/random/exponential_distribution.hpp>

#include <set>

namespace hm {
namespace {

/// A group has a choice of source for each stretch, so past this many in all another group is begun.
constexpr std::size_t mostChoicesInAGroup = 500000;

struct SourcesOfAGroup {
    std::optional<Rational> period;
    std::set<Rational> starts{0};
    std::vector<int> members;
};

/// Steady sources go with the first that has a schedule.
std::vector<SourcesOfAGroup> groupsOf(const std::vector<const Stream*>& sources) {
    std::vector<SourcesOfAGroup> groups;
    for (int s = 0; s < count(sources); ++s) {
        if (!sources[s]->scheduled()) continue;
        const Timetable& schedule = *sources[s]->schedule;
        auto group = std::ranges::find_if(groups, [&](const SourcesOfAGroup& each) {
            return each.period == schedule.period &&
                   (each.starts.size() + schedule.times.size()) * each.members.size() < mostChoicesInAGroup;
        });
        if (group == groups.end()) group = groups.insert(group, {schedule.period});
        group->starts.insert(schedule.times.begin(), schedule.times.end());
        group->members.push_back(s);
    }
    if (groups[0].starts.size() * sources.size() > mostChoicesInAGroup)
        groups.insert(groups.begin(), SourcesOfAGroup());
    for (int s = 0; s < count(sources); ++s)
        if (!sources[s]->scheduled()) groups[0].members.push_back(s);
    std::erase_if(groups, [](const SourcesOfAGroup& group) { return group.members.empty(); });
    return groups;
}

} // namespace

RateCurve::RateCurve(const Vector& starts, const Vector& rates, const std::optional<Rational>& period)
    : period_(toDouble(period.value_or(0))) {
    constexpr double endless = std::numeric_limits<double>::infinity();
    Rational mass;
    for (int k = 0; k < count(starts); ++k) {
        const double startMass = toDouble(mass);
        const bool ends = period || k + 1 < count(starts);
        if (ends) mass += rates[k] * ((k + 1 < count(starts) ? starts[k + 1] : period.value_or(0)) - starts[k]);
        stretches_.push_back({toDouble(starts[k]), startMass, ends || rates[k] == 0 ? toDouble(mass) : endless,
                              rates[k] == 0 ? endless : toDouble(1 / rates[k])});
    }
    mass_ = toDouble(mass);
    const int parts = 8 * count(stretches_);
    partsPerMass_ = mass_ > 0 ? parts / mass_ : 0;
    for (int part = 0, stretch = 0; part <= parts; ++part) {
        // A little early, so that rounding cannot put the guide past the stretch that is sought.
        while (stretch + 1 < count(stretches_) && stretches_[stretch].endMass * partsPerMass_ < part - 1e-6) ++stretch;
        guide_.push_back(stretch);
    }
}

RateCurve::Place RateCurve::placeAt(double time) const {
    const double periodStart = period_ > 0 ? period_ * std::floor(time / period_) : 0;
    const auto stretch =
        std::ranges::upper_bound(stretches_.begin() + 1, stretches_.end(), time - periodStart, {}, &Stretch::start) - 1;
    return {static_cast<int>(stretch - stretches_.begin()), periodStart,
            stretch->startMass + std::max(0.0, time - periodStart - stretch->start) / stretch->timePerMass};
}

double RateCurve::integral(double from, double to) const {
    const Place first = placeAt(from);
    const Place last = placeAt(to);
    const double periods = period_ > 0 ? std::round((last.periodStart - first.periodStart) / period_) : 0;
    return std::max(0.0, periods * mass_ + (last.mass - first.mass));
}

bool RateCurve::findStretch(Place& place) const {
    while (period_ > 0 && place.mass >= mass_) {
        const double periods = std::max(1.0, std::floor(place.mass / mass_));
        place.mass = std::max(0.0, place.mass - periods * mass_);
        place.periodStart = period_ * (std::round(place.periodStart / period_) + periods);
    }
    int stretch = guide_[static_cast<std::size_t>(std::min(place.mass, mass_) * partsPerMass_)];
    while (stretch + 1 < count(stretches_) && place.mass >= stretches_[stretch].endMass) ++stretch;
    place.stretch = stretch;
    return place.mass < stretches_[stretch].endMass;
}

TimedBatches::TimedBatches(const std::vector<const Stream*>& sources) {
    std::vector<Group> groups;
    for (const auto& [period, starts, members] : groupsOf(sources)) {
        Vector totals;
        std::vector<SourcePicker> pickers;
        for (const Rational& start : starts) {
            Vector rates;
            for (const int s : members) rates.push_back(sources[s]->rateAt(start));
            pickers.push_back(
                (totals.emplace_back(sum(rates)) > 0 ? SourcePicker(rates) : SourcePicker()).relabelled(members));
        }
        groups.push_back({RateCurve({starts.begin(), starts.end()}, totals, period), std::move(pickers)});
    }
    groups_ = std::make_shared<const std::vector<Group>>(std::move(groups));
}

void TimedBatches::draw(Pending& pending, Random& gaps) const {
    const double gap = boost::random::exponential_distribution<>()(gaps);
    pending.time = std::max(pending.time, (*groups_)[pending.group].curve.advance(pending.place, gap));
}

double TimedBatches::takeEarliest(Random& picks) {
    const Pending& earliest = pending_.front();
    source_ = (*groups_)[earliest.group].pickers[earliest.place.stretch](picks);
    return earliest.time;
}

double TimedBatches::start(double now, Random& gaps, Random& picks) {
    pending_.clear();
    for (const Group& group : *groups_)
        draw(pending_.emplace_back(Pending{now, count(pending_), group.curve.placeAt(now)}), gaps);
    std::make_heap(pending_.begin(), pending_.end());
    return takeEarliest(picks);
}

double TimedBatches::next(Random& gaps, Random& picks) {
    if (pending_.size() > 1) std::pop_heap(pending_.begin(), pending_.end());
    draw(pending_.back(), gaps);
    if (pending_.size() > 1) std::push_heap(pending_.begin(), pending_.end());
    return takeEarliest(picks);
}

} // namespace hm

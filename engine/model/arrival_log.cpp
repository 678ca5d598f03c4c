#include "engine/model/arrival_log.h"

#include <limits>

namespace hm {

Strings ArrivalLog::names() const {
    Strings kept;
    for (const Class& item : classes)
        if (!item.name.empty() && std::ranges::count(kept, item.name) == 0) kept.push_back(item.name);
    return kept;
}

std::vector<int> ArrivalLog::placesIn(const Strings& known) const {
    std::vector<int> places;
    for (const Class& item : classes) {
        const auto found = std::ranges::find(known, item.name);
        places.push_back(found == known.end() ? -1 : static_cast<int>(found - known.begin()));
    }
    return places;
}

void ArrivalLog::rename(const std::string& logged, const std::string& name) {
    const auto found = std::ranges::find(classes, logged, &Class::logged);
    if (found == classes.end())
        throw InputError(format("the log has no class {}.{}", inQuotes(logged), suggestion(logged, namesOf(classes))));
    found->name = name;
}

LogCursor::LogCursor(const ArrivalLog& log, const Strings& names) : rows_(log.rows), places_(log.placesIn(names)) {
    skipLeftOut();
}

void LogCursor::skipLeftOut() {
    while (!ended() && places_[(*rows_)[next_].item] < 0) ++next_;
}

double LogCursor::time() const {
    return ended() ? std::numeric_limits<double>::infinity() : (*rows_)[next_].time;
}

std::span<const LogCursor::Part> LogCursor::take() {
    batch_.clear();
    for (const std::uint64_t key = (*rows_)[next_].key;
         !ended() && (batch_.empty() || (key != 0 && (*rows_)[next_].key == key));) {
        const ArrivalLog::Row& row = (*rows_)[next_++];
        const int item = places_[row.item];
        const auto place = std::ranges::lower_bound(batch_, item, {}, &Part::item);
        (place != batch_.end() && place->item == item ? place : batch_.insert(place, {item, 0}))->amount += row.amount;
        skipLeftOut();
    }
    return batch_;
}

Problem withRatesOf(Problem problem, const ArrivalLog& log) {
    const std::vector<int> places = log.placesIn(problem.classNames);
    if (std::ranges::count(places, -1) == count(places))
        throw InputError(classesUnknown(log, problem.classNames) + " So nothing would arrive");
    problem.continuous = true;
    if (!log.modelUnit.empty()) problem.unit = log.modelUnit;
    problem.streams.clear();
    problem.rates.assign(problem.classes(), 0);
    for (int k = 0; k < count(places); ++k) {
        const ArrivalLog::Class& item = log.classes[k];
        if (places[k] < 0 || item.total == 0) continue;
        const auto rows = static_cast<double>(item.rows);
        Distribution size{.mean = roundToDigits(Rational(item.total / rows), 9), .variance = 0};
        if (item.decimals) size.grain = fraction(1, powerOfTen(*item.decimals));
        const Rational rate = roundToDigits(Rational(rows / log.span), 9);
        problem.rates[places[k]] += rate * size.mean;
        problem.streams.push_back({.rate = rate, .items = {{places[k], size}}});
    }
    return problem;
}

std::string classesUnknown(const ArrivalLog& log, const Strings& known) {
    Strings unknown;
    for (const std::string& name : log.names())
        if (std::ranges::count(known, name) == 0) unknown.push_back(name);
    if (unknown.empty()) return {};
    const std::string hint = suggestion(unknown[0], known);
    std::ranges::transform(unknown, unknown.begin(), inQuotes);
    return format("The model has no class called {}, whose rows in the log are left out.{}", listed(unknown), hint);
}

} // namespace hm

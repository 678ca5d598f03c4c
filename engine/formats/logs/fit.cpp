#include "engine/formats/logs/fit.h"

#include "engine/formats/tables/model_builder.h"
#include "engine/formats/unit_change.h"
#include "engine/model/laws.h"

namespace hm {
namespace {

/// Past these, the rarer sets of classes are broken up into their classes, or sizes are taken as independent.
constexpr std::size_t mostSetsCounted = 50000;
constexpr std::size_t mostPartsOfSets = 2000;
constexpr std::size_t mostSizePatterns = 32;

using Batch = std::span<const LogCursor::Part>;
using ClassSet = std::vector<int>;

template <class Visit>
void forEachBatch(const ArrivalLog& log, const Strings& classes, const std::optional<WeekSlots>& calendar,
                  const Stop& stop, const Visit& visit) {
    ClassSet set;
    for (LogCursor cursor(log, classes); !cursor.ended();) {
        throwIfStopped(stop);
        const std::int64_t slot = calendar ? calendar->slotOf(cursor.time(), cursor.minutesAhead()) : 0;
        const Batch batch = cursor.take();
        set.clear();
        for (const LogCursor::Part& part : batch) set.push_back(part.item);
        visit(set, batch, slot);
    }
}

/// The batches of one set of classes.
class Group {
public:
    explicit Group(std::size_t size) : samples_(size), products_(size) {}

    void add(Batch batch, std::int64_t slot, const std::optional<WeekSlots>& calendar) {
        if (calendar) slots_.add(slot, *calendar);
        pattern_.clear();
        for (int k = 0; k < count(batch); ++k) {
            samples_[k].add(batch[k].amount);
            products_[k] += batch[k].amount * batch[(k + 1) % batch.size()].amount;
            pattern_.push_back(batch[k].amount);
        }
        if (batch.size() > 1 && patterns_.size() <= mostSizePatterns) ++patterns_[pattern_];
    }

    /// The sizes of one source are independent, so sizes that go together need a source for each pattern.
    void addTo(Fit& fit, const ClassSet& set, Pattern allowed, const FittedSchedule& whole) const {
        const FittedSchedule schedule =
            fit.calendar ? fitSchedule(slots_, *fit.calendar, allowed, whole) : FittedSchedule();
        const auto sourceOf = [&](const std::vector<SizeSample>& samples) {
            FittedSource source{.schedule = schedule};
            source.schedule.meanRate *= samples[0].number() / samples_[0].number();
            for (int k = 0; k < count(set); ++k)
                source.parts.push_back({fit.classes[set[k]], samples[k], lawFor(samples[k], set.size() == 1)});
            return source;
        };
        const bool together = set.size() > 1 && sizesGoTogether();
        if (!together || patterns_.size() > mostSizePatterns) {
            fit.sources.push_back(sourceOf(samples_));
            if (together && fit.warnings.size() < 10)
                fit.warnings.push_back(
                    {format("In batches of {}, the sizes are correlated. The model draws them independently.",
                            fit.sources.back().label())});
            return;
        }
        for (const auto& [pattern, times] : patterns_) {
            std::vector<SizeSample> samples(set.size());
            for (int k = 0; k < count(set); ++k) samples[k].add(pattern[k], times);
            fit.sources.push_back(sourceOf(samples));
        }
    }

private:
    /// Judged between each class and the next.
    [[nodiscard]] bool sizesGoTogether() const {
        const double number = samples_[0].number();
        for (int k = 0; k < count(samples_); ++k) {
            const SizeSample& next = samples_[(k + 1) % samples_.size()];
            const double spread = std::sqrt(samples_[k].variance() * next.variance());
            if (samples_[k].counts().size() > 1 && next.counts().size() > 1 &&
                std::abs(products_[k] / number - samples_[k].mean() * next.mean()) >
                    spread * std::clamp(3.5 / std::sqrt(number), 0.05, 0.9))
                return true;
        }
        return false;
    }

    std::vector<SizeSample> samples_;
    std::vector<double> products_;
    std::map<std::vector<double>, double> patterns_;
    std::vector<double> pattern_;
    SlotCounts slots_;
};

/// A group for each of the most frequent sets of several classes.
std::map<ClassSet, Group> commonSets(const ArrivalLog& log, const Strings& classes, const Stop& stop) {
    std::map<ClassSet, int> counts;
    std::size_t held = 0;
    forEachBatch(log, classes, {}, stop, [&](const ClassSet& set, Batch, std::int64_t) {
        if (set.size() < 2 || (held > 20 * mostSetsCounted && !counts.contains(set))) return;
        if (++counts[set] == 1) held += 15 + set.size();
    });
    std::multimap<int, const ClassSet*, std::greater<>> byCount;
    for (const auto& [set, times] : counts) byCount.emplace(times, &set);
    std::map<ClassSet, Group> groups;
    std::size_t parts = 0;
    for (const auto& [times, set] : byCount) {
        parts += set->size();
        if (parts <= mostPartsOfSets) groups.emplace(*set, Group(set->size()));
    }
    return groups;
}

} // namespace

Warning whyNoSchedule(const Fit& fit, Pattern allowed) {
    if (allowed == Pattern::None || fit.scheduled()) return {};
    if (!fit.calendar)
        return {"No schedule was made, since the log's times have no unit. Say what it is.", Code::TimeUnit};
    if (!fit.calendar->canShow(allowed == Pattern::Both ? Pattern::Hours : allowed) &&
        !(allowed == Pattern::Both && fit.calendar->canShow(Pattern::Weekdays)))
        return {"No schedule was made. One by hour needs 30 hours of a log with times of day, and one by weekday needs "
                "11 days."};
    if (allowed == Pattern::Both && !fit.calendar->canShow(Pattern::Hours))
        return {"No schedule was made. The log has no times of day, and shows no pattern by weekday beyond chance."};
    return {"No schedule was made, since the log shows no such pattern beyond chance."};
}

std::string FittedSource::label() const {
    return listed(namesOf(parts), 5);
}

Fit fitLog(const ArrivalLog& log, const Strings& classes, const Stop& stop, Pattern allowed) {
    Fit fit{.classes = classes, .span = log.span, .unit = log.modelUnit};
    if (const std::string unknown = classesUnknown(log, classes); !unknown.empty()) fit.warnings.push_back({unknown});
    std::map<ClassSet, Group> groups = commonSets(log, classes, stop);
    int broken = 0;
    if (allowed != Pattern::None) fit.calendar = WeekSlots::of(log);
    SlotCounts all;
    forEachBatch(log, classes, fit.calendar, stop, [&](const ClassSet& set, Batch batch, std::int64_t slot) {
        if (fit.calendar) all.add(slot, *fit.calendar);
        if (const auto group = groups.find(set); group != groups.end()) {
            group->second.add(batch, slot, fit.calendar);
            return;
        }
        broken += batch.size() > 1 ? 1 : 0;
        for (const LogCursor::Part& part : batch)
            groups.try_emplace({part.item}, 1).first->second.add({&part, 1}, slot, fit.calendar);
    });
    if (groups.empty())
        throw InputError(fit.warnings.empty() ? "every class of the log is left out"
                                              : fit.warnings[0].text + " So nothing would arrive");
    if (broken > 0)
        fit.warnings.push_back({format(
            "There are too many sets of classes to keep: {} of the rarer sets were broken up into their classes.",
            counted(broken, "batch", "batches"))});
    const FittedSchedule whole = fit.calendar ? fitSchedule(all, *fit.calendar, allowed) : FittedSchedule();
    for (const auto& [set, group] : groups) {
        throwIfStopped(stop);
        group.addTo(fit, set, allowed, whole);
    }
    std::ranges::stable_sort(fit.sources, std::greater(), &FittedSource::batches);
    return fit;
}

void setArrivals(Model& model, const Fit& fit) {
    model.sources.clear();
    if (!fit.unit.empty()) convertToUnit(model, fit.unit);
    ModelBuilder builder(model);
    for (const std::string& name : fit.classes) builder.item(name);
    for (const FittedSource& fitted : fit.sources) {
        double rate = fitted.rate(fit.span);
        Source source{.id = model.newId()};
        if (fitted.schedule.pattern != Pattern::None) {
            source.schedule = fitted.schedule.typed(*fit.calendar);
            model.continuous = true;
        }
        for (const FittedSource::Part& part : fitted.parts)
            source.items.push_back({builder.item(part.name).id, part.size()});
        if (const NumberOrLaw& size = source.items[0].size;
            size.law == "uniform-int") // whose mean is not quite the sizes'
            rate *= fitted.parts[0].sizes.mean() / toDouble(distributionOf(size).mean);
        source.rate = measuredNumber(rate);
        model.sources.push_back(std::move(source));
    }
}

std::string sizeText(const NumberOrLaw& size) {
    const auto brief = [](const Number& number) { return rounded(toDouble(evaluate(number.text).number)); };
    if (size.law.empty()) return brief(size.fixed);
    if (size.law == "table")
        return format("table of {} sizes, mean {}", size.values.size(), rounded(toDouble(distributionOf(size).mean)));
    std::string text = size.law;
    for (int k = 0; k < count(size.arguments); ++k)
        text += format(", {} {}", lawNamed(size.law).keys[k], brief(size.arguments[k]));
    return text;
}

Section fitSection(const Fit& fit, const std::string& unit) {
    Table table{{"batches", "per " + unit, "class", "size"}};
    if (fit.scheduled()) table[0].emplace_back("schedule");
    const Strings schedules{"none", "by hour of the day", "by day of the week", "by hour and day"};
    for (const FittedSource& source : fit.sources)
        for (const FittedSource::Part& part : source.parts) {
            const bool first = &part == source.parts.data();
            table.push_back({first ? rounded(source.batches()) : "", first ? rounded(source.rate(fit.span)) : "",
                             (first ? "" : "with ") + part.name, sizeText(part.size())});
            if (fit.scheduled())
                table.back().push_back(first ? schedules[static_cast<int>(source.schedule.pattern)] : "");
        }
    return {"Sources", {std::move(table)}};
}

} // namespace hm

#include "engine/formats/logs/log_times.h"

#include "engine/formats/parsing/headings.h"

#include <set>

namespace hm {
namespace {

using Rows = std::vector<ArrivalLog::Row>;

constexpr double dayLength = 86400;
constexpr double weekLength = 7 * dayLength;

/// The steps against one direction, 1 or −1, from a row to the next.
struct StepsBack {
    StepsBack(const Rows& rows, int direction) {
        std::set<int> before;
        for (std::size_t k = 1; k < rows.size(); ++k) {
            const double back = direction * (rows[k - 1].time - rows[k].time);
            if (all == 0) before.insert(rows[k - 1].item);
            if (back > 0 && all++ == 0) firstLine = rows[k].line;
            ofANight += back > dayLength / 2 && back < dayLength ? 1 : 0;
            ofAWeek += back >= dayLength && back < weekLength ? 1 : 0;
            forward += back < 0 ? 1 : 0;
            sameClassAfter = sameClassAfter || (all > 0 && before.contains(rows[k].item));
        }
    }

    /// A log that is sorted by class steps back too, but never to a class that it has had.
    [[nodiscard]] bool areMidnights() const { return all > 0 && ofANight == all && sameClassAfter; }

    int all = 0;
    int ofANight = 0;
    int ofAWeek = 0;
    int forward = 0;
    int firstLine = 0;
    bool sameClassAfter = false;
};

/// Each step back starts a new day, or a new week.
void startNewPeriods(Rows& rows, int direction, double period = dayLength) {
    double added = 0;
    double before = rows[0].time;
    for (ArrivalLog::Row& row : rows) {
        if (direction * (std::exchange(before, row.time) - row.time) > 0) added += direction * period;
        row.time += added;
    }
}

std::optional<Warning> settleClocks(Rows& rows) {
    const StepsBack rising(rows, 1);
    const StepsBack falling(rows, -1);
    for (const auto& [steps, direction] : {std::pair{&rising, 1}, {&falling, -1}})
        if (steps->areMidnights() && steps->forward >= steps->all) {
            startNewPeriods(rows, direction);
            return Warning{
                format("The times were taken to pass midnight at line {}. If they are all of one day, say so.",
                       steps->firstLine),
                Code::Times, "moments"};
        }
    if (rising.all > 0 && falling.all > 0)
        return Warning{
            format("The times of day step back at line {}, and were all taken for one day. If midnight has passed "
                   "there, say so.",
                   rising.firstLine),
            Code::Times, "overnight"};
    if (rising.ofANight + falling.ofANight > 0)
        return Warning{
            "The times of day were taken for one day, with a pause of over twelve hours. If they are a shift that "
            "passes midnight, put the rows in its order and say so.",
            Code::Times, "overnight"};
    return {};
}

/// Nothing but the order of the rows can tell one Monday from the next.
std::optional<Warning> settleWeeks(Rows& rows) {
    const auto [first, last] = std::ranges::minmax(rows, {}, &ArrivalLog::Row::time);
    const StepsBack rising(rows, 1);
    const StepsBack falling(rows, -1);
    if (last.time - first.time >= weekLength || rising.all == 0 || falling.all == 0) return {};
    for (const auto& [steps, direction] : {std::pair{&rising, 1}, {&falling, -1}})
        if (steps->ofAWeek == steps->all && steps->sameClassAfter && steps->forward > steps->all) {
            startNewPeriods(rows, direction, weekLength);
            return Warning{format("A new week was taken to start at line {}. If the rows are all of one week, say so.",
                                  steps->firstLine),
                           Code::Times, "moments"};
        }
    return Warning{format("The days step back at line {}, and were all taken for one week. If they are of several, "
                          "the rates are too high: give each row its date.",
                          rising.firstLine)};
}

} // namespace

bool headsGaps(std::string_view heading) {
    return mentions(
        heading,
        "interarrival,inter arrival,iat,gap,gaps,delta,dt,interval,between,since last,since previous,since prev");
}

std::optional<std::string> unitInHeading(std::string_view heading) {
    const std::string plain = plainHeading(replaced(replaced(heading, "(", " "), "[", " "));
    const Strings words = split(plain, ' ');
    // It comes first in "minutes since the start", and last in "time (min)".
    const bool first =
        words.size() > 1 && rankAmong(words[1], "since,from,after,between,elapsed") && unitCalled(words[0]);
    const std::string word =
        first ? words[0] : replaced(replaced(plain.substr(plain.find_last_of(" /") + 1), ")", ""), "]", "");
    // "hour of day" and a lone "d" name no unit.
    if ((!first && mentions(plain, "of")) || (word == plain && word.size() < 3)) return std::nullopt;
    return word == "ms" || word == "millis" || word == "milliseconds" ? "millisecond" : unitCalled(word);
}

bool makeMoments(Rows& rows, TimesAre kind, const std::string& heading, const std::string& how,
                 std::vector<Warning>& warnings) {
    const bool dated = kind == TimesAre::Dates || kind == TimesAre::Days;
    if ((how == "gaps" && dated) || (how == "overnight" && kind != TimesAre::Clocks))
        throw InputError(format("the column {} holds {}, which cannot be {}", inQuotes(heading),
                                dated ? "dates" : "plain numbers", how == "gaps" ? "gaps" : "times of day"),
                         Code::Times);
    const StepsBack rising(rows, 1);
    // Where they only rise, the heading may be that of numbered intervals.
    const bool gaps = how == "gaps" || (how.empty() && !dated && headsGaps(heading) &&
                                        (rising.all > 0 || rising.forward == 0 || !mentions(heading, "interval,dt")));
    std::optional<Warning> doubt;
    if (gaps) {
        double total = 0;
        for (ArrivalLog::Row& row : rows) {
            if (row.time < 0) refuseLine(row.line, "a gap cannot be negative");
            row.time = total += row.time;
        }
        if (how.empty())
            doubt = {format("{} was taken for the gap since the row before. If it is the time itself, say so.",
                            inQuotes(heading)),
                     Code::Times, "moments"};
    } else if (how == "overnight") {
        startNewPeriods(rows, 1);
    } else if (how.empty() && kind == TimesAre::Clocks) {
        doubt = settleClocks(rows);
    } else if (how.empty() && kind == TimesAre::Days) {
        doubt = settleWeeks(rows);
    } else if (how.empty() && kind == TimesAre::Numbers && rising.all > 1 && 4 * rising.all > count(rows) &&
               4 * rising.forward > count(rows)) {
        doubt = {"The times are in no order, and were sorted. If each is the gap since the row before, say so.",
                 Code::Times, "gaps"};
    } else if (how.empty() && kind == TimesAre::Dates && rising.areMidnights() && rising.forward > rising.all) {
        doubt =
            Warning{format("The time steps back by most of a day at line {}. If a shift has passed midnight there, its "
                           "later rows need the next day's date.",
                           rising.firstLine)};
    }
    if (doubt) warnings.push_back(*doubt);
    return gaps;
}

std::vector<int> gatherBatches(Rows& rows, double longestPause, bool always) {
    std::vector<int> late;
    ArrivalLog::Row before = rows[0];
    for (std::size_t k = 1; k < rows.size(); ++k) {
        ArrivalLog::Row& row = rows[k];
        const bool sameBatch = row.key != 0 && row.key == before.key;
        const bool paused = row.time - before.time > longestPause;
        before = row;
        if (!sameBatch) continue;
        if (paused) late.push_back(row.line);
        row.key = rows[k - 1].key;
        if (paused && !always) {
            row.key += 2; // keys are odd, so that none is 0
        } else {
            row.time = rows[k - 1].time;
            row.line = rows[k - 1].line;
        }
    }
    return late;
}

} // namespace hm

#include "engine/formats/logs/strays.h"

#include <chrono>

namespace hm {
namespace {

constexpr int fewestRowsToJudge = 4;
/// A night or a long weekend is no sign of a slip.
constexpr double daysThatMayBeClosed = 4;

/// The rows that are known to belong, which grow outwards from the middle half.
struct Body {
    double length = 0;
    double longestGap = 0;

    /// The more rows lie beyond a gap, the wider it must be.
    [[nodiscard]] bool endsAt(double gap, int beyond, int rows, double day) const {
        const double scale = std::max(length, day);
        if (scale == 0 || gap <= 10 * longestGap) return false;
        if (beyond > std::max(2, rows / 20)) return gap > 100 * scale;
        return day > 0 ? gap > std::max(scale / 2, daysThatMayBeClosed * day) && (rows >= 20 || gap > 20 * scale)
                       : gap > 20 * scale;
    }
};

} // namespace

std::pair<int, int> withoutStrays(const std::vector<ArrivalLog::Row>& rows, double day) {
    const int size = count(rows);
    if (size < fewestRowsToJudge) return {0, size};
    int first = size / 4;
    int last = size - size / 4;
    Body body{rows[last - 1].time - rows[first].time};
    for (int k = first + 1; k < last; ++k) body.longestGap = std::max(body.longestGap, rows[k].time - rows[k - 1].time);
    const auto takesIn = [&](int later, int beyond) {
        if (beyond == 0) return false;
        const double gap = rows[later].time - rows[later - 1].time;
        if (body.endsAt(gap, beyond, size, day)) return false;
        body = {body.length + gap, std::max(body.longestGap, gap)};
        return true;
    };
    for (bool grew = true; grew;) {
        grew = false;
        if (takesIn(first, first)) std::tie(first, grew) = std::pair(first - 1, true);
        if (takesIn(last, size - last)) std::tie(last, grew) = std::pair(last + 1, true);
    }
    return {first, last};
}

std::string dayText(double seconds) {
    const auto days = static_cast<int>(std::clamp(std::floor(seconds / 86400), -1e7, 1e7));
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(days))};
    return format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                  static_cast<unsigned>(date.day()));
}

} // namespace hm

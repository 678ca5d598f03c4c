#include "engine/formats/logs/timestamps.h"

#include "engine/base/text.h"

#include <array>
#include <chrono>

namespace hm {
namespace {

/// By hand, since a log has millions of these and Qt's parser needs to be told the format.
class TimestampReader {
public:
    explicit TimestampReader(std::string_view text) : rest_(text) {}

    std::optional<Timestamp> read() {
        while (!rest_.empty()) {
            const char next = rest_[0];
            bool understood = true;
            if (isDigit(next))
                understood = readNumber();
            else if (isLetter(next))
                understood = readWord();
            else if (stamp_.hasTime && (next == '+' || next == '-') && fields_ != 1 && fields_ != 2)
                understood = readOffset();
            else
                understood = take(" -/.,") || takeWhole({"\u202F", "\u00A0", "年", "月", "日", "년", "월", "일"});
            if (!understood) return std::nullopt;
        }
        return (fields_ == 0 && monthAt_ < 0 ? stamp_.hasTime : settleDate()) ? std::optional(stamp_) : std::nullopt;
    }

private:
    struct Field {
        int value = 0;
        int digits = 0;
    };

    static bool isDigit(char c) { return c >= '0' && c <= '9'; }
    static bool isLetter(char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }

    /// Any one of these bytes.
    bool take(std::string_view bytes) {
        const bool there = !rest_.empty() && bytes.find(rest_[0]) != std::string_view::npos;
        if (there) rest_.remove_prefix(1);
        return there;
    }

    bool takeWhole(std::initializer_list<std::string_view> marks) {
        const auto* mark = std::ranges::find_if(marks, [&](std::string_view each) { return rest_.starts_with(each); });
        if (mark != marks.end()) rest_.remove_prefix(mark->size());
        return mark != marks.end();
    }

    Field digits() {
        Field field;
        for (; !rest_.empty() && isDigit(rest_[0]) && field.digits < 9; rest_.remove_prefix(1), ++field.digits)
            field.value = 10 * field.value + (rest_[0] - '0');
        return field;
    }

    bool readNumber() {
        const Field first = digits();
        if (!take(":")) {
            if (fields_ == 3) return readClock(first, {0, 2}) && hourNeedsHalf();
            date_[fields_++] = first;
            return first.digits <= 4;
        }
        return readClock(first, digits());
    }

    /// "9 PM".
    [[nodiscard]] bool hourNeedsHalf() const { return lowerCase(trimmed(rest_)).find_first_of("ap") == 0; }

    bool readClock(Field hour, Field minute) {
        double second = 0;
        const bool hasSeconds = take(":");
        if (hasSeconds) {
            const Field whole = digits();
            if (whole.digits != 2) return false;
            second = whole.value;
            if (rest_.size() > 1 && isDigit(rest_[1]) && take(".,")) {
                const Field part = digits();
                second += part.value / std::pow(10, part.digits);
            }
        }
        stamp_.secondOfDay = 3600.0 * hour.value + 60.0 * minute.value + second;
        const bool elapsed = hasSeconds && fields_ == 0 && rest_.empty();
        return !std::exchange(stamp_.hasTime, true) && minute.digits == 2 && minute.value < 60 && second < 61 &&
               (elapsed || (hour.digits <= 2 && stamp_.secondOfDay <= 86401));
    }

    bool readOffset() {
        const int sign = rest_[0] == '-' ? -1 : 1;
        rest_.remove_prefix(1);
        const Field first = digits();
        const int minutes = first.digits > 2 ? first.value / 100 * 60 + first.value % 100
                                             : 60 * first.value + (take(":") ? digits().value : 0);
        stamp_.minutesAhead = sign * std::min(minutes, 1440);
        return first.digits > 0 && first.digits <= 4 && minutes < 1440;
    }

    bool readWord() {
        std::string word;
        for (; !rest_.empty() && (isLetter(rest_[0]) || (rest_[0] == '.' && (word == "a" || word == "p")));
             rest_.remove_prefix(1))
            if (rest_[0] != '.') word += static_cast<char>(rest_[0] | 32);
        if (word == "t" || word == "at" || word == "st" || word == "nd" || word == "rd" || word == "th") return true;
        if (word == "z" || word == "utc" || word == "gmt") {
            stamp_.minutesAhead = 0;
            return stamp_.hasTime;
        }
        if (word == "am" || word == "pm") {
            const bool fits = stamp_.hasTime && stamp_.secondOfDay < 13 * 3600;
            stamp_.secondOfDay = std::fmod(stamp_.secondOfDay, 43200) + (word == "pm" ? 43200 : 0);
            return fits;
        }
        const auto starts = [&](std::string_view name) { return word.size() >= 3 && name.starts_with(word); };
        static constexpr std::array months{"january", "february", "march",     "april",   "may",      "june",
                                           "july",    "august",   "september", "october", "november", "december"};
        const auto* month = std::ranges::find_if(months, starts);
        if (month == months.end()) return weekdayIn(word).has_value();
        if (fields_ == 3 || monthAt_ >= 0) return false;
        monthAt_ = fields_;
        date_[fields_++] = {static_cast<int>(month - months.begin()) + 1, 2};
        return true;
    }

    bool settleDate() {
        if (fields_ != 3 || monthAt_ == 2) return false;
        const bool yearFirst = date_[0].digits == 4;
        const Field year = date_[yearFirst ? 0 : 2];
        stamp_.year = year.value + (year.digits == 4 ? 0 : (year.value < 70 ? 2000 : 1900));
        stamp_.month = date_[monthAt_ == 0 ? 0 : 1].value;
        stamp_.day = date_[yearFirst ? 2 : (monthAt_ == 0 ? 1 : 0)].value;
        stamp_.orderUnknown = !yearFirst && monthAt_ < 0;
        return (year.digits == 4 || year.digits == 2) && stamp_.year > 0;
    }

    std::string_view rest_;
    Timestamp stamp_;
    std::array<Field, 3> date_{};
    int fields_ = 0;
    /// Which field was the name of a month.
    int monthAt_ = -1;
};

} // namespace

std::optional<double> Timestamp::seconds() const {
    const double clock = secondOfDay - 60.0 * minutesAhead.value_or(0);
    if (!hasDate()) return clock;
    if (month > 12 || day > 31) return std::nullopt;
    const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
    if (!date.ok()) return std::nullopt;
    return 86400.0 * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) + clock;
}

std::optional<Timestamp> parseTimestamp(std::string_view text) {
    // As Unix time, 20250314090000 would be centuries away.
    if ((text.size() == 12 || text.size() == 14) && text.starts_with("20") &&
        text.find_first_not_of("0123456789") == std::string_view::npos)
        return TimestampReader(format("{}-{}-{} {}:{}:{:0>2}", text.substr(0, 4), text.substr(4, 2), text.substr(6, 2),
                                      text.substr(8, 2), text.substr(10, 2), text.substr(12)))
            .read();
    return TimestampReader(text).read();
}

std::optional<int> weekdayIn(std::string_view text) {
    static constexpr std::array days{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};
    const std::string word = lowerCase(text.substr(0, text.find('.')));
    for (int day = 0; day < count(days) && word.size() >= 3; ++day)
        if (std::string_view(days[day]).starts_with(word)) return day;
    return std::nullopt;
}

std::optional<Timestamp> parseMinutesAndSeconds(std::string_view text) {
    int minutes = 0;
    const auto [end, fault] = readNumber(text, minutes);
    const std::string_view seconds(end, text.data() + text.size());
    if (fault != std::errc() || minutes < 0 || std::ranges::count(seconds, ':') != 1) return parseTimestamp(text);
    return parseTimestamp(format("{}:{:02}{}", minutes / 60, minutes % 60, seconds));
}

} // namespace hm

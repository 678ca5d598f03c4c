#include "engine/formats/logs/log_reader.h"

#include "engine/base/limits.h"
#include "engine/formats/logs/log_columns.h"
#include "engine/formats/logs/log_times.h"
#include "engine/formats/logs/strays.h"
#include "engine/formats/logs/timestamps.h"
#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/table_columns.h"
#include "engine/formats/parsing/workbook.h"

#include <unordered_map>

namespace hm {
namespace {

using LogRow = ArrivalLog::Row;

constexpr std::size_t longestRow = 1 << 22;
constexpr int mostDecimals = 6;

/// A log's text in parts that end with a row, each as cells.
class Pieces {
public:
    explicit Pieces(std::string text) : pending_(std::move(text)) {}

    Pieces(const std::string& path, const LogOptions& options, std::vector<Warning>& warnings) {
        if (extensionOf(path) != "xlsx" && extensionOf(path) != "xlsm") {
            blocks_.emplace(path, options.encoding);
            return;
        }
        const auto holdsRows = [](const Sheet& cells) {
            return std::ranges::count_if(cells.rows, [](const Sheet::Row& row) { return row.size() > 1; }) > 2;
        };
        Worksheet sheet = readWorksheet(readFile(path), options.sheet, options.skipHidden, holdsRows);
        std::ranges::move(sheet.warnings, std::back_inserter(warnings));
        worksheet_ = std::move(sheet.cells);
    }

    std::optional<Sheet> next() {
        if (worksheet_) return std::exchange(worksheet_, std::nullopt);
        std::size_t end = 0;
        while (end == 0) {
            const auto block = blocks_ ? blocks_->next() : std::nullopt;
            if (!block && pending_.empty()) return std::nullopt;
            pending_ += block.value_or("");
            end = block ? endOfLastRow() : pending_.size();
            if (end == 0 && pending_.size() > longestRow)
                refuseLine(line_, "a row is longer than 4 MB. Is a quotation mark never closed?");
        }
        const std::string_view text = std::string_view(pending_).substr(0, end);
        std::optional<Sheet> piece(std::in_place, text, delimiter_, limits::logRows + 100, line_);
        delimiter_ = piece->delimiter();
        line_ += static_cast<int>(std::ranges::count(text, '\n'));
        if (line_ > 2000000000) throw InputError("the file has too many empty lines");
        pending_.erase(0, end);
        return piece;
    }

    [[nodiscard]] double progress() const { return blocks_ ? blocks_->progress() : 1; }

private:
    /// After the last line end that is not in a quoted field; 0 if there is none.
    [[nodiscard]] std::size_t endOfLastRow() const {
        std::size_t end = 0;
        bool quoted = false;
        char before = '\n';
        for (std::size_t at = 0; at < pending_.size(); before = pending_[at++]) {
            if (pending_[at] == '"' &&
                (quoted || std::string_view("\n\",;\t| ").find(before) != std::string_view::npos))
                quoted = !quoted;
            if (pending_[at] == '\n' && !quoted) end = at + 1;
        }
        return end;
    }

    std::optional<Sheet> worksheet_;
    std::optional<TextBlocks> blocks_;
    std::string pending_;
    char delimiter_ = 0;
    int line_ = 1;
};

/// Thrown when a date shows that those before it were read the wrong way round.
struct MonthComesFirst : std::exception {};

class LogReader {
public:
    explicit LogReader(const LogOptions& options) : options_(options), order_(options.dates) {
        useUnit(options.unit.empty() ? "hour" : options.unit);
        if (!order_.empty() && order_ != "dmy" && order_ != "mdy")
            throw InputError("the order of a date must be dmy or mdy", Code::DateOrder);
    }

    void read(Pieces& pieces, const Stop& stop, const std::function<void(double)>& progress) {
        std::optional<Sheet> sheet = pieces.next();
        if (!sheet) throw InputError("the file is empty");
        columns_ = findLogColumns(*sheet, options_);
        numbers_.emplace(*sheet);
        std::ranges::copy(columns_.doubts, std::back_inserter(loaded.warnings));
        // Growing by doubling would hold the rows one and a half times over.
        rows_.reserve(
            static_cast<std::size_t>(std::min(1.0 + limits::logRows, 1.5 * count(sheet->rows) / pieces.progress())));
        for (int first = columns_.firstRow; sheet; first = 0, sheet = pieces.next()) {
            throwIfStopped(stop);
            for (const Sheet::Row& row : std::span(sheet->rows).subspan(first)) take(*sheet, row);
            if (progress) progress(0.9 * pieces.progress());
        }
        checkWhole();
        if (columns_.day >= 0) times_ = Times::Days;
        gaps_ = makeMoments(rows_, times_.value_or(Times::Numbers), columns_.headings[columns_.time], options_.times,
                            loaded.warnings);
        putInOrder(stop);
        leaveOutStrays();
        finish();
    }

    LoadedLog loaded;

private:
    using Times = TimesAre;

    void useUnit(const std::string& unit) {
        loaded.log.secondsInUnit = toDouble(secondsIn(unit));
        loaded.log.unit = loaded.log.modelUnit = unit;
    }

    void take(const Sheet& sheet, const Sheet::Row& cells) {
        if (Sheet::continuesRowAbove(cells, std::array{columns_.time, columns_.clock, columns_.item, columns_.amount}))
            return;
        LogRow row{.line = cells[0].line};
        std::string_view item = "item";
        try {
            if (cells.back().column >= count(columns_.headings))
                throw InputError("the row has more cells than the header. Has a comma split a name or a number?");
            if (columns_.item >= 0) item = sheet.value(cells, columns_.item);
            if (isAmong(item, "null \\n")) item = {};
            readTime(sheet, cells, row);
            if (columns_.day >= 0) row.time += 86400 * dayIn(sheet, Sheet::find(cells, columns_.day));
            row.amount = columns_.amount < 0 ? 1 : numberIn(sheet, Sheet::find(cells, columns_.amount), "amount");
            if (row.amount < 0) throw InputError("an amount cannot be negative");
        } catch (const InputError& error) {
            if (!options_.skipBadRows)
                refuseLine(row.line, withFullStop(error.what()) + " Such rows can be left out", Code::BadRow);
            if (++badRows_ <= 5)
                loaded.warnings.push_back({format("Line {} was left out: {}", row.line, withFullStop(error.what()))});
            return;
        }
        if (const std::string_view batch = sheet.text(cells, columns_.batch);
            !batch.empty() && !meansNothing(batch) && !isSpreadsheetError(batch))
            row.key = std::hash<std::string_view>()(batch) | 1U;
        row.item = classOf(item, row);
        if (count(rows_) == limits::logRows)
            refuseLine(row.line, "the log has more than 10 million rows, which is the limit");
        rows_.push_back(row);
    }

    [[nodiscard]] double numberIn(const Sheet& sheet, const Sheet::Cell* cell, const char* what) const {
        if (!cell) throw InputError(format("the {} is missing", what));
        const std::string_view text = sheet.value(*cell);
        double value = 0;
        const auto [end, fault] = readNumber(text, value);
        // 1.234 may be a thousand and more, which only the slow way can tell.
        const bool plain = fault == std::errc() && end == text.data() + text.size() &&
                           (numbers_->pointIsDecimal() || cell->kind == Sheet::Kind::Number ||
                            text.find('.') == std::string_view::npos);
        if (!plain && !looksNumeric(text))
            throw InputError(
                format("{} is not {}", inQuotes(text), what[0] == 't' ? "a date, a time or a number" : "a number"));
        if (!plain) value = toDouble(evaluate(numbers_->read(text).text).number);
        if (!(std::abs(value) < 1e19)) throw InputError(format("{} is too large, or not a number", inQuotes(text)));
        return value;
    }

    /// A diary gives the day only on its first row.
    double dayIn(const Sheet& sheet, const Sheet::Cell* cell) {
        if (!cell && day_) return *day_;
        const auto weekday = cell ? weekdayIn(sheet.value(*cell)) : std::nullopt;
        return day_.emplace(weekday ? *weekday : numberIn(sheet, cell, "day"));
    }

    void readTime(const Sheet& sheet, const Sheet::Row& cells, LogRow& row) {
        const std::string_view text = sheet.value(cells, columns_.time);
        const std::string_view clock = sheet.value(cells, columns_.clock);
        const bool hourAlone = !clock.empty() && clock.size() <= 2;
        auto stamp = columns_.clock >= 0
                         ? parseTimestamp(format("{} {}{}", text, clock, hourAlone ? ":00" : ""))
                         : (columns_.minutesAndSeconds ? parseMinutesAndSeconds(text) : parseTimestamp(text));
        if (columns_.clock >= 0 && (!stamp || !stamp->hasDate() || !stamp->hasTime))
            throw InputError(format("{} and {} are not a date and a time of day", inQuotes(text), inQuotes(clock)));
        if (!stamp && text.size() == 8 && text.find_first_not_of("0123456789") == std::string_view::npos &&
            plainHeading(columns_.headings[columns_.time]).find("date") != std::string::npos)
            stamp = parseTimestamp(format("{}-{}-{}", text.substr(0, 4), text.substr(4, 2), text.substr(6)));
        if (!stamp) row.time = numberIn(sheet, Sheet::find(cells, columns_.time), "time");
        const Times kind = !stamp ? Times::Numbers : (stamp->hasDate() ? Times::Dates : Times::Clocks);
        if (times_.value_or(kind) != kind)
            throw InputError(format("{} is not written like the times before it", inQuotes(text)));
        if (stamp) {
            if (stamp->orderUnknown) settleOrder(*stamp, text, row.line);
            const auto seconds = stamp->seconds();
            if (!seconds)
                throw InputError(
                    format("there is no such day as {}{}", inQuotes(text),
                           stamp->orderUnknown ? ", in the order " + (order_.empty() ? "dmy" : order_) : ""));
            row.time = *seconds;
            row.minutesAhead = static_cast<std::int16_t>(stamp->minutesAhead.value_or(0));
            if (zoned_.value_or(stamp->minutesAhead.has_value()) != stamp->minutesAhead.has_value())
                throw InputError(format("{} has {} offset from UTC, unlike the times before it", inQuotes(text),
                                        stamp->minutesAhead ? "an" : "no"));
            zoned_ = stamp->minutesAhead.has_value();
        }
        times_ = kind;
    }

    void settleOrder(Timestamp& stamp, std::string_view text, int line) {
        if (order_.empty() && stamp.month > 12 && stamp.month <= 31 && stamp.day <= 12) throw MonthComesFirst();
        if (order_.empty() && stamp.day > 12 && stamp.day <= 31 && stamp.month <= 12) order_ = "dmy";
        if (order_.empty() && stamp.day != stamp.month && doubtfulDate_.empty())
            doubtfulDate_ = format("line {}: {}", line, inQuotes(text));
        if (order_ == "mdy") std::swap(stamp.day, stamp.month);
    }

    std::int16_t classOf(std::string_view text, const LogRow& row) {
        auto& classes = loaded.log.classes;
        name_ = text.empty() ? "(blank)" : text;
        auto place = places_.find(name_);
        if (place == places_.end()) {
            if (count(classes) == limits::classes)
                refuseLine(row.line,
                           format("there are more than 2,000 classes, which is the limit. If {} does not give the "
                                  "class, name the column that does",
                                  inQuotes(columns_.headings[columns_.item])),
                           Code::ClassColumn);
            if (text.empty())
                loaded.warnings.push_back(
                    {format("Line {} has no class. Such rows were put in the class (blank).", row.line)});
            place = places_.emplace(name_, static_cast<std::int16_t>(classes.size())).first;
            classes.push_back({unguardedName(name_), unguardedName(name_)});
        }
        ArrivalLog::Class& item = classes[place->second];
        ++item.rows;
        item.total += row.amount;
        while (item.decimals) {
            const double scaled = *item.decimals == 0 ? row.amount : row.amount * std::pow(10, *item.decimals);
            if (std::abs(scaled - std::round(scaled)) <= 1e-14 * scaled) break;
            item.decimals = *item.decimals < mostDecimals ? std::optional(*item.decimals + 1) : std::nullopt;
        }
        return place->second;
    }

    void checkWhole() {
        if (order_.empty() && !doubtfulDate_.empty())
            throw InputError(
                format("{} could have the day or the month first, and no other date shows which. Say which",
                       doubtfulDate_),
                Code::DateOrder);
        if (badRows_ > 5)
            loaded.warnings.push_back({format("In all, {} were left out.", counted(badRows_, "bad row", "bad rows"))});
        warnOfNamesAlike(loaded.log.names(), loaded.warnings);
        if (rows_.empty()) throw InputError("the log has no rows");
    }

    /// A batch arrives at the time of its first row. Otherwise rows with one time keep the order of the file.
    void putInOrder(const Stop& stop) {
        const auto sortBy = [&](const auto& key) {
            std::size_t comparisons = 0;
            const auto before = [&](const LogRow& a, const LogRow& b) {
                if (++comparisons % (1U << 20U) == 0) throwIfStopped(stop);
                return key(a) < key(b);
            };
            if (!std::ranges::is_sorted(rows_, before)) std::ranges::sort(rows_, before);
        };
        last_ = std::ranges::max(rows_, {}, &LogRow::time).time;
        if (columns_.batch >= 0) {
            sortBy([](const LogRow& row) { return std::tie(row.key, row.time, row.line); });
            gather();
        }
        sortBy([](const LogRow& row) { return std::tie(row.time, row.line); });
        for (std::size_t k = 0; options_.tiesAreBatches && k < rows_.size(); ++k)
            rows_[k].key = k > 0 && rows_[k].time == rows_[k - 1].time ? rows_[k - 1].key : k + 1;
    }

    void leaveOutStrays() {
        if (gaps_ || times_ == Times::Clocks || times_ == Times::Days) return;
        const Scale scale = scaleFrom(rows_[rows_.size() / 2].time);
        const auto [first, last] = withoutStrays(rows_, scale.zero ? 86400 / scale.seconds : 0);
        if (last - first == count(rows_)) return;
        std::vector<LogRow> strays(rows_.begin(), rows_.begin() + first);
        strays.insert(strays.end(), rows_.begin() + last, rows_.end());
        std::ranges::sort(strays, {}, &LogRow::line);
        const auto when = [&](const LogRow& row) {
            return scale.zero ? dayText(*scale.zero + row.time * scale.seconds) : rounded(row.time);
        };
        Strings lines;
        for (const LogRow& row : strays) {
            lines.push_back(format("line {} ({})", row.line, when(row)));
            --loaded.log.classes[row.item].rows;
            loaded.log.classes[row.item].total -= row.amount;
        }
        const std::string found =
            format("{} {} far in time from the other rows, which run from {} to {}", listed(lines),
                   strays.size() == 1 ? "is" : "are", when(rows_[first]), when(rows_[last - 1]));
        if (!options_.skipBadRows)
            throw InputError(found + ". That would make every rate too low. Such rows can be left out", Code::BadRow);
        loaded.warnings.push_back({format("Left out: {}.", found)});
        if (last < count(rows_)) last_ = rows_[last - 1].time;
        rows_.erase(rows_.begin() + last, rows_.end());
        rows_.erase(rows_.begin(), rows_.begin() + first);
    }

    /// The lines of one delivery may be entered some minutes apart. One order may be delivered in parts, weeks apart.
    void gather() {
        const double first = std::ranges::min(rows_, {}, &LogRow::time).time;
        const double secondsInNumber = scaleFrom(first).seconds;
        const bool chosen = !options_.batchColumn.empty();
        const std::vector<int> late =
            gatherBatches(rows_, secondsInNumber > 0 ? 3600 / secondsInNumber : (last_ - first) / count(rows_), chosen);
        if (late.empty()) return;
        loaded.warnings.push_back({format("{} came long after others with the same {}, first on line {}. {}",
                                          counted(count(late), "row", "rows"),
                                          inQuotes(columns_.headings[columns_.batch]), std::ranges::min(late),
                                          chosen ? "Each batch was taken to arrive whole, with its first row."
                                                 : "Each was kept at its own time. To bring a batch whole with its "
                                                   "first row, choose that column."),
                                   chosen ? Code::Other : Code::BatchColumn});
    }

    struct Scale {
        std::string name;
        /// In one of the numbers; 0 if nothing says.
        double seconds = 1;
        /// The seconds from 1970 to its zero, if it is a calendar.
        std::optional<double> zero;
    };

    [[nodiscard]] Scale scaleFrom(double first) const {
        if (times_ == Times::Dates)
            return {order_.empty() ? "dates" : format("dates with the {} first", order_ == "dmy" ? "day" : "month"), 1,
                    0};
        if (times_ == Times::Days)
            return {format("times of day, on the days under {}", inQuotes(columns_.headings[columns_.day]))};
        if (times_ == Times::Clocks) return {last_ > 86400 || gaps_ ? "hours and minutes" : "times of day"};
        const std::string& heading = columns_.headings[columns_.time];
        if (first > 30000 && last_ < 60000 && rankAmong(heading, "date,when,datetime,date time,timestamp,order date"))
            return {"a spreadsheet's numbers of days", 86400, -25569.0 * 86400};
        if (first >= 3e8) { // no count of hours or days is as large as the seconds from 1970 to 1980
            const int thousands = static_cast<int>(std::log10(first / 3e8) / 3);
            static const Strings scales{"seconds", "milliseconds", "microseconds", "nanoseconds"};
            return {"Unix " + scales[std::min(thousands, 3)], std::pow(1000, -thousands), 0};
        }
        if (const auto unit = unitInHeading(heading))
            return {*unit + "s", unit == "millisecond" ? 1e-3 : toDouble(secondsIn(*unit))};
        return {"plain numbers in the model's unit", 0};
    }

    void finish() {
        ArrivalLog& log = loaded.log;
        const double first = rows_.front().time;
        const Scale scale = scaleFrom(first);
        std::string times = (gaps_ ? "gaps, as " : "") + scale.name;
        const bool plain = times_ == Times::Numbers && !scale.zero;
        // Where the model has no unit, plain numbers stay as they are, and it takes theirs.
        if (plain && options_.unit.empty() && scale.seconds >= 1) useUnit(scale.name.substr(0, scale.name.size() - 1));
        if (plain && (scale.seconds == 0 || (options_.unit.empty() && scale.seconds < 1))) {
            log.unit = "unit of time";
            log.modelUnit = options_.unit;
        }
        const double numbersInSecond = scale.seconds > 0 && scale.seconds < 1 ? std::round(1 / scale.seconds) : 1;
        const double perUnit =
            log.unit == "unit of time" ? 1 : log.secondsInUnit * numbersInSecond / std::max(scale.seconds, 1.0);
        if (scale.zero) {
            const double day = 86400 / scale.seconds;
            log.start = *scale.zero + first * std::max(scale.seconds, 1.0) / numbersInSecond;
            const auto atMidnight = [&](const LogRow& row) {
                return std::fmod(row.time + 60.0 * row.minutesAhead, day) == 0;
            };
            if (std::ranges::all_of(rows_, atMidnight)) log.resolution = 86400 / log.secondsInUnit;
        }
        if (!scale.zero) log.firstTime = first / perUnit;
        for (LogRow& row : rows_) row.time = (row.time - first) / perUnit;
        log.span = (last_ - first) / perUnit;
        if (!(log.span > 1e-12)) throw InputError("all the rows have one time, so there are no rates");
        Strings roles{format("time from {} ({})",
                             inQuotes(columns_.headings[columns_.time]) +
                                 (columns_.clock < 0 ? "" : " and " + inQuotes(columns_.headings[columns_.clock])),
                             times)};
        for (const auto& [role, column] :
             {std::pair{"class", columns_.item}, {"amount", columns_.amount}, {"batch", columns_.batch}})
            if (column >= 0) roles.push_back(format("{} from {}", role, inQuotes(columns_.headings[column])));
        loaded.reading = format("Read {} as a log: {}. Rates are per {}.", counted(count(rows_), "row", "rows"),
                                listed(roles), log.unit);
        log.rows = std::make_shared<const std::vector<LogRow>>(std::move(rows_));
    }

    const LogOptions& options_;
    LogColumns columns_;
    std::optional<CellNumbers> numbers_;
    std::vector<LogRow> rows_;
    std::unordered_map<std::string, std::int16_t> places_;
    std::string name_;
    std::optional<Times> times_;
    std::optional<double> day_;
    std::string order_;
    std::string doubtfulDate_;
    double last_ = 0;
    bool gaps_ = false;
    std::optional<bool> zoned_;
    int badRows_ = 0;
};

/// `open` is given the list that its warnings go to, and may be called again.
template <class Open>
LoadedLog readPieces(const Open& open, LogOptions options, const Stop& stop,
                     const std::function<void(double)>& progress) {
    for (;;) {
        try {
            LogReader reader(options);
            Pieces pieces = open(reader.loaded.warnings);
            reader.read(pieces, stop, progress);
            return std::move(reader.loaded);
        } catch (const MonthComesFirst&) {
            options.dates = "mdy";
        }
    }
}

} // namespace

LoadedLog readLog(const std::string& path, const LogOptions& options, const Stop& stop,
                  const std::function<void(double)>& progress) {
    LoadedLog loaded = within(path, [&] {
        return readPieces([&](std::vector<Warning>& warnings) { return Pieces(path, options, warnings); }, options,
                          stop, progress);
    });
    loaded.log.title = decodeLoosely(fileNameOf(path));
    return loaded;
}

LoadedLog readLogText(std::string_view text, const LogOptions& options) {
    return readPieces([&](std::vector<Warning>&) { return Pieces(decodeText(text, options.encoding)); }, options, {},
                      {});
}

Strings logHeadings(const std::string& path, const LogOptions& options) {
    std::vector<Warning> ignored;
    const auto start = Pieces(path, options, ignored).next();
    return start ? findLogHeader(*start).headings : Strings();
}

} // namespace hm

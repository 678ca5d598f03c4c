#include "engine/logs/log_reader.h"

#include "engine/base/limits.h"
#include "engine/formats/cell_numbers.h"
#include "engine/formats/files.h"
#include "engine/formats/workbook.h"
#include "engine/logs/log_columns.h"
#include "engine/logs/timestamps.h"

#include <charconv>
#include <filesystem>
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
            blocks_.emplace(path, options.encoding, warnings);
            return;
        }
        const auto holdsRows = [](const std::string& text) {
            return std::ranges::count(text, '\n') > 2 && std::ranges::count(text, ',') > 2;
        };
        pending_ = readWorksheet(readFile(path), options.sheet, holdsRows).text;
        delimiter_ = ',';
    }

    std::optional<Sheet> next() {
        std::size_t end = 0;
        while (end == 0) {
            const auto block = blocks_ ? blocks_->next() : std::nullopt;
            if (!block && pending_.empty()) return std::nullopt;
            pending_ += block.value_or("");
            end = block ? endOfLastRow() : pending_.size();
            if (end == 0 && pending_.size() > longestRow)
                throw InputError(
                    format("line {}: a row is longer than 4 MB. Is a quotation mark never closed?", line_));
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
        static constexpr std::array seconds{1.0, 60.0, 3600.0, 86400.0};
        const int unit = placeCalled(logUnits(), options.unit, "unit");
        loaded.log = {.unit = logUnits()[unit], .secondsInUnit = seconds[unit]};
        if (!order_.empty() && order_ != "dmy" && order_ != "mdy") throw InputError("--dates must be dmy or mdy");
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
        putInOrder(stop);
        finish();
    }

    LoadedLog loaded;

private:
    void take(const Sheet& sheet, const Sheet::Row& cells) {
        LogRow row{.line = cells[0].line};
        try {
            if (cells.back().column >= count(columns_.headings))
                throw InputError("the row has more cells than the header. Has a comma split a name or a number?");
            readTime(sheet.text(cells, columns_.time), sheet.text(cells, columns_.clock), row);
            row.amount = columns_.amount < 0 ? 1 : numberIn(sheet.text(cells, columns_.amount), "amount");
            if (row.amount < 0) throw InputError("an amount cannot be negative");
        } catch (const InputError& error) {
            if (!options_.skipBadRows)
                throw InputError(
                    format("line {}: {}. To leave such rows out, give --skip-bad-rows", row.line, error.what()));
            if (++badRows_ <= 5)
                loaded.warnings.push_back({format("Line {} was left out: {}.", row.line, error.what())});
            return;
        }
        if (const std::string_view batch = sheet.text(cells, columns_.batch); !batch.empty())
            row.key = std::hash<std::string_view>()(batch) | 1U;
        row.item = classOf(columns_.item < 0 ? "item" : sheet.text(cells, columns_.item), row);
        if (count(rows_) == limits::logRows)
            throw InputError(format("line {}: the log has more than 10 million rows, which is the limit", row.line));
        rows_.push_back(row);
    }

    [[nodiscard]] double numberIn(std::string_view text, const char* what) const {
        if (text.empty()) throw InputError(format("the {} is missing", what));
        double value = 0;
        const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
        // 1.234 may be a thousand and more, which only the slow way can tell.
        const bool plain = fault == std::errc() && end == text.data() + text.size() &&
                           (numbers_->pointIsDecimal() || text.find('.') == std::string_view::npos);
        if (!plain && !looksNumeric(text))
            throw InputError(
                format("{} is not {}", inQuotes(text), what[0] == 't' ? "a date, a time or a number" : "a number"));
        if (!plain) value = toDouble(evaluate(numbers_->read(text).text).number);
        if (!(std::abs(value) < 1e19)) throw InputError(format("{} is too large, or not a number", inQuotes(text)));
        return value;
    }

    void readTime(std::string_view text, std::string_view clock, LogRow& row) {
        auto stamp = columns_.clock < 0 ? parseTimestamp(text) : parseTimestamp(format("{} {}", text, clock));
        if (columns_.clock >= 0 && (!stamp || !stamp->hasDate() || !stamp->hasTime))
            throw InputError(format("{} and {} are not a date and a time of day", inQuotes(text), inQuotes(clock)));
        if (!stamp && text.size() == 8 &&
            plainHeading(columns_.headings[columns_.time]).find("date") != std::string::npos)
            stamp = parseTimestamp(format("{}-{}-{}", text.substr(0, 4), text.substr(4, 2), text.substr(6)));
        if (!stamp) row.time = numberIn(text, "time");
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
            zoned_ += stamp->minutesAhead ? 1 : 0;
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
                throw InputError(format("line {}: there are more than 2,000 classes, which is the limit. Is {} the "
                                        "right column (--class-column)?",
                                        row.line, inQuotes(columns_.headings[columns_.item])));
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
            throw InputError(format("{} could have the day or the month first, and no other date shows which. Give "
                                    "--dates dmy or --dates mdy",
                                    doubtfulDate_));
        if (badRows_ > 5)
            loaded.warnings.push_back({format("In all, {} were left out.", counted(badRows_, "bad row", "bad rows"))});
        if (zoned_ > 0 && zoned_ < count(rows_))
            loaded.warnings.push_back({"Only some times have an offset from UTC. The others were taken as UTC."});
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
            for (std::size_t k = 1; k < rows_.size(); ++k)
                if (rows_[k].key != 0 && rows_[k].key == rows_[k - 1].key) {
                    rows_[k].time = rows_[k - 1].time;
                    rows_[k].line = rows_[k - 1].line;
                }
        }
        sortBy([](const LogRow& row) { return std::tie(row.time, row.line); });
        for (std::size_t k = 0; options_.tiesAreBatches && k < rows_.size(); ++k)
            rows_[k].key = k > 0 && rows_[k].time == rows_[k - 1].time ? rows_[k - 1].key : k + 1;
    }

    void finish() {
        ArrivalLog& log = loaded.log;
        const double first = rows_.front().time;
        double perUnit = log.secondsInUnit;
        std::string times = times_ == Times::Dates ? "dates" : "times of day";
        if (times_ == Times::Dates) log.start = first;
        if (!order_.empty()) times += order_ == "dmy" ? " with the day first" : " with the month first";
        const std::string& heading = columns_.headings[columns_.time];
        if (times_ == Times::Numbers && first > 30000 && last_ < 60000 &&
            rankAmong(heading, "date,when,datetime,date time,timestamp,order date")) {
            times = "a spreadsheet's numbers of days";
            perUnit /= 86400;
            log.start = (first - 25569) * 86400; // that is its number for 1970
        } else if (times_ == Times::Numbers) {
            // No count of hours or days is as large as the seconds from 1970 to 1980.
            const int thousands = first < 3e8 ? -1 : static_cast<int>(std::log10(first / 3e8) / 3);
            static const Strings scales{"seconds", "milliseconds", "microseconds", "nanoseconds"};
            times = thousands < 0 ? "plain numbers in the model's unit" : "Unix " + scales[thousands];
            perUnit = thousands < 0 ? 1 : perUnit * std::pow(1000, thousands);
            if (thousands >= 0) log.start = first / std::pow(1000, thousands);
            if (thousands < 0) log.unit = "unit of time";
        }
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

    enum class Times : char { Numbers, Dates, Clocks };

    const LogOptions& options_;
    LogColumns columns_;
    std::optional<CellNumbers> numbers_;
    std::vector<LogRow> rows_;
    std::unordered_map<std::string, std::int16_t> places_;
    std::string name_;
    std::optional<Times> times_;
    std::string order_;
    std::string doubtfulDate_;
    double last_ = 0;
    int zoned_ = 0;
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

const Strings& logUnits() {
    static const Strings units{"second", "minute", "hour", "day"};
    return units;
}

LoadedLog readLog(const std::string& path, const LogOptions& options, const Stop& stop,
                  const std::function<void(double)>& progress) {
    LoadedLog loaded = within(path, [&] {
        return readPieces([&](std::vector<Warning>& warnings) { return Pieces(path, options, warnings); }, options,
                          stop, progress);
    });
    loaded.log.title = std::filesystem::path(path).filename();
    std::vector<Warning> ignored;
    loaded.log.title = decodeText(loaded.log.title, ignored);
    return loaded;
}

LoadedLog readLogText(std::string_view text, const LogOptions& options) {
    return readPieces(
        [&](std::vector<Warning>& warnings) { return Pieces(decodeAs(text, warnings, options.encoding)); }, options, {},
        {});
}

Strings logHeadings(const std::string& path, const LogOptions& options) {
    std::vector<Warning> ignored;
    const auto start = Pieces(path, options, ignored).next();
    return start ? findLogHeader(*start).headings : Strings();
}

} // namespace hm

#include "engine/formats/logs/log_columns.h"

#include "engine/formats/logs/log_times.h"
#include "engine/formats/logs/timestamps.h"
#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/table_columns.h"

namespace hm {
namespace {

constexpr int rowsLookedAt = 200;
constexpr int mostColumns = 500;

// The likeliest first.
constexpr std::string_view timeHeadings =
    "time:timestamp,timestamp,time stamp,datetime,date time,arrival time,arrival,arrived,arrived at,when,time,"
    "created at,created,order date,order time,invoice date,event time,date,ts,t,unix,epoch,unix "
    "time,seconds,minutes,hours,hour,day,zeit,datum";
constexpr std::string_view classHeadings =
    "class,concept:name,item,kind,sku,part,product,type,item type,part number,product id,item id,stock code,"
    "article,material,activity,category,event,name,artikel";
constexpr std::string_view amountHeadings =
    "amount,quantity,qty,batch size,count,size,units,pieces,number,n,menge,anzahl";
constexpr std::string_view batchHeadings = "batch,batch id,batch no,batch number,order id,order no,order "
                                           "number,order,invoice no,basket,basket id,delivery id,shipment id";

enum class Holds : char { Nothing, Moments, Dates, Clocks, Numbers, Text };

Holds kindOf(std::string_view cell) {
    if (const auto stamp = parseTimestamp(cell)) {
        if (!stamp->hasDate()) return Holds::Clocks;
        return stamp->hasTime ? Holds::Moments : Holds::Dates;
    }
    return looksNumeric(cell) ? Holds::Numbers : Holds::Text;
}

class ColumnFinder {
public:
    ColumnFinder(const Sheet& sheet, const LogOptions& options)
        : sheet_(sheet), options_(options), found_(findLogHeader(sheet)) {
        const auto body = std::span(sheet.rows).subspan(found_.firstRow);
        for (int k = 0; k < count(found_.headings); ++k) {
            std::map<Holds, int> votes{{Holds::Nothing, 0}};
            for (const Sheet::Row& row : body.first(std::min(count(body), rowsLookedAt)))
                if (const std::string_view cell = sheet.text(row, k); !cell.empty()) ++votes[kindOf(cell)];
            holds_.push_back(std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first);
        }
    }

    LogColumns find() {
        for (const auto& [column, name] : {std::pair{&found_.item, options_.classColumn},
                                           {&found_.amount, options_.amountColumn},
                                           {&found_.batch, options_.batchColumn}})
            if (!name.empty() && name != "none") *column = placeCalled(found_.headings, name);
        findTime();
        if (options_.batchColumn.empty()) found_.batch = byHeading(batchHeadings, {Holds::Numbers, Holds::Text});
        if (options_.amountColumn.empty()) findAmount();
        if (options_.classColumn.empty()) found_.item = byHeading(classHeadings, {Holds::Numbers, Holds::Text});
        if (options_.classColumn.empty()) weighOtherClassColumns();
        if (options_.classColumn.empty() && found_.item < 0)
            found_.item = theOnly(free({Holds::Text}), "class", Code::ClassColumn);
        warnOfOtherEvents();
        warnOfMixedCells();
        const std::vector<int> numbers = free({Holds::Numbers});
        if (options_.classColumn.empty() && found_.item < 0 && !numbers.empty())
            throw InputError("no column is clearly the class. Name it, or give none if all the rows are of one class",
                             Code::ClassColumn);
        if (found_.amount >= 0 || !options_.amountColumn.empty() || numbers.empty()) return found_;
        if (found_.firstRow == 0 && numbers.size() == 1)
            found_.amount = numbers[0];
        else
            found_.doubts.push_back({format("Each row was taken as one item. If {} is the amount, name it.",
                                            numbers.size() == 1 ? namesOf(numbers) : "one of " + namesOf(numbers)),
                                     Code::AmountColumn});
        return found_;
    }

private:
    /// Those that hold one of these, and have no role yet.
    [[nodiscard]] std::vector<int> free(std::initializer_list<Holds> kinds) const {
        std::vector<int> columns;
        for (int k = 0; k < count(holds_); ++k)
            if (std::ranges::count(kinds, holds_[k]) > 0 && k != found_.time && k != found_.clock && k != found_.item &&
                k != found_.amount && k != found_.batch && k != found_.day &&
                (found_.firstRow == 0 || found_.headings[k] != std::to_string(k + 1)))
                columns.push_back(k);
        return columns;
    }

    [[nodiscard]] std::string namesOf(const std::vector<int>& columns, std::string_view conjunction = "and") const {
        Strings names;
        for (const int k : columns) names.push_back(inQuotes(found_.headings[k]));
        return listed(names, 10, conjunction);
    }

    [[nodiscard]] int byHeading(std::string_view headings, std::initializer_list<Holds> kinds) const {
        std::pair best(1000, -1);
        for (const int k : free(kinds))
            if (const auto rank = rankAmong(found_.headings[k], headings)) best = std::min(best, {*rank, k});
        return best.second;
    }

    /// −1 if there is none.
    [[nodiscard]] int theOnly(const std::vector<int>& columns, const char* role, Code code) const {
        if (columns.size() > 1)
            throw InputError(format("the {} could be any of the columns {}. Name it", role, namesOf(columns)), code);
        return columns.empty() ? -1 : columns[0];
    }

    /// Sums of money are written with two decimals or a currency, or have a price beside them.
    [[nodiscard]] bool couldBeMoney(int k) const {
        const auto inCents = [](std::string_view cell) {
            return cell.size() > 3 && (cell[cell.size() - 3] == '.' || cell[cell.size() - 3] == ',');
        };
        const TableColumn column(sheet_, found_.firstRow, k);
        const auto ofMoney = [](const std::string& heading) {
            return mentions(replaced(heading, "(", " "),
                            "price,currency,cost,tax,vat,discount,usd),eur),gbp),$),€),£)");
        };
        return 2 * std::ranges::count_if(column.values, inCents) > count(column.values) ||
               std::ranges::any_of(found_.headings, ofMoney);
    }

    /// A heading that plainly means a quantity comes before "amount", which may be money, "size" and "number".
    void findAmount() {
        std::vector<int> quantities = free({Holds::Numbers});
        std::erase_if(quantities, [&](int k) { return !meansQuantity(found_.headings[k]); });
        const int known = byHeading(amountHeadings, {Holds::Numbers, Holds::Text});
        const bool vague = known >= 0 && rankAmong(found_.headings[known], "amount,size,number,n");
        found_.amount = quantities.empty() || (known >= 0 && !vague) ? known : quantities[0];
        if (found_.amount < 0) return;
        if (known >= 0 && known != found_.amount) quantities.push_back(known);
        std::erase(quantities, found_.amount);
        const std::string& heading = found_.headings[found_.amount];
        const bool unsure = found_.amount == known && vague;
        if (unsure && rankAmong(heading, "number,n") && sheet_.rows.size() > 4 &&
            TableColumn(sheet_, found_.firstRow, known).numbersTheRows())
            found_.amount = -1;
        else if (!quantities.empty())
            found_.doubts.push_back({format("The number of items was taken from {}. If {} gives it, name that.",
                                            inQuotes(heading), namesOf(quantities, "or")),
                                     Code::AmountColumn});
        else if (unsure && (rankAmong(heading, "size,number") || couldBeMoney(known)))
            found_.doubts.push_back(
                {format("{} was taken for the number of items. If it is something else, such as money, "
                        "name another column or none.",
                        inQuotes(heading)),
                 Code::AmountColumn});
    }

    void warnOfOtherEvents() {
        for (const int k : free({Holds::Text, Holds::Numbers}))
            for (const TableColumn column(sheet_, found_.firstRow, k); const std::string_view value : column.values)
                if ((mentions(found_.headings[k], "movement,direction") && value != *column.values.begin()) ||
                    rankAmong(value, "out,departure,depart,departed,exit,issue,cancelled,canceled,cancel,void,return,"
                                     "returned,refund,refunded")) {
                    found_.doubts.push_back({format(
                        "Every row was taken for an arrival, even those with {} under {}. Remove any that are not.",
                        inQuotes(value), inQuotes(found_.headings[k]))});
                    return;
                }
    }

    /// A column headed "name" may be the order's, and one headed "Menu Item" is likely to be the class.
    void weighOtherClassColumns() {
        std::vector<int> others = free({Holds::Text});
        std::erase_if(
            others, [&](int k) { return !mentions(found_.headings[k], "sku,item,lineitem,product,article,material"); });
        if (found_.item < 0 && others.size() == 1)
            found_.item = others[0];
        else if (found_.item >= 0 && !others.empty() &&
                 rankAmong(found_.headings[found_.item], "name,event,type,category"))
            found_.doubts.push_back({format("The class was taken from {}. If {} gives it, name that.",
                                            inQuotes(found_.headings[found_.item]), namesOf(others, "or")),
                                     Code::ClassColumn});
    }

    void warnOfMixedCells() {
        if (found_.item >= 0 && TableColumn(sheet_, found_.firstRow, found_.item).holdsLists() &&
            found_.headings[found_.item].ends_with('s'))
            found_.doubts.push_back(
                {format("Each cell under {} was taken for one class. If it is a list, give each item a row of its own.",
                        inQuotes(found_.headings[found_.item]))});
        const int units = byHeading("unit,units,uom,unit of measure", {Holds::Text});
        std::map<std::string_view, std::string> unitOf;
        for (const Sheet::Row& row : std::span(sheet_.rows).subspan(found_.firstRow)) {
            const std::string unit = lowerCase(sheet_.text(row, units));
            if (unit.empty()) continue;
            const std::string& first = unitOf.emplace(sheet_.text(row, found_.item), unit).first->second;
            if (first == unit) continue;
            found_.doubts.push_back({format(
                "Line {}: one class is counted in both {} and {}. Units are not converted, so give it only one.",
                row[0].line, inQuotes(first), inQuotes(unit))});
            return;
        }
    }

    /// 0930 and 09.30 are not numbers that a time can be measured in, and nor is the hour without its day.
    void warnOfClockNumbers() {
        const TableColumn times(sheet_, found_.firstRow, found_.time);
        const auto clockLike = [](std::string_view cell) {
            return (cell.size() == 4 || (cell.size() == 5 && cell[2] == '.')) && cell.substr(0, 2) < "24" &&
                   cell[cell.size() - 2] < '6' && cell[1] != '.';
        };
        // 8.50 could be a plain number, but a dozen of them would hardly all end in less than .60.
        const auto dotted = [&](std::string_view cell) {
            return cell.find('.') + 3 == cell.size() && clockLike(format("{:0>5}", cell));
        };
        if ((std::ranges::all_of(times.values, clockLike) && times.values.begin()->starts_with('0')) ||
            (times.values.size() >= 12 && std::ranges::all_of(times.values, dotted)))
            found_.doubts.push_back(
                {format("{} was taken for a plain number. If it is a time of day, write it with a colon, as in 09:30.",
                        inQuotes(*times.values.begin()))});
        if (rankAmong(found_.headings[found_.time], "day,hour") &&
            byHeading("year,month,day,hour,minute", {Holds::Numbers}) >= 0)
            found_.doubts.push_back({format(
                "The time was taken from {} alone. If it is spread over several columns, join them into one date.",
                inQuotes(found_.headings[found_.time]))});
    }

    void findDay() {
        int day =
            byHeading("day,weekday,day of week,day of the week,dow,day no,day number", {Holds::Numbers, Holds::Text});
        const auto holdsWeekdays = [&](int k) {
            return std::ranges::all_of(TableColumn(sheet_, found_.firstRow, k).values,
                                       [](std::string_view cell) { return weekdayIn(cell).has_value(); });
        };
        for (const int k : free({Holds::Text}))
            if (day < 0 && holdsWeekdays(k)) day = k;
        if (day < 0) return;
        if (holds_[day] == Holds::Numbers || holdsWeekdays(day)) {
            found_.day = day;
        } else if (TableColumn(sheet_, found_.firstRow, day).values.size() > 1) {
            found_.doubts.push_back(
                {format("The column {} was not used, so the rates may be far too high. Put each row's date in it.",
                        inQuotes(found_.headings[day]))});
            holds_[day] = Holds::Nothing;
        }
    }

    void warnOfOtherTimes() {
        if (const auto others = free({Holds::Moments, Holds::Dates}); !others.empty() && options_.timeColumn.empty())
            found_.doubts.push_back({format("The time was taken from {}. If {} gives it, name that.",
                                            inQuotes(found_.headings[found_.time]), namesOf(others, "or")),
                                     Code::TimeColumn});
    }

    void findTime() {
        if (const std::string& name = options_.timeColumn; !name.empty()) {
            const Strings parts = std::ranges::count(found_.headings, name) > 0 ? Strings{name} : split(name, ',');
            found_.time = placeCalled(found_.headings, parts[0]);
            if (parts.size() > 1) found_.clock = placeCalled(found_.headings, parts[1]);
            if (found_.clock >= 0 && holds_[found_.time] == Holds::Clocks) std::swap(found_.time, found_.clock);
        } else {
            found_.time = byHeading(timeHeadings, {Holds::Moments, Holds::Dates});
            if (found_.time < 0) found_.time = theOnly(free({Holds::Moments, Holds::Dates}), "time", Code::TimeColumn);
            if (found_.time < 0) found_.time = byHeading(timeHeadings, {Holds::Clocks, Holds::Numbers, Holds::Text});
            if (found_.time < 0) found_.time = theOnly(free({Holds::Clocks}), "time", Code::TimeColumn);
            for (const int k : free({Holds::Numbers}))
                if (found_.time < 0 &&
                    (headsGaps(found_.headings[k]) ||
                     (unitInHeading(found_.headings[k]) &&
                      rankAmong(split(plainHeading(found_.headings[k]), ' ')[0], "time,t,timestamp,elapsed"))))
                    found_.time = k;
            if (found_.time < 0 && found_.firstRow == 0 && holds_[0] == Holds::Numbers) found_.time = 0;
            if (found_.time < 0)
                throw InputError(format("no column is clearly the time. Name one of {} ", listed(found_.headings, 30)),
                                 Code::TimeColumn);
        }
        if (found_.clock < 0 && holds_[found_.time] == Holds::Clocks && free({Holds::Dates}).size() == 1)
            found_.clock = std::exchange(found_.time, free({Holds::Dates})[0]);
        if (found_.clock < 0 && holds_[found_.time] == Holds::Dates)
            found_.clock = theOnly(free({Holds::Clocks}), "time of day", Code::DateAndTimeColumns);
        if (found_.clock < 0 && holds_[found_.time] == Holds::Dates && options_.timeColumn.empty())
            found_.clock = byHeading("hour,hour of day", {Holds::Numbers});
        const std::string heading = lowerCase(found_.headings[found_.time]);
        found_.minutesAndSeconds =
            heading.find("mm:ss") != std::string::npos && heading.find("h:mm") == std::string::npos;
        if (holds_[found_.time] == Holds::Numbers) warnOfClockNumbers();
        if (holds_[found_.time] == Holds::Clocks && found_.clock < 0) findDay();
        warnOfOtherTimes();
    }

    const Sheet& sheet_;
    const LogOptions& options_;
    LogColumns found_;
    std::vector<Holds> holds_;
};

} // namespace

LogColumns findLogHeader(const Sheet& start) {
    const auto isData = [&](const Sheet::Row& row) {
        return row.size() > 1 && std::ranges::any_of(row, [&](const Sheet::Cell& cell) {
                   return kindOf(start.text(cell)) != Holds::Text;
               });
    };
    const auto top = std::span(start.rows).first(std::min(count(start.rows), 12));
    if (top.empty()) throw InputError("the file is empty");
    int width = 0;
    for (const Sheet::Row& row : top) width = std::max(width, row.back().column + 1);
    if (width > mostColumns) throw InputError("there are more than 500 columns, which is the limit for a log");
    // The header is the last row above the data, and a title may stand above that.
    auto data = std::ranges::find_if(top, isData);
    while (data != top.end() && data + 1 != top.end() && !isData(*(data + 1)) && (data + 1)->size() > data->size())
        data = std::find_if(data + 1, top.end(), isData);
    LogColumns columns{.firstRow = data != top.end() ? static_cast<int>(data - top.begin())
                                                     : (kindOf(start.text(top[0][0])) == Holds::Text ? 1 : 0)};
    if (columns.firstRow > 0 && top[columns.firstRow - 1].size() > 1)
        width = top[columns.firstRow - 1].back().column + 1;
    for (int k = 0; k < width; ++k) {
        const std::string_view heading = columns.firstRow > 0 ? start.text(top[columns.firstRow - 1], k) : "";
        columns.headings.emplace_back(heading.empty()
                                          ? std::to_string(k + 1)
                                          : std::string(heading.starts_with("# ") ? heading.substr(2) : heading));
    }
    for (int r = 0; r + 1 < columns.firstRow; ++r)
        columns.doubts.push_back({format("Line {} is above the table, and was skipped: {}.", top[r][0].line,
                                         inQuotes(start.text(top[r][0])))});
    return columns;
}

LogColumns findLogColumns(const Sheet& start, const LogOptions& options) {
    return ColumnFinder(start, options).find();
}

} // namespace hm

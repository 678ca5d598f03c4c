#include "engine/formats/tables/schedule_cells.h"

#include "engine/formats/parsing/cell_numbers.h"
#include "engine/model/time_units.h"

namespace hm {
namespace {

using CellRows = std::vector<Strings>;

bool isClockTime(const std::string& cell) {
    return cell.find(':') != std::string::npos && cell.find_first_not_of("0123456789:") == std::string::npos;
}

bool isValue(const std::string& cell) {
    return looksNumeric(cell) || isClockTime(cell);
}

Number clockTime(const std::string& cell, std::string_view unit) {
    if (unit.empty())
        throw InputError(format("{} is a time of day, but the model has no unit of time. Give it one", inQuotes(cell)));
    Rational seconds;
    Rational size = 3600;
    for (const std::string& part : split(cell, ':')) {
        seconds += evaluate(part).number * size;
        size /= 60;
    }
    return Number::of(seconds / secondsIn(unit));
}

/// A row for each stretch, with no headings.
CellRows stretchRows(const Sheet& sheet) {
    CellRows rows;
    for (const Sheet::Row& row : sheet.rows) {
        Strings& cells = rows.emplace_back();
        for (const Sheet::Cell& cell : row) cells.emplace_back(sheet.value(cell));
        if (cells.size() != rows[0].size()) refuseLine(row[0].line, "it has not as many cells as the first line");
    }
    if (rows.empty()) throw InputError("there is nothing to paste. Copy the cells from a spreadsheet first");
    if (rows[0].size() > 2) { // it runs across
        CellRows turned(rows[0].size());
        for (const Strings& row : rows)
            for (int k = 0; k < count(row); ++k) turned[k].push_back(row[k]);
        rows = std::move(turned);
    }
    if (rows[0].size() > 2)
        throw InputError("a schedule is one column of factors, or a column of times and one of factors");
    if (rows.size() > 1 && std::ranges::none_of(rows[0], isValue) && std::ranges::any_of(rows[1], isValue))
        rows.erase(rows.begin());
    return rows;
}

} // namespace

RateSchedule evenSchedule(std::string_view unit) {
    const Rational hour = unit.empty() ? Rational(1) : Rational(3600 / secondsIn(unit));
    RateSchedule schedule{.period = Number::of(24 * hour)};
    for (int k = 0; k < 24; ++k) schedule.times.push_back(Number::of(k * hour));
    schedule.factors.assign(24, {"1"});
    return schedule;
}

std::string listText(const std::vector<Number>& numbers) {
    Strings texts;
    for (const Number& number : numbers) texts.push_back(number.text);
    return join(texts, ", ");
}

std::vector<Number> numbersInList(std::string_view text) {
    std::vector<Number> numbers;
    for (const std::string& part : split(text, ',')) numbers.push_back(Number::typed(part));
    return numbers;
}

RateSchedule pastedSchedule(std::string_view cells, const std::optional<Number>& period, std::string_view unit) {
    const Sheet sheet(cells, '\t'); // as every spreadsheet copies them, so that a comma is a decimal one
    const CellNumbers numbers(sheet);
    const CellRows rows = stretchRows(sheet);
    RateSchedule schedule{.period = period};
    if (rows[0].size() == 1 && !period) throw InputError("factors alone are spread over the period, so give one first");
    for (int k = 0; k < count(rows); ++k) {
        schedule.factors.push_back(numbers.read(rows[k].back()));
        if (rows[k].size() == 2)
            schedule.times.push_back(isClockTime(rows[k][0]) ? clockTime(rows[k][0], unit) : numbers.read(rows[k][0]));
        else
            schedule.times.push_back(Number::of(k * evaluateDuration(period->text, unit, {}).number / count(rows)));
    }
    return schedule;
}

} // namespace hm

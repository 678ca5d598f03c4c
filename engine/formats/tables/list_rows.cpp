#include "engine/formats/tables/list_rows.h"

#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/table_columns.h"
#include "engine/formats/tables/list_plan.h"

namespace hm {
namespace {

constexpr int amountRole = 2;

/// "3 leg", "3 x leg" or "leg x 3".
ListRows::Member memberIn(std::string_view text) {
    Strings words = split(replaced(text, "×", " x "), ' ');
    std::erase(words, "");
    const auto number = [](std::string word) {
        if (word.ends_with('x')) word.pop_back();
        if (word.starts_with('x')) word.erase(0, 1);
        return !word.empty() && word.find_first_not_of("0123456789.") == std::string::npos ? word : "";
    };
    const auto size = std::ssize(words);
    if (size > 1 && !number(words[0]).empty())
        return {join({words.begin() + (size > 2 && words[1] == "x" ? 2 : 1), words.end()}, " "),
                Number::typed(number(words[0]))};
    const bool apart = size > 2 && words[size - 2] == "x";
    if (size > 1 && !number(words.back()).empty() && (apart || words.back()[0] == 'x'))
        return {join({words.begin(), words.end() - (apart ? 2 : 1)}, " "), Number::typed(number(words.back()))};
    return {std::string(text), {"1"}};
}

} // namespace

ListRows::ListRows(const Sheet& cells, const TablePlan& plan, const ReadOptions& options)
    : sheet(cells), plan_(plan), numbers_(cells) {
    for (int r = 0; r < count(plan.columns); ++r) {
        if (!has(r) && plan.shape->roles[r].needed)
            throw InputError(format("{} needs a column for the {}", plan.shape->title, plan.shape->roles[r].name));
        // pandas writes 12 as 12.0 in a column that has an empty cell.
        floated_.push_back(
            std::ranges::all_of(TableColumn(sheet, plan.firstRow, plan.columns[r]).values, [](std::string_view name) {
                return (name.ends_with(".0") && looksNumeric(name)) || meansNothing(name);
            }));
    }
    if (!plan.columns.empty()) warnOfUnusedColumns(options);
    for (int r = 0; r + 1 < plan.firstRow; ++r)
        warn(format("Line {} is above the table, and was skipped: {}.", sheet.rows[r][0].line,
                    inQuotes(sheet.text(sheet.rows[r][0]))));
    for (const Row& row : std::span(sheet.rows).subspan(plan.firstRow)) {
        const bool headed = plan.firstRow > 0 && !plan.columns.empty();
        if (headed && (Sheet::continuesRowAbove(row, plan.columns) ||
                       (row.size() > 1 && headingsIn(sheet, row) == plan.headings)))
            continue;
        if (headed && addsUpTheRows(sheet, row))
            warn(format("Line {} was taken for a total, and left out.", row[0].line));
        else
            rows.push_back(row);
    }
    if (rows.empty()) throw InputError("the table has a header, but no rows");
}

void ListRows::warnOfUnusedColumns(const ReadOptions& options) {
    Strings unused;
    Strings numeric;
    for (const int k : plan_.unusedColumns()) {
        if (plan_.firstRow > 0) unused.push_back(inQuotes(plan_.headings[k]));
        if (k < 200 && TableColumn(sheet, plan_.firstRow, k).mostlyStartsWithNumbers())
            numeric.push_back(inQuotes(plan_.headings[k]));
        if (rankAmong(plan_.headings[k], "unit,units,uom,u/m,um,unit of measure,units of measure,einheit"))
            warnOfMixedUnits(k);
    }
    for (const int k : plan_.unusedColumns())
        if (k < 200 && mayChangeTheModel(k))
            warn(format("Every row was taken as it stands, whatever it has under {}. If that column changes what a row "
                        "means, or whether it counts, edit the file.",
                        inQuotes(plan_.headings[k])));
    const std::string& role = plan_.shape->roles[amountRole].name;
    if (!has(amountRole) && !numeric.empty() && !options.columns.contains(role))
        warn(format("{0}, though {1} holds numbers. If {2} gives the {3}, choose it.",
                    role == "reward" ? "No pair was given a reward" : format("Every {} was taken as 1", role),
                    numeric.size() == 1 ? "the column " + numeric[0] : "each of " + listed(numeric),
                    numeric.size() == 1 ? "it" : "one of them", role),
             Code::Column, role);
    if (!unused.empty())
        warn(format("{} left out: {}.", unused.size() == 1 ? "A column was" : "Some columns were", listed(unused)));
}

bool ListRows::mayChangeTheModel(int column) const {
    const TableColumn cells(sheet, plan_.firstRow, column);
    const std::string& heading = plan_.headings[column];
    const auto any = [&](const auto& test) { return std::ranges::any_of(cells.values, test); };
    if (mentions(heading, "base quantity,base qty,per series,scrap,yield,rate,reward"))
        return any([](std::string_view cell) { return cell != "0" && cell != "1"; });
    if (cells.values.size() + (cells.full() ? 0 : 1) < 2) return false;
    const bool pairs = plan_.shape->name == "pairs";
    return mentions(
               heading,
               "substitute,optional,obsolete,disable,disabled,active,inactive,effective,valid,expiry,deleted,dnp") ||
           any([&](std::string_view cell) {
               return rankAmong(cell, "by product,byproduct,co product,coproduct,output") ||
                      (pairs && (cell == "0" || tickIn(cell) == false));
           });
}

void ListRows::warnOfMixedUnits(int column) {
    std::map<std::string_view, std::string> units;
    for (const Row& row : std::span(sheet.rows).subspan(plan_.firstRow)) {
        const std::string unit = lowerCase(sheet.text(row, column));
        const std::string_view part = sheet.text(row, plan_.columns[plan_.shape->name == "levels" ? 0 : 1]);
        if (unit.empty() || looksNumeric(unit)) continue;
        if (const std::string& first = units.emplace(part, unit).first->second; first != unit)
            warn(format(
                "Line {}: {} is counted in {} here, and in {} above. Units are not converted, so give it only one.",
                row[0].line, part, inQuotes(unit), inQuotes(first)));
    }
}

std::string_view ListRows::text(const Row& row, int role) const {
    return sheet.value(row, plan_.columns[role]);
}

bool ListRows::blank(const Row& row, int role) const {
    return text(row, role).empty() || isAmong(text(row, role), "\" '' 〃 ditto ″");
}

std::string ListRows::name(const Row& row, int role) const {
    if (row.back().column >= count(plan_.headings))
        refuseCell(row.back(), format("{} has no heading above it. Has a comma split a name or a number?",
                                      inQuotes(sheet.text(row.back()))));
    std::string_view name = text(row, role);
    if (name.empty()) refuse(row, role, format("the {} is missing", plan_.shape->roles[role].name));
    if (floated_[role] && name.ends_with(".0")) name.remove_suffix(2);
    return unguardedName(name);
}

std::pair<Number, Rational> ListRows::amount(const Row& row, int role) {
    if (!has(role)) return {{"1"}, 1};
    if (const Sheet::Cell* cell = Sheet::find(row, plan_.columns[role])) return numbers_.read(sheet, *cell);
    warn(format("Line {} has no {}, which was taken as 1.", row[0].line, plan_.shape->roles[role].name));
    return {{"1"}, 1};
}

std::vector<ListRows::Member> ListRows::members(const Row& row, int role, const Number& amount) {
    const std::string whole = name(row, role);
    if (has(amountRole)) return {{whole, amount}};
    const bool plural = rankAmong(heading(role), pluralHeadings).has_value();
    const Strings pieces = namesInList(whole);
    if (plural ? pieces.size() == 1 && whole.find(' ') != std::string::npos : pieces.size() > 1)
        warn(format("Line {}: {} was taken for one name. If it is a list, {}.", row[0].line, inQuotes(whole),
                    plural ? "put commas between its names" : "head its column \"members\""));
    if (!plural) return {{whole, amount}};
    std::vector<Member> members;
    for (const std::string& piece : pieces) members.push_back(memberIn(piece));
    return members;
}

void ListRows::refuse(const Row& row, int role, const std::string& why) const {
    refuseCell({.line = row[0].line, .column = plan_.columns[role]}, why);
}

void ListRows::addArc(int line, const std::string& edge, const std::string& item, const Number& weight) {
    const auto mention = within(format("line {}", line), [&] { return builder.addArc(edge, item, weight); });
    if (mention == ModelBuilder::Mention::OnTheSameSide)
        warn(format("Line {}: {} is listed again for {}, so its amounts were added up.", line, item, edge));
}

void ListRows::warn(std::string text, Code code, std::string detail) {
    if (loaded.warnings.size() < 20) loaded.warnings.push_back({std::move(text), code, std::move(detail)});
}

} // namespace hm

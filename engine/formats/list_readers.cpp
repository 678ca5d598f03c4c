#include "engine/formats/cell_numbers.h"
#include "engine/formats/model_builder.h"
#include "engine/formats/table.h"

// Tables with a row for each arc or each hyperedge.
namespace hm {
namespace {

using Row = Sheet::Row;

/// Goes through the rows under the header, and reads their cells by role.
class List {
public:
    List(const Sheet& sheet, const TablePlan& plan) : sheet_(sheet), plan_(plan), numbers_(sheet) {
        Strings unused;
        for (int k = 0; k < count(plan.headings); ++k)
            if (std::ranges::count(plan.columns, k) == 0 && plan.headings[k] != std::to_string(k + 1))
                unused.push_back(inQuotes(plan.headings[k]));
        if (!unused.empty())
            warn(format("{} left out: {}.", unused.size() == 1 ? "A column was" : "Some columns were", listed(unused)));
        for (int r = 0; r + 1 < plan.firstRow; ++r)
            warn(format("Line {} is above the table, and was skipped: {}.", sheet.rows[r][0].line,
                        inQuotes(sheet.text(sheet.rows[r][0]))));
        for (int r = 0; r < count(plan.columns); ++r)
            if (plan.columns[r] < 0 && plan.shape->roles[r].needed)
                throw InputError(format("{} needs a column for the {}", plan.shape->title, plan.shape->roles[r].name));
        if (plan.firstRow == count(sheet.rows)) throw InputError("the table has a header, but no rows");
    }

    [[nodiscard]] std::span<const Row> rows() const { return std::span(sheet_.rows).subspan(plan_.firstRow); }
    [[nodiscard]] std::string_view text(const Row& row, int role) const {
        return sheet_.text(row, plan_.columns[role]);
    }

    [[nodiscard]] std::string name(const Row& row, int role) const {
        if (row.back().column >= count(plan_.headings))
            refuseCell(row.back(), format("{} has no heading above it. Has a comma split a name or a number?",
                                          inQuotes(sheet_.text(row.back()))));
        if (text(row, role).empty()) refuse(row, role, format("the {} is missing", plan_.shape->roles[role].name));
        return unguardedName(text(row, role));
    }

    /// 1 if the table has no such column.
    [[nodiscard]] std::pair<Number, Rational> amount(const Row& row, int role) {
        if (plan_.columns[role] < 0) return {{"1"}, 1};
        const auto cell = std::ranges::find(row, plan_.columns[role], &Sheet::Cell::column);
        if (cell != row.end()) return numbers_.read(sheet_, *cell);
        warn(format("Line {} has no {}, which was taken as 1.", row[0].line, plan_.shape->roles[role].name));
        return {{"1"}, 1};
    }

    [[noreturn]] void refuse(const Row& row, int role, const std::string& why) const {
        refuseCell({.line = row[0].line, .column = plan_.columns[role]}, why);
    }

    void addArc(int line, const std::string& edge, const std::string& item, const Number& weight) {
        if (!within(format("line {}", line), [&] { return builder.addArc(edge, item, weight); }))
            warn(format("Line {}: {} is listed again for {}, so its amounts were added up.", line, item, edge));
    }

    void warn(std::string text) {
        if (loaded.warnings.size() < 20) loaded.warnings.push_back({std::move(text)});
    }

    Loaded loaded;
    ModelBuilder builder{loaded.model};

private:
    const Sheet& sheet_;
    const TablePlan& plan_;
    CellNumbers numbers_;
};

struct Assembly {
    struct Part {
        std::string name;
        Number quantity;
        int line = 0;
    };
    std::string name;
    std::vector<Part> parts;
};

/// Each assembly is a hyperedge that produces it, except that a top-level product leaves.
Loaded assemble(List& list, const std::vector<Assembly>& assemblies) {
    std::set<std::string> used;
    for (const Assembly& assembly : assemblies)
        for (const Assembly::Part& part : assembly.parts) used.insert(part.name);
    Strings products;
    for (const auto& [name, parts] : assemblies) {
        const std::string edge = list.builder.freeName("make " + name);
        for (const auto& [part, quantity, line] : parts) {
            if (part == name) throw InputError(format("line {}: {} is a part of itself", line, inQuotes(name)));
            list.addArc(line, edge, part, quantity);
        }
        if (used.contains(name))
            list.addArc(parts[0].line, edge, name, {"-1"});
        else
            products.push_back(name);
    }
    if (products.empty())
        list.warn("Every assembly is a part of another, so nothing leaves. Are the two columns the right way round?");
    list.loaded.reading = "Quantities are for one of the parent." +
                          (products.empty() ? "" : format(" These leave when made: {}.", listed(products)));
    return std::move(list.loaded);
}

Assembly::Part partIn(List& list, const Row& row, int nameRole) {
    const auto [quantity, value] = list.amount(row, 2);
    if (value < 0) list.warn(format("Line {}: a negative quantity was taken for a by-product.", row[0].line));
    return {list.name(row, nameRole), quantity, row[0].line};
}

/// "2", "..2" or, in an outline, "1.3.1".
int levelIn(const List& list, const Row& row, bool outline) {
    std::string_view text = list.text(row, 1);
    if (outline)
        return static_cast<int>(std::ranges::count(text.substr(0, text.size() - 1), '.')) + (text == "0" ? 0 : 1);
    if (text.ends_with(".0")) text.remove_suffix(2);
    text.remove_prefix(std::min(text.find_first_not_of(".*Ll _"), text.size()));
    if (text.empty() || text.size() > 3 || text.find_first_not_of("0123456789") != std::string_view::npos)
        list.refuse(row, 1, format("{} is not a level, such as 0, 1 or 2", inQuotes(list.text(row, 1))));
    return std::stoi(std::string(text));
}

} // namespace

Loaded readEdgeList(Sheet& sheet, const TablePlan& plan, const ReadOptions&) {
    List list(sheet, plan);
    for (const Row& row : list.rows()) {
        const std::string_view way = list.text(row, 3);
        const bool produced = rankAmong(way, "out,output,head,produced,produces,product,made").has_value();
        if (!way.empty() && !produced && !rankAmong(way, "in,input,tail,consumed,consumes,reactant,used"))
            list.refuse(row, 3, format("{} is not a direction. Write in or out", inQuotes(way)));
        const auto [weight, value] = list.amount(row, 2);
        if (!way.empty() && value < 0) list.refuse(row, 2, "give a direction or a negative weight, but not both");
        list.addArc(row[0].line, list.name(row, 0), list.name(row, 1), produced ? negated(weight) : weight);
    }
    return std::move(list.loaded);
}

Loaded readMembers(Sheet& sheet, const TablePlan& plan, const ReadOptions&) {
    List list(sheet, plan);
    for (const Row& row : list.rows()) {
        Strings members;
        for (const Sheet::Cell& cell : row) members.push_back(unguardedName(sheet.text(cell)));
        std::string edge = format("e{}", list.loaded.model.hyperedges.size() + 1);
        if (const std::string first = members[0] + " "; first.find(": ") != std::string::npos) {
            edge = first.substr(0, first.find(": "));
            members[0] = trimmed(first.substr(edge.size() + 1));
            std::erase(members, "");
        }
        edge = list.builder.freeName(edge);
        for (const std::string& member : members) list.addArc(row[0].line, edge, member, {"1"});
    }
    return std::move(list.loaded);
}

Loaded readParentsAndChildren(Sheet& sheet, const TablePlan& plan, const ReadOptions&) {
    List list(sheet, plan);
    std::vector<Assembly> assemblies;
    std::map<std::string, int> places;
    std::set<std::string_view> parents;
    for (const Row& row : list.rows()) parents.insert(list.text(row, 0));
    for (const Row& row : list.rows()) {
        // A product may be listed with no parent. Any other empty cell may mean "as above", and is refused.
        if (list.text(row, 0).empty() && parents.contains(list.text(row, 1))) {
            list.warn(format("Line {} has no parent, and was taken to name a product.", row[0].line));
            continue;
        }
        const auto [place, added] = places.emplace(list.name(row, 0), count(assemblies));
        if (added) assemblies.push_back({place->first, {}});
        assemblies[place->second].parts.push_back(partIn(list, row, 1));
    }
    return assemble(list, assemblies);
}

Loaded readLevels(Sheet& sheet, const TablePlan& plan, const ReadOptions&) {
    List list(sheet, plan);
    const bool outline = std::ranges::any_of(list.rows(), [&](const Row& row) {
        const std::string_view level = list.text(row, 1);
        return level.find('.') != std::string_view::npos && level[0] != '.' && !level.ends_with(".0");
    });
    const int top = levelIn(list, list.rows()[0], outline);
    std::vector<Assembly> listings{{"product", {}}};
    std::vector<int> open{0}; // the listing of the last part at each depth
    for (const Row& row : list.rows()) {
        const int depth = levelIn(list, row, outline) - top;
        if (depth < 0 || depth >= count(open))
            list.refuse(row, 1, "this level does not follow from the one above: a part has no parent");
        open.resize(depth + 1);
        const bool unnumbered = depth == 0 && list.text(row, 2).empty();
        listings[open.back()].parts.push_back(unnumbered ? Assembly::Part{list.name(row, 0), {"1"}, row[0].line}
                                                         : partIn(list, row, 0));
        open.push_back(count(listings));
        listings.push_back({list.name(row, 0), {}});
    }
    const bool topIsMissing = top > 0 && listings[0].parts.size() > 1;
    if (topIsMissing)
        list.warn("No row has level 0, so the rows of the first level were taken for the parts of one product.");
    // An assembly is listed in full wherever it is used, and must be counted once.
    std::vector<Assembly> assemblies;
    std::map<std::string, int> places;
    const auto contents = [](const Assembly& assembly) {
        std::multiset<std::pair<std::string, Rational>> parts;
        for (const Assembly::Part& part : assembly.parts) parts.emplace(part.name, evaluate(part.quantity.text).number);
        return parts;
    };
    for (const Assembly& listing : std::span(listings).subspan(topIsMissing ? 0 : 1)) {
        if (listing.parts.empty()) continue;
        const auto [place, added] = places.emplace(listing.name, count(assemblies));
        if (added)
            assemblies.push_back(listing);
        else if (const Assembly& first = assemblies[place->second];
                 first.parts.size() != listing.parts.size() || contents(first) != contents(listing))
            throw InputError(format("line {}: {} has other parts here than on line {}. Are the quantities totals, and "
                                    "not for one of the parent?",
                                    listing.parts[0].line, inQuotes(listing.name), first.parts[0].line));
    }
    if (assemblies.empty()) throw InputError("every row has the same level, so nothing is made of anything");
    return assemble(list, assemblies);
}

} // namespace hm

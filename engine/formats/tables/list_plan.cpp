#include "engine/formats/tables/list_plan.h"

#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/table_columns.h"

#include <map>

namespace hm {
namespace {

constexpr int mostListColumns = 200;

enum class Match : char { Exact, Loose };

/// Gives roles to the columns under one row, which may be a header.
class Header {
public:
    Header(const Sheet& sheet, int row, const ReadOptions& options)
        : sheet_(sheet), row_(row), options_(options), headings_(headingsIn(sheet, sheet.rows[row])) {}

    /// Nothing unless the shape's first two roles are found.
    std::optional<TablePlan> as(const TableShape& shape, Match match) {
        TablePlan plan{.shape = &shape,
                       .headings = headings_,
                       .columns = std::vector(shape.roles.size(), -1),
                       .firstRow = row_ + 1};
        for (const auto& [role, heading] : options_.columns)
            if (const auto named = std::ranges::find(headings_, heading);
                named != headings_.end() && findByName(shape.roles, role))
                plan.setColumn(role, static_cast<int>(named - headings_.begin()));
        const auto find = [&](int role) {
            if (plan.columns[role] < 0) plan.columns[role] = byHeading(plan, shape.roles[role].headings, match);
        };
        if (shape.name == "levels") {
            find(1);
            if (!findLevels(plan, match)) return std::nullopt;
        } else {
            find(0);
            find(1);
            if (match == Match::Loose && shape.name != "pairs") findListsInCells(plan);
            if (match == Match::Loose && plan.columns[0] >= 0 && plan.columns[1] < 0 &&
                rankAmong(headings_[plan.columns[0]], "parent,parent id"))
                plan.columns[1] = byHeading(plan, "name,description", match);
            if (match == Match::Loose && shape.name == "bom") findParentCalledLikeAPart(plan);
            if (plan.columns[0] < 0 || plan.columns[1] < 0) return std::nullopt;
        }
        if (shape.name == "pairs") {
            find(2);
            return plan;
        }
        if (shape.name == "bom") linkParentsToChildren(plan);
        findQuantity(plan);
        if (shape.name == "edge-list") findDirection(plan);
        if (shape.name == "levels" && plan.columns[3] < 0)
            plan.columns[3] = byHeading(plan, shape.roles[3].headings, Match::Loose);
        return plan;
    }

    /// Whether the cells bear the plan out. A matrix can have hyperedges called "kit" or "tier", and a corner that says
    /// "item". It then has a different name on each row, and only numbers beside them.
    bool confirm(TablePlan& plan) {
        if (plan.shape->name == "levels" && plan.columns[1] < 0) return confirmFlatList(plan);
        if (plan.shape->name == "pairs" &&
            std::ranges::any_of(headings_, [](const std::string& heading) { return heading.ends_with('3'); }))
            return false;
        if (!hasFormOfMatrix()) return true;
        const bool namesUnused = std::ranges::count(plan.columns, corner()) == 0 && column(corner()).mostlyWords();
        if (namesUnused && (plan.shape->name == "pairs" || corner() < sheet_.rows[row_][0].column)) return false;
        const bool hasRates = std::ranges::any_of(headings_, meansRate) || column(corner()).values.contains("reward");
        const bool spareNumbers =
            std::ranges::any_of(plan.unusedColumns(), [&](int k) { return !headsNoHyperedge(headings_[k]); });
        const bool hasQuantity = plan.columns[2] >= 0;
        if (plan.shape->name == "levels") {
            if (plan.columns[1] == plan.columns[0]) return !hasRates && (hasQuantity || !spareNumbers);
            const bool valid = column(plan.columns[1]).holdsLevels() || column(plan.columns[1]).holdsOutline();
            return valid ? hasQuantity || !hasRates : !hasRates && (!spareNumbers || hasQuantity);
        }
        // If it is a list, one of its columns of names holds numbers.
        const int k = plan.columns[plan.columns[0] == corner() ? 1 : 0];
        if (!column(k).onlyNumbers()) return true;
        const auto least = column(k).leastWholeNumber();
        if (hasRates || !column(k).full() || !least || *least < 0) return false;
        if (*least >= 100 || mentions(headings_[k], "id,no,number,code,edge,edges,hyperedge,node,parent,child") ||
            plan.shape->name == "pairs")
            return true;
        if (hasQuantity && !spareNumbers)
            plan.doubtShape(format("the numbers under {} were taken for names, but the table could be a matrix.",
                                   inQuotes(headings_[k])));
        else if (!spareNumbers && !column(k).distinct())
            doubt = format("the numbers under {} were taken for weights, but could be the names in an edge list.",
                           inQuotes(headings_[k]));
        return hasQuantity && !spareNumbers;
    }

    /// Of the table as a matrix, if it was nearly taken for a list.
    std::string doubt;

private:
    const TableColumn& column(int k) { return columns_.try_emplace(k, sheet_, row_ + 1, k).first->second; }
    [[nodiscard]] int corner() const {
        return std::min(sheet_.rows[row_][0].column, sheet_.rows[std::min(row_ + 1, count(sheet_.rows) - 1)][0].column);
    }

    [[nodiscard]] static std::vector<int> free(const TablePlan& plan) {
        std::vector<int> columns = plan.unusedColumns();
        columns.resize(std::min(count(columns), mostListColumns));
        return columns;
    }

    /// The free columns that have one of these headings, the likeliest first.
    [[nodiscard]] std::vector<int> allByHeading(const TablePlan& plan, std::string_view headings, Match match) const {
        std::multimap<int, int> ranked;
        for (const int k : free(plan))
            if (const auto rank = (match == Match::Exact ? rankAmong : looseRankAmong)(headings_[k], headings))
                ranked.emplace(*rank, k);
        std::vector<int> columns;
        for (const auto& [rank, k] : ranked) columns.push_back(k);
        return columns;
    }

    /// A column that only numbers the rows, as "Item No." often does, comes last. So does one whose numbers start
    /// again under each parent.
    int byHeading(const TablePlan& plan, std::string_view headings, Match match) {
        const std::vector<int> columns = allByHeading(plan, headings, match);
        if (columns.empty()) return -1;
        if (!mentions(headings_[columns[0]], "item")) return columns[0];
        const TableColumn& items = column(columns[0]);
        if (columns.size() > 1 && items.numbersTheRows() && !column(columns[1]).onlyNumbers()) return columns[1];
        if (const auto least = items.leastWholeNumber(); least == 1 || least == 10)
            for (const int k : allByHeading(plan, headings, Match::Loose))
                if (!mentions(headings_[k], "name,description") && column(k).values.size() > items.values.size())
                    return k;
        return columns[0];
    }

    /// From their own column, an outline's numbers or the indentation. With none of those the list is flat.
    bool findLevels(TablePlan& plan, Match match) {
        const std::string& partHeadings = plan.shape->roles[0].headings;
        if (plan.columns[0] < 0 && allByHeading(plan, partHeadings, match).empty()) return false;
        if (plan.columns[1] < 0 && match == Match::Exact) return false;
        for (const int k : free(plan))
            if (plan.columns[1] < 0 && !meansQuantity(headings_[k]) &&
                (k == corner() ||
                 mentions(headings_[k], "item,pos,position,no,wbs,outline,index,line,level,structure")) &&
                column(k).holdsOutline())
                plan.columns[1] = k;
        if (plan.columns[0] < 0) plan.columns[0] = byHeading(plan, partHeadings, match);
        if (plan.columns[0] < 0) return false;
        if (plan.columns[1] < 0 && column(plan.columns[0]).isIndented()) plan.columns[1] = plan.columns[0];
        return true;
    }

    /// "pizza,"dough, tomato"", under a heading such as "ingredients".
    void findListsInCells(TablePlan& plan) {
        const int k = plan.columns[1] < 0 ? byHeading(plan, pluralHeadings, Match::Exact) : -1;
        if (k < 0 || !column(k).mostlyWords()) return;
        plan.columns[1] = k;
        if (plan.columns[0] < 0 && plan.shape->name == "edge-list")
            plan.columns[0] = byHeading(plan, "name,title,id,code", Match::Exact);
    }

    /// "Material, Base quantity, Component, Quantity". A material may also be steel, so the cells must bear it out.
    void findParentCalledLikeAPart(TablePlan& plan) {
        const int child = plan.columns[1];
        if (plan.columns[0] >= 0 || child < 0) return;
        const bool batched = std::any_of(headings_.begin(), headings_.begin() + child, isQuantityOfParent);
        for (const int k : allByHeading(plan, "material,item,part,article,sku", Match::Loose))
            if (plan.columns[0] < 0 && k < child && !column(k).numbersTheRows() &&
                column(k).values != column(child).values && !column(k).distinct() &&
                (batched || column(k).sharesAValueWith(column(child))))
                plan.columns[0] = k;
    }

    /// A sub-assembly is found by its name, so both columns must give codes, or both names. Or else the parent is given
    /// by the id of its own row.
    void linkParentsToChildren(TablePlan& plan) {
        const TableColumn& parents = column(plan.columns[0]);
        if (options_.columns.contains("parent") || options_.columns.contains("child") ||
            parents.sharesAValueWith(column(plan.columns[1])))
            return;
        for (const int k : allByHeading(plan, "id,key,row id,line id,node id,item id,part id,row,line", Match::Exact)) {
            const auto known = [&](std::string_view parent) {
                if (parent.ends_with(".0")) parent.remove_suffix(2);
                return column(k).values.contains(parent) || meansNothing(parent) || parent == "0";
            };
            if (mentions(headings_[plan.columns[0]], "parent") && column(k).distinct() &&
                std::ranges::all_of(parents.values, known)) {
                plan.setColumn("id", k);
                return;
            }
        }
        TablePlan open = plan;
        open.columns[0] = open.columns[1] = -1;
        for (const int parent : allByHeading(open, plan.shape->roles[0].headings, Match::Loose))
            for (const int child : allByHeading(open, plan.shape->roles[1].headings, Match::Loose))
                if (parent != child && !column(child).numbersTheRows() &&
                    column(parent).values != column(child).values && column(parent).sharesAValueWith(column(child))) {
                    plan.columns[0] = parent;
                    plan.columns[1] = child;
                    return;
                }
    }

    /// A quantity that is said to be the part's comes first, then any quantity, and then words such as "value".
    std::optional<int> rankAsQuantity(const TablePlan& plan, int k) {
        const std::string& heading = headings_[k];
        const auto known = rankAmong(heading, plan.shape->roles[2].headings);
        if (!known && !column(k).mostlyNumbers()) return std::nullopt;
        const int unlikely = column(k).mostlyWords() ? 1000 : 0;
        if (!meansQuantity(heading) || mentions(heading, "total,extended,ext,order,ordered,issued,lot,economic"))
            return known ? std::optional(unlikely + 300 + *known) : std::nullopt;
        if (rankAmong(heading, "unit qty,unit quantity")) return unlikely + 200; // in CAD, the size of one unit
        if (mentions(heading, "per,component,child,line,lines,material,ingredient,input,required,usage"))
            return unlikely;
        // Of two plain ones, the one after the part's name is the part's.
        return unlikely + (isQuantityOfParent(heading) ? 2000 : 100 + (k < plan.columns[1] ? 1 : 0));
    }

    static bool isQuantityOfParent(const std::string& heading) {
        return meansQuantity(heading) && !mentions(replaced(heading, "/", " per "), "per") &&
               mentions(heading, "parent,product,output,base,batch,yield,produced,made,header");
    }

    /// "Qty per 100", "Qty/batch" or "Quantity (%)".
    static bool isForSeveral(const std::string& heading) {
        const std::string words = replaced(replaced(replaced(heading, "(", " "), ")", " "), "/", " per ");
        return heading.find('%') != std::string::npos ||
               mentions(words, "per 10,per 100,per 1000,per dozen,per hundred,per thousand,per batch,per lot,percent");
    }

    void findQuantity(TablePlan& plan) {
        const std::string role = plan.shape->roles[2].name;
        std::multimap<int, int> ranked;
        for (const int k : free(plan))
            if (const auto rank = rankAsQuantity(plan, k)) ranked.emplace(*rank, k);
        const bool chosen = options_.columns.contains(role);
        if (!chosen && !ranked.empty() && (ranked.begin()->first < 2000 || plan.shape->name != "bom"))
            plan.columns[2] = ranked.extract(ranked.begin()).mapped();
        if (plan.columns[2] < 0) return;
        const std::string& taken = headings_[plan.columns[2]];
        for (const auto& [rank, k] : ranked) {
            const bool beforeChild = k < plan.columns[1] && plan.columns[1] < plan.columns[2];
            const bool forOne = mentions(taken, "per") && !mentions(taken, "batch");
            if (plan.shape->name == "bom" && plan.columnOf("makes") < 0 && !options_.columns.contains("makes") &&
                !forOne && !chosen && (rank == 2000 || (rank < 300 && beforeChild)))
                plan.setColumn("makes", k);
            else if (rank < 300 && !chosen)
                plan.doubts.push_back({format("Each {} was taken from {}. If {} gives it, choose that column.", role,
                                              inQuotes(taken), inQuotes(headings_[k])),
                                       Code::Column, role});
        }
        if (plan.shape->name != "edge-list" && plan.columnOf("makes") < 0 && isForSeveral(taken))
            plan.doubts.push_back({format("Each number under {} was taken as what one of the parent needs. If it is "
                                          "for several, or a percentage, divide it in the file.",
                                          inQuotes(taken))});
        if (plan.shape->name != "edge-list" && !chosen && rankAmong(taken, "weight,value"))
            plan.doubts.push_back(
                {format("The column {} was taken for the quantity. If it is something else, such as a "
                        "mass or a price, choose another or none .",
                        inQuotes(taken)),
                 Code::Column, role});
    }

    void findDirection(TablePlan& plan) {
        if (plan.columns[3] < 0) plan.columns[3] = byHeading(plan, plan.shape->roles[3].headings, Match::Exact);
        for (const int k : free(plan))
            if (plan.columns[3] < 0 && column(k).holdsDirections()) plan.columns[3] = k;
    }

    bool hasFormOfMatrix() {
        const TableColumn& names = column(corner());
        if (!names.full() || !names.distinct() || (names.mostlyNumbers() && !isAmong(headings_[corner()], cornerWords)))
            return false;
        for (int k = corner() + 1; k < std::min(count(headings_), mostListColumns); ++k)
            if (!headsNoHyperedge(headings_[k]) && !column(k).onlyNumbers()) return false;
        return true;
    }

    /// "part, quantity, price" lists the parts of one product. With nothing but the quantity, it is as good a matrix.
    bool confirmFlatList(const TablePlan& plan) {
        if (plan.columns[2] < 0 || !meansQuantity(headings_[plan.columns[2]]) || plan.columnOf("parent") >= 0 ||
            !column(plan.columns[0]).distinct())
            return false;
        if (!hasFormOfMatrix()) return true;
        const std::vector<int> others = plan.unusedColumns();
        if (std::ranges::any_of(others, [&](int k) { return meansRate(headings_[k]) || meansQuantity(headings_[k]); }))
            return false;
        if (addsUpTheRows(sheet_, sheet_.rows.back())) return true;
        if (others.size() == 1 && rankAmong(headings_[others[0]], "cost"))
            doubt =
                format("the numbers under {} were taken for holding costs, but could be the prices in a parts list.",
                       inQuotes(headings_[others[0]]));
        return std::ranges::any_of(others, [&](int k) {
            return !headsNoHyperedge(headings_[k]) && mentions(headings_[k], attributeHeadings);
        });
    }

    const Sheet& sheet_;
    int row_;
    const ReadOptions& options_;
    Strings headings_;
    std::map<int, TableColumn> columns_;
};

std::vector<Header> possibleHeaders(const Sheet& sheet, const ReadOptions& options) {
    std::vector<Header> headers;
    for (int row = 0; row < std::min(count(sheet.rows), mostRowsAboveHeader); ++row)
        headers.emplace_back(sheet, row, options);
    return headers;
}

bool hasNumber(const Sheet& sheet, const Sheet::Row& row) {
    return std::ranges::any_of(row, [&](const Sheet::Cell& cell) { return looksNumeric(sheet.text(cell)); });
}

/// Whether the rows above could be a title. If one is as wide as this row, and has words only, it is the header, and
/// this row merely names a part "item".
bool couldHead(const Sheet& sheet, int row) {
    const Sheet::Row& header = sheet.rows[row];
    return !hasNumber(sheet, header) && (row == 0 || row + 1 < count(sheet.rows)) &&
           std::none_of(sheet.rows.begin(), sheet.rows.begin() + row, [&](const Sheet::Row& above) {
               return above.size() > header.size() + 1 && !hasNumber(sheet, above);
           });
}

} // namespace

Strings headingsIn(const Sheet& sheet, const Sheet::Row& row, bool byNumber) {
    Strings headings(row.back().column + 1);
    for (int k = 0; k < count(headings); ++k)
        headings[k] = byNumber || sheet.text(row, k).empty() ? std::to_string(k + 1) : std::string(sheet.text(row, k));
    return headings;
}

bool addsUpTheRows(const Sheet& sheet, const Sheet::Row& row) {
    return &row == &sheet.rows.back() &&
           rankAmong(replaced(sheet.text(row[0]), ":", ""), "total,totals,grand total,sum") &&
           (row.size() == 1 || looksNumeric(sheet.text(row[1])));
}

std::optional<TablePlan> planList(const Sheet& sheet, const ReadOptions& options) {
    std::vector<Header> headers = possibleHeaders(sheet, options);
    const auto first = [&](const char* shape, Match match) -> std::optional<TablePlan> {
        for (int row = 0; row < count(headers); ++row) {
            const bool strict = match == Match::Loose || std::string_view(shape) == "pairs";
            if (strict && !couldHead(sheet, row)) continue;
            if (auto plan = headers[row].as(shapeCalled(shape), match); plan && headers[row].confirm(*plan))
                return plan;
        }
        return std::nullopt;
    };
    if (auto plan = first("levels", Match::Exact)) return plan;
    // "Product, Recipe, Item, In/Out" lists what each recipe makes as well as what it uses.
    auto arcs = first("edge-list", Match::Exact);
    if (arcs && arcs->columnOf("direction") >= 0 &&
        TableColumn(sheet, arcs->firstRow, arcs->columnOf("direction")).holdsDirections())
        return arcs;
    if (auto plan = first("bom", Match::Exact)) return plan;
    auto parts = first("bom", Match::Loose);
    if (parts && (!arcs || mentions(parts->headings[parts->columns[0]], "parent,assembly"))) return parts;
    if (arcs) return arcs;
    for (const auto& [shape, match] :
         {std::pair{"pairs", Match::Exact}, {"edge-list", Match::Loose}, {"levels", Match::Loose}})
        if (auto plan = first(shape, match)) return plan;
    for (const Header& header : headers)
        if (!header.doubt.empty()) {
            TablePlan matrix{&shapeCalled("matrix")};
            matrix.doubtShape(header.doubt);
            return matrix;
        }
    return std::nullopt;
}

TablePlan planListAs(const TableShape& shape, const Sheet& sheet, const ReadOptions& options) {
    std::vector<Header> headers = possibleHeaders(sheet, options);
    for (const Match match : {Match::Exact, Match::Loose})
        for (int row = 0; row < count(headers); ++row)
            if (match == Match::Exact || couldHead(sheet, row))
                if (auto plan = headers[row].as(shape, match)) return *plan;
    int top = 0;
    while (top + 1 < count(sheet.rows) && sheet.rows[top].size() == 1) ++top;
    const Sheet::Row& first = sheet.rows[top];
    const auto heads = [&](const auto& given) {
        return std::ranges::count(headingsIn(sheet, first), given.second) > 0 && !looksNumeric(given.second);
    };
    const auto numbered = [&](const Sheet::Row& row) { return hasNumber(sheet, row); };
    const bool headed =
        !hasNumber(sheet, first) && (std::any_of(sheet.rows.begin() + top, sheet.rows.end(), numbered) ||
                                     std::ranges::any_of(options.columns, heads));
    TablePlan plan{.shape = &shape, .headings = headingsIn(sheet, first, !headed), .firstRow = top + (headed ? 1 : 0)};
    for (int r = 0; r < count(shape.roles); ++r) {
        const bool fits =
            r < std::min(3, count(first)) &&
            (r < 2 || (shape.name != "pairs" && !TableColumn(sheet, plan.firstRow, first[r].column).mostlyWords()));
        plan.columns.push_back(fits ? first[r].column : -1);
    }
    return plan;
}

} // namespace hm

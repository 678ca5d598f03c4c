#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/table_columns.h"
#include "engine/formats/tables/graph_plan.h"
#include "engine/formats/tables/list_rows.h"

// Tables with a row for each arc or each hyperedge.
namespace hm {

Loaded readEdgeList(Sheet& sheet, const TablePlan& plan, const ReadOptions& options) {
    enum Role : char { Edge, Class, Weight, Direction };
    ListRows list(sheet, plan, options);
    std::string edge;
    int negatives = 0;
    std::map<bool, int> signOfWay; // where a table gives both a direction and a sign, they must go together
    for (const Sheet::Row& row : list.rows) {
        if (edge.empty() || !list.blank(row, Edge))
            edge = list.name(row, Edge);
        else
            list.loaded.reading = "A row with no hyperedge belongs to the one above.";
        const std::string_view way = list.text(row, Direction);
        const auto produced = meansProduced(way);
        if (!way.empty() && !produced)
            list.refuse(row, Direction, format("{} is not a direction. Write in or out", inQuotes(way)));
        const auto [weight, value] = list.amount(row, Weight);
        if (produced && value != 0 && signOfWay.emplace(*produced, sgn(value)).first->second != sgn(value))
            list.refuse(row, Weight, "its sign differs from that of the other rows with this direction");
        negatives += !produced && value < 0 ? 1 : 0;
        for (const auto& [name, amount] : list.members(row, Class, produced && value < 0 ? negated(weight) : weight))
            list.addArc(row[0].line, edge, name, produced.value_or(false) ? negated(amount) : amount);
    }
    if (negatives > 0 && !options.flipSigns &&
        (2 * negatives >= count(list.rows) || !rankAmong(list.heading(Weight), "weight")))
        list.warn("A negative number was taken to mean produced. If it means consumed, flip the signs.", Code::Signs);
    return std::move(list.loaded);
}

Loaded readMembers(Sheet& sheet, const TablePlan& plan, const ReadOptions& options) {
    ListRows list(sheet, plan, options);
    for (const Sheet::Row& row : list.rows) {
        std::string label;
        const Strings members = namesOnLine(sheet, row, label);
        const std::string edge =
            list.builder.freeName(label.empty() ? format("e{}", list.loaded.model.hyperedges.size() + 1) : label);
        for (const std::string& member : members) list.addArc(row[0].line, edge, member, {"1"});
    }
    return std::move(list.loaded);
}

} // namespace hm

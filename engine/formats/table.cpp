#include "engine/formats/table.h"

#include "engine/formats/cell_numbers.h"
#include "engine/formats/files.h"
#include "engine/formats/rules.h"
#include "engine/formats/workbook.h"

namespace hm {
namespace {

/// Comments go, except numpy's header: one straight above bare numbers, with a name for each column.
void dropComments(Sheet& sheet) {
    const auto isComment = [&](const Sheet::Row& row) {
        const std::string_view first = sheet.text(row[0]);
        return first.starts_with("# ") || first.starts_with("% ") ||
               ((row.size() == 1 || sheet.delimiter() == ' ') &&
                (first.starts_with('#') || first.starts_with("```") || first == "%"));
    };
    const auto data = std::ranges::find_if_not(sheet.rows, isComment);
    const auto numeric = [&](const Sheet::Cell& cell) { return looksNumeric(sheet.text(cell)); };
    if (data != sheet.rows.begin() && data != sheet.rows.end() && std::ranges::all_of(*data, numeric)) {
        Sheet::Row header = *(data - 1);
        if (sheet.text(header[0]) == "#") {
            header.erase(header.begin());
            for (Sheet::Cell& cell : header) --cell.column;
        } else if (sheet.text(header[0]).starts_with("# ")) {
            header[0].start += 2;
            header[0].length -= 2;
        }
        if (header.size() > 1 && header.size() == data->size() && !isComment(header) &&
            std::ranges::none_of(header, numeric))
            *(data - 1) = std::move(header);
    }
    std::erase_if(sheet.rows, isComment);
}

bool holdsTable(const std::string& text) {
    if (looksLikeRules(text)) return true;
    const Sheet sheet(text, ',');
    const auto wide = std::ranges::count_if(sheet.rows, [](const Sheet::Row& row) { return row.size() > 1; });
    if (wide < 2) return false;
    const auto hasNumber = [&](const Sheet::Row& row) {
        return std::ranges::any_of(row, [&](const Sheet::Cell& cell) { return looksNumeric(sheet.text(cell)); });
    };
    return 2 * std::ranges::count_if(sheet.rows, hasNumber) >= wide || !planCells(sheet, {}).shape->roles.empty();
}

/// A file as rules or as cells, with the plan for reading it.
struct OpenTable {
    OpenTable(std::string_view bytes, const ReadOptions& options) {
        const bool workbook = isWorkbook(bytes);
        Worksheet source = workbook ? readWorksheet(bytes, options.sheet, holdsTable)
                                    : Worksheet{.text = decodeAs(bytes, warnings, options.encoding)};
        if (!workbook && !options.sheet.empty()) throw InputError("only a workbook has sheets");
        if (options.shape == "rules" || (options.shape.empty() && looksLikeRules(source.text))) {
            plan.shape = findByName(tableShapes(), "rules");
            rules = std::move(source.text);
        } else {
            dropComments(cells.emplace(source.text, workbook ? ',' : '\0'));
            if (cells->rows.empty()) throw InputError("the file is empty");
            plan = planCells(*cells, options);
        }
        plan.sheets = std::move(source.names);
        plan.sheet = std::move(source.name);
    }

    std::vector<Warning> warnings;
    std::string rules;
    std::optional<Sheet> cells;
    TablePlan plan;
};

} // namespace

const std::vector<TableShape>& tableShapes() {
    static const std::string amounts =
        "quantity,qty,weight,quantity per,qty per,quantity per parent,qty per parent,qty per assembly,per assembly "
        "qty,amount,count,"
        "coefficient,coeff,stoichiometry,multiplicity,units,usage,value,n,menge,anzahl,quantité,cantidad,数量";
    static const std::string parts =
        "part,part number,part no,part name,part id,item,item number,item no,item name,item id,component,material,sku,";
    static const std::vector<TableShape> all{
        {"matrix", "a matrix", {}, readMatrixCells},
        {"numbers", "a matrix of bare numbers", {}, readMatrixCells},
        {"edge-list",
         "an edge list",
         {{"hyperedge", "hyperedge,hyperedge id,hyperedge name,edge,edges,edge id,edge "
                        "name,matching,bundle,kit,recipe,reaction,transition,rule,operation,process,group,set"},
          {"class", "class,class name,class id,node,nodes,node id,node name,vertex,member,species,place,ingredient," +
                        parts + "resource,type"},
          {"weight", amounts, false},
          {"direction", "direction,role,side,in/out,io", false}},
         readEdgeList},
        {"members", "a line of members for each hyperedge", {}, readMembers},
        {"bom",
         "a bill of materials",
         {{"parent", "parent,parent part,parent item,parent id,parent name,parent part number,parent part no,parent "
                     "sku,assembly,assembly id,"
                     "product,product id,product assembly id,finished good,baugruppe,父件"},
          {"child", "child,child part,child item,child id,child name,child part number,child part no,child "
                    "sku,component,component id,"
                    "component item,component name,component part number," +
                        parts + "ingredient,komponente,teil,子件"},
          {"quantity", amounts, false}},
         readParentsAndChildren},
        {"levels",
         "a bill of materials in levels",
         {{"part", parts + "name,description,teil"},
          {"level", "level,bom level,lvl,indent,indent level,depth,tier,stufe,ebene,niveau"},
          {"quantity", amounts, false}},
         readLevels},
        {"rules", "rules", {}, nullptr}};
    return all;
}

TablePlan planTable(std::string_view bytes, const ReadOptions& options) {
    return OpenTable(bytes, options).plan;
}

Loaded readTable(std::string_view bytes, const ReadOptions& options) {
    OpenTable table(bytes, options);
    const TablePlan& plan = table.plan;
    const auto read = [&] {
        Loaded loaded;
        if (table.cells)
            loaded = plan.shape->read(*table.cells, plan, options);
        else
            loaded.warnings = addRules(loaded.model, table.rules);
        compile(loaded.model);
        return loaded;
    };
    Loaded loaded = plan.sheet.empty() ? read() : within("sheet " + inQuotes(plan.sheet), read);
    if (plan.shape->read != readMatrixCells) { // where a name is typed many times
        warnOfNamesAlike(namesOf(loaded.model.classes), loaded.warnings);
        warnOfNamesAlike(namesOf(loaded.model.hyperedges), loaded.warnings);
    }
    Strings roles;
    for (int r = 0; r < count(plan.columns); ++r)
        if (plan.columns[r] >= 0)
            roles.push_back(
                format("{} from column {}", plan.shape->roles[r].name, inQuotes(plan.headings[plan.columns[r]])));
    loaded.reading = format("Read {}as {}{}{}.{}", plan.sheet.empty() ? "" : format("sheet {} ", inQuotes(plan.sheet)),
                            plan.shape->title, roles.empty() ? "" : ": ", listed(roles),
                            loaded.reading.empty() ? "" : " " + loaded.reading);
    loaded.warnings.insert(loaded.warnings.begin(), plan.doubts.begin(), plan.doubts.end());
    loaded.warnings.insert(loaded.warnings.begin(), table.warnings.begin(), table.warnings.end());
    return loaded;
}

Loaded readMatrix(std::string_view bytes, const ReadOptions& options) {
    ReadOptions asMatrix = options;
    asMatrix.shape = "matrix";
    return readTable(bytes, asMatrix);
}

} // namespace hm

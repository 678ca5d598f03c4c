#include "engine/formats/tables/table.h"

#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/workbook.h"
#include "engine/formats/tables/rules.h"

namespace hm {
namespace {

/// Comments go, except numpy's header: one straight above bare numbers, with a name for each column.
void dropComments(Sheet& sheet, std::vector<Warning>& warnings) {
    const auto isComment = [&](const Sheet::Row& row) {
        const std::string_view first = sheet.text(row[0]);
        if (row.size() > 1 && isSpreadsheetError(first)) return false;
        // Databases and Markdown rule a line under the header.
        const auto ruled = [&](const Sheet::Cell& cell) {
            return sheet.text(cell).find_first_not_of("-=+:| ") == std::string_view::npos;
        };
        if ((first.size() > 2 && std::ranges::all_of(row, ruled)) ||
            (row.size() == 1 && first.starts_with('(') && mentions(first.substr(1), "rows),rows affected)")))
            return true;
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
    // "# 8 screw,12" may be a part and its quantity.
    Strings doubtful;
    for (const Sheet::Row& row : std::ranges::subrange(data, sheet.rows.end()))
        if (isComment(row) && sheet.delimiter() != ' ' && std::ranges::any_of(row, numeric))
            doubtful.push_back(std::to_string(row[0].line));
    if (!doubtful.empty())
        warnings.push_back({format("A row that starts with # or % and a space was taken for a comment, and left out "
                                   "(line {}). If that is a name, take out the space.",
                                   listed(doubtful))});
    std::erase_if(sheet.rows, isComment);
}

/// R prints "[,2]" over a column that has no name, and "[2,]" before such a row. It prints a wide matrix in blocks.
/// Returns the matrix as CSV, or nothing if the text is not such a print.
std::optional<std::string> fromPrintOfR(const std::string& text) {
    const std::string_view start = std::string_view(text).substr(0, 2000);
    const bool bareColumns = start.find(" [,1]") != std::string_view::npos;
    const bool bareRows = start.find("[1,] ") != std::string_view::npos;
    if (!bareColumns && !bareRows) return std::nullopt;
    const Sheet print(text, ' ');
    Strings header(bareRows ? 0 : 1);
    std::vector<Strings> rows;
    std::size_t next = 0;
    for (const Sheet::Row& row : print.rows) {
        Strings cells;
        for (const Sheet::Cell& cell : row) cells.emplace_back(print.text(cell));
        if (cells[0] == ">") continue; // the command that printed it
        if (cells[0].starts_with("[,") || (!bareColumns && !cells[0].ends_with(",]"))) {
            for (const std::string& name : cells)
                header.push_back(bareColumns ? format("e{}", header.size() + (bareRows ? 1 : 0)) : name);
            next = 0;
            continue;
        }
        if (next == rows.size()) rows.push_back(bareRows ? Strings() : Strings{cells[0]});
        rows[next].insert(rows[next].end(), cells.begin() + 1, cells.end());
        ++next;
    }
    std::string table = bareRows && bareColumns ? "" : sheetLine(header);
    for (const Strings& row : rows) table += sheetLine(row);
    return table;
}

/// The cell of each row that has an arrow, or else its first, on the row's own line.
std::string rulesIn(const Sheet& sheet) {
    std::string text;
    int line = 1;
    for (const Sheet::Row& row : sheet.rows) {
        const auto rule =
            std::ranges::find_if(row, [&](const Sheet::Cell& cell) { return looksLikeRules(sheet.text(cell)); });
        text.append(row[0].line - std::exchange(line, row[0].line), '\n');
        text += sheet.text(rule == row.end() ? row[0] : *rule);
    }
    return text;
}

bool holdsTable(const Sheet& sheet) {
    if (looksLikeRules(rulesIn(sheet))) return true;
    const auto wide = std::ranges::count_if(sheet.rows, [](const Sheet::Row& row) { return row.size() > 1; });
    if (wide < 2) return false;
    const auto hasNumber = [&](const Sheet::Row& row) {
        return std::ranges::any_of(row, [&](const Sheet::Cell& cell) { return looksNumeric(sheet.text(cell)); });
    };
    if (2 * std::ranges::count_if(sheet.rows, hasNumber) >= wide) return true;
    const TableShape& shape = *planCells(sheet, {}).shape;
    return !shape.roles.empty() || shape.read == readAdjacency;
}

/// A file as rules or as cells, with the plan for reading it.
struct OpenTable {
    OpenTable(std::string_view bytes, const ReadOptions& options) {
        const bool workbook = isWorkbook(bytes);
        if (!workbook && !options.sheet.empty()) throw InputError("only a workbook has sheets");
        Worksheet source = workbook ? readWorksheet(bytes, options.sheet, options.skipHidden, holdsTable) : Worksheet();
        warnings = std::move(source.warnings);
        text = workbook ? rulesIn(source.cells) : decodeText(bytes, options.encoding);
        if (options.shape == "rules" || (options.shape.empty() && looksLikeRules(text))) {
            plan.shape = &shapeCalled("rules");
            if (std::ranges::any_of(source.cells.rows, [](const Sheet::Row& row) { return row.size() > 1; }))
                warnings.push_back({"One cell of each row was read as a rule, and the others were left out."});
        } else {
            const auto print = workbook ? std::nullopt : fromPrintOfR(text);
            cells = workbook ? std::move(source.cells) : Sheet(print.value_or(text));
            dropComments(*cells, warnings);
            if (cells->rows.empty()) throw InputError("the file is empty");
            ReadOptions settled = options;
            if (print && settled.shape.empty() && looksNumeric(cells->text(cells->rows[0][0])))
                settled.shape = "numbers";
            plan = planCells(*cells, settled);
        }
        plan.sheets = std::move(source.names);
        plan.sheet = std::move(source.name);
        plan.hasHiddenCells = source.hasHiddenCells;
    }

    [[nodiscard]] Loaded read(const ReadOptions& options) {
        Loaded loaded;
        try {
            if (cells)
                loaded = plan.shape->read(*cells, plan, options);
            else
                loaded.warnings = addRules(loaded.model, text);
        } catch (const InputError&) {
            if (plan.recognised) throw;
            Strings headings;
            std::ranges::transform(plan.headings, std::back_inserter(headings), inQuotes);
            throw InputError(format("the table was not understood. Its headings are {}. Say which shape it has "
                                    "and which column is which",
                                    listed(headings, 20)),
                             Code::ShapeUnknown);
        }
        compile(loaded.model);
        return loaded;
    }

    std::vector<Warning> warnings;
    std::string text;
    std::optional<Sheet> cells;
    TablePlan plan;
};

} // namespace

const std::vector<TableShape>& tableShapes() {
    static const std::string amounts =
        "quantity,qty,weight,quantity per,qty per,quantity per parent,qty per parent,qty per assembly,per assembly "
        "qty,amount,count,coefficient,coeff,stoichiometry,multiplicity,units,usage,value,n,menge,anzahl,quantité,"
        "cantidad,数量";
    static const std::string parts =
        "part,part number,part no,part name,part id,item,item number,item no,item name,item id,component,material,sku,";
    static const std::string parents =
        "parent,parent part,parent item,parent id,parent name,parent part number,parent part no,parent sku,assembly,"
        "assembly id,product,product id,product assembly id,finished good,baugruppe,父件";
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
         {{"parent", parents + ",output,end item,next assembly,used in,used on"},
          {"child", "child,child part,child item,child id,child name,child part number,child part no,child sku,"
                    "component,component id,component item,component name,component part number," +
                        parts + "ingredient,komponente,teil,子件,input,raw material,subpart,sub part"},
          {"quantity", amounts, false},
          {"makes", "", false},
          {"id", "", false}},
         readParentsAndChildren},
        {"levels",
         "a bill of materials in levels",
         {{"part", parts + "name,description,teil,child"},
          {"level", "level,bom level,explosion level,lvl,indent,indent level,depth,tier,stufe,ebene,niveau", false},
          {"quantity", amounts, false},
          {"parent", parents, false}},
         readLevels},
        {"adjacency", "an adjacency table", {}, readAdjacency},
        {"two-sided", "a table of which row can match which column", {}, readTwoSided},
        {"pairs",
         "a list of pairs",
         {{"first", "source,from,u,i,left,first,node1,node 1,node a,class1,class 1,class a,item1,item 1,item "
                    "a,vertex1,vertex 1,var1,from node id"},
          {"second", "target,to,v,j,right,second,node2,node 2,node b,class2,class 2,class b,item2,item 2,item "
                     "b,vertex2,vertex 2,var2,to node id"},
          {"reward", "reward,profit,utility,payoff,revenue", false}},
         readPairs},
        {"neighbours", "a line of neighbours for each class", {}, readNeighbours},
        {"rules", "rules", {}, nullptr}};
    return all;
}

const TableShape& shapeCalled(const std::string& name) {
    return tableShapes()[placeCalled(namesOf(tableShapes()), name, "shape")];
}

int TablePlan::columnOf(std::string_view role) const {
    const auto* found = findByName(shape->roles, role);
    return found ? columns[found - shape->roles.data()] : -1;
}

void TablePlan::setColumn(std::string_view role, int column) {
    const auto* found = findByName(shape->roles, role);
    if (!found)
        throw InputError(format("{} has no column for {}{}{}", shape->title, inQuotes(role),
                                shape->roles.empty() ? "" : ", only for ", listed(namesOf(shape->roles))));
    columns[found - shape->roles.data()] = column;
}

std::vector<int> TablePlan::unusedColumns() const {
    std::vector<int> unused;
    for (int k = 0; k < count(headings); ++k)
        if (std::ranges::count(columns, k) == 0 && (firstRow == 0 || headings[k] != std::to_string(k + 1)))
            unused.push_back(k);
    return unused;
}

void TablePlan::doubtShape(const std::string& doubt) {
    doubts.push_back({format("The shape is in doubt: {} If that is wrong, choose another shape.", doubt), Code::Shape});
}

TablePlan planTable(std::string_view bytes, const ReadOptions& options) {
    return OpenTable(bytes, options).plan;
}

Loaded readTable(std::string_view bytes, const ReadOptions& options) {
    OpenTable table(bytes, options);
    const TablePlan& plan = table.plan;
    const auto read = [&] { return table.read(options); };
    Loaded loaded = plan.sheet.empty() ? read() : within("sheet " + inQuotes(plan.sheet), read);
    if (plan.shape->read != readMatrixCells) { // where a name is typed many times
        if (plan.shape->read != readParentsAndChildren && plan.shape->read != readLevels) {
            warnOfNamesAlike(namesOf(loaded.model.classes), loaded.warnings);
            warnOfNamesAlike(namesOf(loaded.model.hyperedges), loaded.warnings);
        }
        for (const ItemClass& item : loaded.model.classes)
            if (table.cells && isAmong(item.name, "total totals subtotal all"))
                loaded.warnings.push_back(
                    {format("{} was taken for a class. If it is a total, remove it.", inQuotes(item.name))});
    }
    Strings roles;
    for (int r = 0; r < count(plan.columns); ++r)
        if (plan.shape->roles[r].name == "level" && plan.columns[r] == plan.columnOf("part"))
            roles.emplace_back("level from its indentation");
        else if (plan.columns[r] >= 0)
            roles.push_back(
                format("{} from column {}", plan.shape->roles[r].name, inQuotes(plan.headings[plan.columns[r]])));
    loaded.reading = format("Read {}as {}{}{}.{}",
                            plan.sheet.empty()
                                ? ""
                                : format("sheet {}{} ", inQuotes(plan.sheet),
                                         plan.sheets.size() > 1 ? format(", just one of {},", plan.sheets.size()) : ""),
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

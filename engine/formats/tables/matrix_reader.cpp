#include "engine/base/limits.h"
#include "engine/formats/parsing/headings.h"
#include "engine/formats/tables/patience_cells.h"
#include "engine/formats/tables/table.h"
#include "engine/model/edits.h"

#include <span>

namespace hm {
namespace {

using Cell = Sheet::Cell;
using Row = Sheet::Row;

constexpr std::size_t mostTitleLines = 10;

/// Finds the table among the cells, and then reads it.
class MatrixReader {
public:
    MatrixReader(Sheet& sheet, bool transpose, bool bare)
        : sheet_(sheet), numbers_(sheet_), transpose_(transpose), bare_(bare) {}

    Loaded read() {
        if (!bare_) shiftShortHeader();
        findTable();
        // We write "rate" after the last hyperedge, so whatever stands before it is one.
        const auto& headings = transpose_ ? rowHeadings_ : columnHeadings_;
        const auto last = std::find_if_not(headings.rbegin(), headings.rend(),
                                           [](const Heading& heading) { return propertyCalled(heading.text); });
        if (last != headings.rend() && last->text != "rate") takeSynonym("initial", meansInitialAmount);
        rateToCome_ = std::ranges::count(headings, "rate", &Heading::text) > 0;
        takeSynonym("rate", meansRate);
        for (const Heading& heading : transpose_ ? columnHeadings_ : rowHeadings_)
            classes_.push_back(addClassFor(heading));
        for (const Heading& heading : transpose_ ? rowHeadings_ : columnHeadings_)
            edges_.push_back(addHyperedgeFor(heading));
        forEachCell([&](Line v, Line e, const Cell& cell) {
            ticked_ = ticked_ && (!v.weights() || !e.weights() || sheet_.text(cell) == "0" ||
                                  tickIn(sheet_.text(cell)).has_value());
        });
        forEachCell([&](Line v, Line e, const Cell& cell) { fill(v, e, cell); });
        return {std::move(model_), std::move(warnings_),
                transpose_ ? "Its rows are the hyperedges." : "Its rows are the classes."};
    }

private:
    /// In a bare matrix the text is empty.
    struct Heading {
        std::string_view text;
        Cell cell;
    };
    /// What a row or a column holds. The last four are in the order of `classProperties`.
    enum class Holds : char { Weights, Rewards, Rates, Initial, Cost, Patience, Capacity, Penalty };
    struct Line {
        Holds holds = Holds::Weights;
        /// Of its class or hyperedge, if it holds weights.
        int index = 0;

        [[nodiscard]] bool weights() const { return holds == Holds::Weights; }
    };

    template <class Visit>
    void forEachCell(const Visit& visit) {
        for (int r = 0; r < count(body_); ++r)
            for (const Cell& cell : body_[r]) {
                if ((rowsNamed_ && cell.column == nameColumn_) || remarks_.contains(cell.column)) continue;
                const int c = columnIndex_.at(cell.column);
                visit(classes_[transpose_ ? c : r], edges_[transpose_ ? r : c], cell);
            }
    }

    [[nodiscard]] bool numeric(const Cell& cell) const { return looksNumeric(sheet_.text(cell)); }
    [[nodiscard]] bool allNumeric(std::span<const Cell> cells) const {
        return std::ranges::all_of(cells, [&](const Cell& cell) { return numeric(cell); });
    }
    static int leftmost(std::span<const Row> rows) {
        return std::ranges::min_element(rows, {}, [](const Row& row) { return row[0].column; })->front().column;
    }

    /// Whether the first of these rows heads the rest: it is mostly words, and has a cell over each of their columns.
    [[nodiscard]] bool headsTheRest(std::span<const Row> rows) const {
        if (rows.size() < 2) return false;
        std::set<int> columns{leftmost(rows.subspan(1))};
        int words = 0;
        for (const Cell& cell : rows[0])
            if (columns.insert(cell.column).second) words += numeric(cell) ? -1 : 1;
        const auto underIt = [&](const Cell& cell) { return columns.contains(cell.column); };
        const bool hasNames = !std::ranges::all_of(rows.subspan(1), [&](const Row& row) { return numeric(row[0]); });
        return words > 0 && hasNames &&
               std::ranges::all_of(rows.subspan(1), [&](const Row& row) { return std::ranges::all_of(row, underIt); });
    }

    /// The index of the table's first row. What is above it is a title.
    [[nodiscard]] std::size_t tableStart(std::span<const Row> rows) const {
        std::size_t widest = 0;
        for (std::size_t r = 0; r < std::min(rows.size(), mostTitleLines); ++r) {
            // Its corner may be empty, so a header can be as narrow as a title, but no narrower.
            if (rows[r].size() >= widest && headsTheRest(rows.subspan(r))) return r;
            widest = std::max(widest, rows[r].size());
        }
        // Otherwise the header is faulty, or there is none: only lines of one cell, or of words over bare numbers, go.
        const auto bare = std::ranges::find_if_not(rows.rbegin(), rows.rend(), [&](const Row& row) {
                              return allNumeric(row);
                          }).base();
        const auto narrower = [&](const Row& row) {
            return row.back().column < bare->back().column && row[0].column <= bare->front().column;
        };
        if (bare != rows.end() && std::all_of(rows.begin(), bare, narrower))
            return static_cast<std::size_t>(bare - rows.begin());
        std::size_t first = 0;
        while (first + 1 < rows.size() && rows[first].size() == 1 && !numeric(rows[first][0]) &&
               rows[first][0].column <= rows.back()[0].column)
            ++first;
        return rows[first].size() == 1 && !numeric(rows[first][0]) ? 0 : first;
    }

    std::span<const Row> skipTitle() {
        const std::span<const Row> rows = sheet_.rows;
        const std::size_t first = tableStart(rows);
        for (const Row& row : rows.first(std::min(first, mostTitleLines)))
            warnings_.push_back({format("Line {} is above the table, and was skipped: {}.", row[0].line,
                                        inQuotes(sheet_.text(row[0])))});
        return rows.subspan(first);
    }

    /// Whether a table of numbers starts with the labels 0, 1, 2… or 1, 2, 3… along both its sides.
    [[nodiscard]] bool isNumbered(std::span<const Row> rows) const {
        if (rows.size() < 3 || rows[0].size() < 2 || rows[0][0].column == nameColumn_) return false;
        const int start = sheet_.text(rows[0][0]) == "0" ? 0 : 1;
        for (int c = 0; c < count(rows[0]); ++c)
            if (sheet_.text(rows[0][c]) != std::to_string(start + c)) return false;
        for (int r = 1; r < count(rows); ++r)
            if (rows[r][0].column != nameColumn_ || sheet_.text(rows[r][0]) != std::to_string(start + r - 1))
                return false;
        return true;
    }

    /// R's write.table leaves the corner out, so that its header is one cell short.
    void shiftShortHeader() {
        Row& header = sheet_.rows[0];
        const std::span<const Row> body = std::span(sheet_.rows).subspan(1);
        if (body.empty() || header[0].column != 0 || header.back().column + 1 != count(header) ||
            isAmong(sheet_.text(header[0]), cornerWords) ||
            std::ranges::any_of(header, [&](const Cell& cell) { return numeric(cell); }) ||
            (header.size() == 1 && numeric(body[0][0])) || !std::ranges::all_of(body, [&](const Row& row) {
                return row.size() == header.size() + 1 && row.back().column == count(header) &&
                       allNumeric(std::span(row).subspan(1));
            }))
            return;
        for (Cell& cell : header) ++cell.column;
        warnings_.push_back(
            {"The header is one cell short, as R writes it, so its first name was taken for the second column's."});
    }

    /// pandas heads columns that have no names 0, 1, 2 and so on.
    [[nodiscard]] bool countsFromZero(const Row& row) const {
        return row.size() > 1 &&
               std::ranges::all_of(
                   row, [&](const Cell& cell) { return sheet_.text(cell) == std::to_string(cell.column); }) &&
               row.back().column + 1 == count(row);
    }

    /// Words over nothing but numbers, whose first column does not look like a list of names.
    [[nodiscard]] bool isHeaderOverNumbers(std::span<const Row> rows) const {
        const auto body = rows.subspan(1);
        if (body.empty() || rows[0][0].column != nameColumn_ || isAmong(sheet_.text(rows[0][0]), cornerWords) ||
            std::ranges::any_of(rows[0], [&](const Cell& cell) { return numeric(cell); }) ||
            !std::ranges::all_of(body, [&](const Row& row) { return allNumeric(row); }))
            return false;
        std::set<std::string_view> firsts;
        for (const Row& row : body) firsts.insert(sheet_.text(row, nameColumn_));
        return body.size() < 3 || firsts.size() < body.size() || firsts.contains("");
    }

    /// Unless a heading is the keyword itself, one that means the same takes its place.
    void takeSynonym(std::string_view keyword, bool (*means)(std::string_view)) {
        std::vector<Heading*> found;
        for (Heading& heading : transpose_ ? rowHeadings_ : columnHeadings_) {
            if (lowerCase(heading.text) == keyword) return;
            if (means(heading.text)) found.push_back(&heading);
        }
        if (found.empty()) return;
        if (found.size() > 1)
            refuseCell(found[1]->cell, format("either {} or {} could be the column {}. Give the right one that heading",
                                              inQuotes(found[0]->text), inQuotes(found[1]->text), inQuotes(keyword)));
        warnings_.push_back(
            {format("The column {0} was taken for {1}. If it is a hyperedge, add a column headed {2}.",
                    inQuotes(found[0]->text), keyword == "rate" ? "the arrival rates" : "the initial amounts",
                    inQuotes(keyword))});
        found[0]->text = keyword;
    }

    void findTable() {
        const std::span<const Row> rows = skipTitle();
        nameColumn_ = leftmost(rows);
        const bool onlyNumbers = std::ranges::all_of(rows, [&](const Row& row) { return allNumeric(row); });
        rowsNamed_ = !bare_ && (onlyNumbers ? isNumbered(rows) : !isHeaderOverNumbers(rows));
        const bool counting = onlyNumbers && !bare_ && !rowsNamed_ && rows.size() > 1 && countsFromZero(rows[0]);
        const bool headed = rowsNamed_ || (!bare_ && !onlyNumbers) || (counting && rows[0].size() > 2);
        if (onlyNumbers && rowsNamed_)
            warnings_.push_back({"The first row and column count up, and were taken as names. If they are weights, put "
                                 "0 in the first cell."});
        if (counting)
            warnings_.push_back({headed ? "The first row counts up from 0, and was taken for a header, as pandas "
                                          "writes one. If it holds weights, choose the shape \"numbers\"."
                                        : "The first row, 0 and 1, was taken for weights. If it is a header, as pandas "
                                          "writes one, remove it.",
                                 headed ? Code::Shape : Code::Other});
        body_ = rows.subspan(headed ? 1 : 0);
        if (rowsNamed_) {
            findHeadings(rows[0]);
            return;
        }
        if (!headed && !sheet_.rectangular() && rows.size() == sheet_.rows.size())
            warnings_.push_back(
                {"The lines differ in length. They were taken for weights, filled up with zeros; if each lists the "
                 "members of a hyperedge, choose the shape \"members\".",
                 Code::Shape});
        std::map<int, Cell> columns;
        for (const Row& row : body_) {
            rowHeadings_.push_back({{}, row[0]});
            for (const Cell& cell : row) columns.emplace(cell.column, cell);
        }
        for (const Cell& cell : headed ? rows[0] : Row()) columns.insert_or_assign(cell.column, cell);
        for (const auto& [column, cell] : columns) {
            if (headed && cell.line != rows[0][0].line)
                refuseCell(cell, format("{} has no heading above it", inQuotes(sheet_.text(cell))));
            addColumn({headed ? sheet_.value(cell) : "", cell});
        }
    }

    void addColumn(const Heading& heading) {
        columnIndex_[heading.cell.column] = count(columnHeadings_);
        columnHeadings_.push_back(heading);
    }

    /// The names are in the first column, unless that holds numbers and another is headed as theirs.
    void findNameColumn(const Row& header) {
        const auto named =
            std::ranges::find_if(header, [&](const Cell& cell) { return isAmong(sheet_.text(cell), cornerWords); });
        const auto hasName = [&](const Row& row) { return row[0].column == nameColumn_ && !numeric(row[0]); };
        if (named != header.end() && std::ranges::none_of(body_, hasName)) nameColumn_ = named->column;
    }

    void findHeadings(const Row& header) {
        findNameColumn(header);
        const auto corner = std::ranges::find(header, nameColumn_, &Cell::column);
        const bool clearCorner = corner == header.end() || isAmong(sheet_.text(*corner), cornerWords);
        if (!clearCorner && allNumeric(std::span(header).subspan(1)))
            refuseCell(header[0],
                       "a header row of hyperedge names is missing. If this is it, put \"class\" in its first cell");
        if (!clearCorner && !body_.empty() &&
            std::ranges::all_of(body_, [&](const Row& row) { return numeric(row[0]); }))
            refuseCell(body_[0][0],
                       "the first column holds numbers, so it may be class names or weights. Add a column of "
                       "names, or head this one \"class\"");
        for (const Cell& cell : header) {
            if (cell.column == nameColumn_) continue;
            if (!isAmong(sheet_.text(cell), remarkWords))
                addColumn({sheet_.value(cell), cell});
            else if (remarks_.insert(cell.column).second)
                warnings_.push_back(
                    {format("The column {} was taken for remarks, and left out.", inQuotes(sheet_.text(cell)))});
        }
        for (const Row& row : body_) {
            const auto name = std::ranges::find(row, nameColumn_, &Cell::column);
            if (name == row.end()) refuseCell(row[0], "this row has no name");
            rowHeadings_.push_back({sheet_.value(*name), *name});
            for (const Cell& cell : row)
                if (cell.column != nameColumn_ && !columnIndex_.contains(cell.column) &&
                    !remarks_.contains(cell.column))
                    refuseCell(cell, format("{} has no heading above it. Is a cell missing from the header, or has a "
                                            "decimal comma split a number?",
                                            inQuotes(sheet_.text(cell))));
        }
    }

    std::string nameFrom(const Heading& heading, std::set<std::string>& taken, std::string_view kind) {
        const std::string escape = format("or write '{} for a name", heading.text);
        if (isAmong(heading.text, keywords))
            refuseCell(heading.cell, format("{} stands where a {} should. Transpose the table, {}",
                                            inQuotes(heading.text), kind, escape));
        if (isAmong(heading.text, doubtfulWords))
            refuseCell(heading.cell, format("{} may not be a {}. Remove it, spell it as rate or reward, {}",
                                            inQuotes(heading.text), kind, escape));
        std::string name = unguardedName(heading.text);
        if (!taken.insert(name).second)
            refuseCell(heading.cell, format("the name {} is taken by another {}", inQuotes(name), kind));
        return name;
    }

    Line once(Holds special, const Heading& heading) {
        if (!specials_.insert(special).second)
            refuseCell(heading.cell, format("{} is given twice", inQuotes(heading.text)));
        return {special};
    }

    Line addClassFor(const Heading& heading) {
        if (lowerCase(heading.text) == "reward") return once(Holds::Rewards, heading);
        if (count(model_.classes) == limits::classes)
            refuseCell(heading.cell, "there are more than 2,000 classes, which is the limit");
        addClass(model_, std::nullopt,
                 !heading.text.empty() ? nameFrom(heading, classNames_, "class") : letterName(count(model_.classes)));
        return {.index = count(model_.classes) - 1};
    }

    Line addHyperedgeFor(const Heading& heading) {
        rateToCome_ = rateToCome_ && heading.text != "rate";
        if (const auto property = propertyCalled(heading.text)) {
            if (!rateToCome_) return once(static_cast<Holds>(static_cast<int>(Holds::Cost) + *property), heading);
            warnings_.push_back({format("The column {} stands before \"rate\", and was taken for a hyperedge. If it "
                                        "gives each class's {}, move it after that.",
                                        inQuotes(heading.text), classProperties[*property])});
        }
        if (lowerCase(heading.text) == "rate") return once(Holds::Rates, heading);
        if (lowerCase(heading.text) == "initial") return once(Holds::Initial, heading);
        if (count(model_.hyperedges) == limits::hyperedges)
            refuseCell(heading.cell, "there are more than 20,000 hyperedges, which is the limit");
        model_.hyperedges.push_back({.id = model_.newId(),
                                     .name = !heading.text.empty() ? nameFrom(heading, edgeNames_, "hyperedge")
                                                                   : format("e{}", model_.hyperedges.size() + 1)});
        return {.index = count(model_.hyperedges) - 1};
    }

    /// Here 0 is not the same as an empty cell.
    void fillProperty(ItemClass& item, Holds column, const Cell& cell) {
        if (column != Holds::Cost && column != Holds::Penalty &&
            isAmong(sheet_.value(cell), "inf infinity ∞ none - na n/a nan"))
            return;
        Model alone{.continuous = true, .classes = {item}};
        try {
            if (column == Holds::Patience) alone.classes[0].patience = lawInCell(sheet_.text(cell), numbers_);
            compile(alone);
        } catch (const InputError& error) {
            refuseCell(cell, error.what());
        }
        model_.continuous = model_.continuous || column == Holds::Patience;
        if (column == Holds::Patience && alone.classes[0].patience) {
            item = alone.classes[0];
            return;
        }
        const auto [number, value] = numbers_.read(sheet_, cell);
        if (value < 0)
            refuseCell(cell, format("a {} cannot be negative",
                                    classProperties[static_cast<int>(column) - static_cast<int>(Holds::Cost)]));
        if (column == Holds::Patience)
            item.patience = NumberOrLaw{.fixed = number};
        else
            (column == Holds::Cost ? item.cost : (column == Holds::Capacity ? item.capacity : item.penalty)) = number;
    }

    void fill(Line v, Line e, const Cell& cell) {
        if (v.weights() && e.holds >= Holds::Cost) {
            fillProperty(model_.classes[v.index], e.holds, cell);
            return;
        }
        if (sheet_.text(cell) == "0") return;
        if (v.weights() && e.weights() && !ticked_ && tickIn(sheet_.text(cell)) == true &&
            lowerCase(model_.classes[v.index].name) == lowerCase(model_.hyperedges[e.index].name)) {
            if (!std::exchange(crossedOut_, true))
                warnings_.push_back({format("Each {} on the diagonal was taken for an empty cell. If a class can be "
                                            "matched with itself, put 1 there.",
                                            inQuotes(sheet_.text(cell)))});
            return;
        }
        const auto tick = v.weights() && e.weights() && ticked_ ? tickIn(sheet_.text(cell)) : std::nullopt;
        const auto [number, value] =
            tick ? std::pair(Number{"1"}, Rational(*tick ? 1 : 0)) : numbers_.read(sheet_, cell);
        if (value == 0) return;
        if (!v.weights() && !e.weights()) refuseCell(cell, "the reward row has numbers only under the hyperedges");
        if (!e.weights() && value < 0)
            refuseCell(cell,
                       e.holds == Holds::Rates ? "a rate cannot be negative" : "an initial amount cannot be negative");
        if (v.holds == Holds::Rewards)
            model_.hyperedges[e.index].reward = number;
        else if (e.holds == Holds::Rates)
            model_.sources.push_back(
                {.id = model_.newId(), .rate = number, .items = {{model_.classes[v.index].id, {}}}});
        else if (e.holds == Holds::Initial)
            model_.classes[v.index].initial = number;
        else
            model_.hyperedges[e.index].arcs.push_back({model_.classes[v.index].id, number});
    }

    std::vector<Warning> warnings_;
    Sheet& sheet_;
    CellNumbers numbers_;
    bool transpose_;
    /// Whether every cell is to be a weight.
    bool bare_;
    bool rowsNamed_ = false;
    bool rateToCome_ = false;
    bool crossedOut_ = false;
    /// Whether its weights are ticks, such as "x", and not numbers.
    bool ticked_ = true;
    int nameColumn_ = 0;
    std::span<const Row> body_;
    std::vector<Heading> rowHeadings_;
    std::vector<Heading> columnHeadings_;
    std::map<int, int> columnIndex_;
    std::set<int> remarks_;
    std::vector<Line> classes_;
    std::vector<Line> edges_;
    std::set<std::string> classNames_;
    std::set<std::string> edgeNames_;
    std::set<Holds> specials_;
    Model model_;
};

} // namespace

Loaded readMatrixCells(Sheet& sheet, const TablePlan& plan, const ReadOptions& options) {
    Loaded loaded = MatrixReader(sheet, options.transpose, plan.shape->name == "numbers").read();
    const Problem problem = compile(loaded.model);
    const bool anyArrives = !isZero(problem.rates);
    int balance = 0; // of the arcs of classes that arrive, or else of all: the produced less the consumed
    for (const SparseVector& column : problem.columns)
        for (const auto& [v, weight] : column) balance -= problem.fed(v) || !anyArrives ? sgn(weight) : 0;
    if (balance > 0 && !options.flipSigns)
        loaded.warnings.push_back(
            {format("The classes {}are mostly produced, not consumed. If a negative number means consumed, "
                    "as in chemistry, flip the signs.",
                    anyArrives ? "that arrive " : ""),
             Code::Signs});
    return loaded;
}

} // namespace hm

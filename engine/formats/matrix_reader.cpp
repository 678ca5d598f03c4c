#include "engine/base/limits.h"
#include "engine/formats/cell_numbers.h"
#include "engine/formats/files.h"
#include "engine/formats/formats.h"
#include "engine/model/edits.h"

#include <span>

namespace hm {
namespace {

using Cell = Sheet::Cell;
using Row = Sheet::Row;

constexpr std::size_t mostTitleLines = 10;
constexpr std::string_view cornerWords = "class classes name item node vertex place id hyperedge edge";

[[noreturn]] void refuse(const Cell& cell, const std::string& why) {
    throw InputError(format("line {}, column {}: {}", cell.line, cell.column + 1, why));
}

/// Finds the table among the cells, and then reads it.
class MatrixReader {
public:
    MatrixReader(std::string_view bytes, bool transpose)
        : sheet_(decodeText(bytes, warnings_)), numbers_(sheet_), transpose_(transpose) {}

    Loaded read() {
        std::erase_if(sheet_.rows, [&](const Row& row) {
            return sheet_.text(row[0]).starts_with("# ") ||
                   (row.size() == 1 &&
                    (sheet_.text(row[0]).starts_with('#') || sheet_.text(row[0]).starts_with("```")));
        });
        if (sheet_.rows.empty()) throw InputError("the file is empty");
        findTable();
        for (const Heading& heading : transpose_ ? columnHeadings_ : rowHeadings_)
            classes_.push_back(addClassFor(heading));
        for (const Heading& heading : transpose_ ? rowHeadings_ : columnHeadings_)
            edges_.push_back(addHyperedgeFor(heading));
        for (int r = 0; r < count(body_); ++r)
            for (const Cell& cell : body_[r]) {
                if ((labelled_ && cell.column == nameColumn_) || remarks_.contains(cell.column)) continue;
                const int c = columnIndex_.at(cell.column);
                fill(classes_[transpose_ ? c : r], edges_[transpose_ ? r : c], cell);
            }
        compile(model_);
        return {std::move(model_), std::move(warnings_)};
    }

private:
    /// In a bare matrix the text is empty.
    struct Heading {
        std::string_view text;
        Cell cell;
    };
    /// In place of the index of a class or a hyperedge.
    enum Special : std::int8_t { RewardRow = -1, RateColumn = -2, InitialColumn = -3 };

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

    void findTable() {
        const std::span<const Row> rows = skipTitle();
        nameColumn_ = leftmost(rows);
        const bool onlyNumbers = std::ranges::all_of(rows, [&](const Row& row) { return allNumeric(row); });
        labelled_ = !onlyNumbers || isNumbered(rows);
        if (onlyNumbers && labelled_)
            warnings_.push_back({"The first row and column count up, and were taken as names. If they are weights, put "
                                 "0 in the first cell."});
        body_ = rows.subspan(labelled_ ? 1 : 0);
        if (labelled_) {
            findHeadings(rows[0]);
            return;
        }
        std::map<int, Cell> columns;
        for (const Row& row : body_) {
            rowHeadings_.push_back({{}, row[0]});
            for (const Cell& cell : row) columns.emplace(cell.column, cell);
        }
        for (const auto& [column, cell] : columns) addColumn({{}, cell});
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
            refuse(header[0],
                   "a header row of hyperedge names is missing. If this is it, put \"class\" in its first cell");
        if (!clearCorner && !body_.empty() &&
            std::ranges::all_of(body_, [&](const Row& row) { return numeric(row[0]); }))
            refuse(body_[0][0], "the first column holds numbers, so it may be class names or weights. Add a column of "
                                "names, or head this one \"class\"");
        for (const Cell& cell : header) {
            if (cell.column == nameColumn_) continue;
            if (!isAmong(sheet_.text(cell), remarkWords))
                addColumn({sheet_.text(cell), cell});
            else if (remarks_.insert(cell.column).second)
                warnings_.push_back(
                    {format("The column {} was taken for remarks, and left out.", inQuotes(sheet_.text(cell)))});
        }
        for (const Row& row : body_) {
            const auto name = std::ranges::find(row, nameColumn_, &Cell::column);
            if (name == row.end()) refuse(row[0], "this row has no name");
            rowHeadings_.push_back({sheet_.text(*name), *name});
            for (const Cell& cell : row)
                if (cell.column != nameColumn_ && !columnIndex_.contains(cell.column) &&
                    !remarks_.contains(cell.column))
                    refuse(cell, format("{} has no heading above it. Is a cell missing from the header, or has a "
                                        "decimal comma split a number?",
                                        inQuotes(sheet_.text(cell))));
        }
    }

    std::string nameFrom(const Heading& heading, std::set<std::string>& taken, std::string_view kind) {
        const std::string escape = format("or write '{} for a name", heading.text);
        if (isAmong(heading.text, keywords))
            refuse(heading.cell, format("{} stands where a {} should. Transpose the table, {}", inQuotes(heading.text),
                                        kind, escape));
        if (isAmong(heading.text, doubtfulWords))
            refuse(heading.cell, format("{} may not be a {}. Remove it, spell it as rate or reward, {}",
                                        inQuotes(heading.text), kind, escape));
        std::string name = unguardedName(heading.text);
        if (!taken.insert(name).second)
            refuse(heading.cell, format("the name {} is taken by another {}", inQuotes(name), kind));
        return name;
    }

    int once(Special special, const Heading& heading) {
        if (!specials_.insert(special).second)
            refuse(heading.cell, format("{} is given twice", inQuotes(heading.text)));
        return special;
    }

    int addClassFor(const Heading& heading) {
        if (lowerCase(heading.text) == "reward") return once(RewardRow, heading);
        if (count(model_.classes) == limits::classes)
            refuse(heading.cell, "there are more than 2,000 classes, which is the limit");
        addClass(model_, std::nullopt,
                 labelled_ ? nameFrom(heading, classNames_, "class") : letterName(count(model_.classes)));
        return count(model_.classes) - 1;
    }

    int addHyperedgeFor(const Heading& heading) {
        if (lowerCase(heading.text) == "rate") return once(RateColumn, heading);
        if (lowerCase(heading.text) == "initial") return once(InitialColumn, heading);
        if (count(model_.hyperedges) == limits::hyperedges)
            refuse(heading.cell, "there are more than 20,000 hyperedges, which is the limit");
        model_.hyperedges.push_back({.id = model_.newId(),
                                     .name = labelled_ ? nameFrom(heading, edgeNames_, "hyperedge")
                                                       : format("e{}", model_.hyperedges.size() + 1)});
        return count(model_.hyperedges) - 1;
    }

    void fill(int v, int e, const Cell& cell) {
        if (sheet_.text(cell) == "0") return;
        Number number;
        int sign = 0;
        try {
            number = numbers_.read(sheet_.text(cell));
            sign = sgn(evaluate(number.text).number);
        } catch (const InputError& error) {
            const std::string_view why = error.what();
            refuse(cell, why.starts_with('"') ? std::string(why)
                                              : format("{} is not a number: {}", inQuotes(sheet_.text(cell)), why));
        }
        if (sign == 0) return;
        if (v == RewardRow && e < 0) refuse(cell, "the reward row has no rate or initial amount");
        if (e < 0 && sign < 0)
            refuse(cell, e == RateColumn ? "a rate cannot be negative" : "an initial amount cannot be negative");
        if (v == RewardRow)
            model_.hyperedges[e].reward = number;
        else if (e == RateColumn)
            model_.sources.push_back({.id = model_.newId(), .rate = number, .items = {{model_.classes[v].id, {}}}});
        else if (e == InitialColumn)
            model_.classes[v].initial = number;
        else
            model_.hyperedges[e].arcs.push_back({model_.classes[v].id, number});
    }

    std::vector<Warning> warnings_;
    Sheet sheet_;
    CellNumbers numbers_;
    bool transpose_;
    bool labelled_ = false;
    int nameColumn_ = 0;
    std::span<const Row> body_;
    std::vector<Heading> rowHeadings_;
    std::vector<Heading> columnHeadings_;
    std::map<int, int> columnIndex_;
    std::set<int> remarks_;
    std::vector<int> classes_;
    std::vector<int> edges_;
    std::set<std::string> classNames_;
    std::set<std::string> edgeNames_;
    std::set<Special> specials_;
    Model model_;
};

} // namespace

Loaded readMatrix(std::string_view bytes, const ReadOptions& options) {
    return MatrixReader(bytes, options.transpose).read();
}

} // namespace hm

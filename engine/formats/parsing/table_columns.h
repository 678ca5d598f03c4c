#pragma once

#include "engine/formats/parsing/sheet.h"

#include <set>

namespace hm {

/// Whether a cell says that there is nothing, as a database's NULL does.
bool meansNothing(std::string_view cell);

/// Whether a cell such as "input" or "by-product" says that a class is produced; nothing if it is no such cell.
std::optional<bool> meansProduced(std::string_view cell);

/// The numbers of a place in an outline: 1, 3 and 2 for "1.3.2", and 2 alone for "2.0". Empty if it is no such place.
Strings outlinePlace(std::string_view cell);

/// "2", "..2", "L2" or "2.0"; nothing if it is no level.
std::optional<int> levelIn(std::string_view cell);

/// How many bytes before a name only draw a tree, as those of "..leg" and "└─ leg" do.
std::size_t treePrefixOf(std::string_view name);

/// How far a name is indented, by spaces or by such a prefix.
int indentOf(const Sheet& sheet, const Sheet::Cell& cell);

/// The names in "a, b", "a + b" or "['a', 'b']".
Strings namesInList(std::string_view cell);

/// The cells of one column, from some row down. A spreadsheet's errors count as neither numbers nor names.
class TableColumn {
public:
    TableColumn(const Sheet& sheet, int firstRow, int column);

    [[nodiscard]] bool full() const { return count(cells_) == rows_; }
    /// Whether no two cells are the same.
    [[nodiscard]] bool distinct() const { return values.size() == cells_.size(); }
    [[nodiscard]] bool onlyNumbers() const { return words_ == 0; }
    [[nodiscard]] bool mostlyNumbers() const { return numbers_ > words_; }
    [[nodiscard]] bool mostlyWords() const { return words_ > 0 && words_ >= numbers_; }
    /// "3", or "3 pcs".
    [[nodiscard]] bool mostlyStartsWithNumbers() const;
    /// The least of its cells, if all are whole numbers.
    [[nodiscard]] std::optional<long long> leastWholeNumber() const;
    /// 1, 2, 3… or 10, 20, 30…
    [[nodiscard]] bool numbersTheRows() const;
    /// 0, 1, 2, 2, 1…: none is less than the first, or more than one over the last.
    [[nodiscard]] bool holdsLevels() const;
    /// 1, 1.1, 1.2, 2…
    [[nodiscard]] bool holdsOutline() const;
    [[nodiscard]] bool isIndented() const;
    [[nodiscard]] bool holdsDirections() const;
    /// Whether some cell holds a list, such as "dough, tomato".
    [[nodiscard]] bool holdsLists() const;
    [[nodiscard]] bool sharesAValueWith(const TableColumn& other) const;

    std::set<std::string_view> values;

private:
    const Sheet& sheet_;
    std::vector<Sheet::Cell> cells_;
    int rows_;
    int numbers_ = 0;
    int words_ = 0;
};

} // namespace hm

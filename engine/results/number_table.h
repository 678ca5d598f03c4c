#pragma once

#include "engine/base/text.h"
#include "engine/results/statistics.h"

namespace hm {

/// Numbers, each with its interval if it has one. A column is named by the key that it has in a JSON answer.
struct NumberTable {
    struct Column {
        std::string name;
        /// By row.
        std::vector<Estimate> cells;
        bool operator==(const Column&) const = default;
    };
    Strings rows;
    std::vector<Column> columns;

    void add(std::string_view name, std::vector<Estimate> cells) {
        columns.push_back({std::string(name), std::move(cells)});
    }
    void add(std::string_view name, const std::vector<double>& means) {
        add(name, std::vector<Estimate>());
        for (const double mean : means) columns.back().cells.push_back({mean});
    }

    [[nodiscard]] bool has(std::string_view name) const { return std::ranges::count(columns, name, &Column::name) > 0; }
    /// The number of rows, if none has that name.
    [[nodiscard]] int rowOf(std::string_view name) const {
        return static_cast<int>(std::ranges::find(rows, name) - rows.begin());
    }
    /// 0 if there is no such column.
    [[nodiscard]] Estimate at(std::string_view name, int row) const {
        const auto column = std::ranges::find(columns, name, &Column::name);
        return column == columns.end() ? Estimate() : column->cells[row];
    }
    bool operator==(const NumberTable&) const = default;
};

} // namespace hm

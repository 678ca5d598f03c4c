#pragma once

#include "engine/base/random.h"
#include "engine/exact/rational.h"

#include <array>

namespace hm {

/// Picks a source with probability in proportion to its rate, in constant time, by Walker's alias method.
class SourcePicker {
public:
    explicit SourcePicker(const Vector& rates = {1});

    [[nodiscard]] int operator()(Random& random) const {
        const pcg_extras::pcg128_t point = pcg_extras::pcg128_t(random()) * size_;
        const Column& column = columns_[static_cast<std::size_t>(point >> 64)];
        return column.choices[static_cast<std::uint64_t>(point) < column.share ? 0 : 1];
    }

    /// One that makes the same draws, and gives each source's label.
    [[nodiscard]] SourcePicker relabelled(const std::vector<int>& labels) const;

private:
    /// It gives its first choice up to `share` of 2⁶⁴, and its second above.
    struct Column {
        std::uint64_t share;
        std::array<int, 2> choices;
    };
    std::vector<Column> columns_;
    std::uint64_t size_;
};

} // namespace hm

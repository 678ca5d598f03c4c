#include "engine/model/joint.h"

namespace hm {
namespace {

std::optional<std::pair<int, int>> cellOf(const Source& source, Id first, Id second) {
    if (source.kind != SourceKind::Batch || !source.name.empty() || source.items.empty()) return std::nullopt;
    std::pair<int, int> cell;
    for (const auto& [item, size] : source.items) {
        const std::string& text = size.fixed.text;
        if ((item != first && item != second) || !size.law.empty() || text.size() != 1 || text[0] < '0' ||
            text[0] >= '0' + jointSizes)
            return std::nullopt;
        (item == first ? cell.first : cell.second) = text[0] - '0';
    }
    return cell;
}

} // namespace

JointRates jointRates(const Model& model, const Problem& problem, Id first, Id second) {
    JointRates rates;
    for (int s = 0; s < count(model.sources); ++s)
        if (const auto cell = cellOf(model.sources[s], first, second)) rates[*cell] += problem.streams[s].rate;
    return rates;
}

void setJointRates(Model& model, Id first, Id second, const JointRates& rates) {
    // A cell that keeps its rate keeps its sources, and so whatever expressions they were typed with.
    JointRates before = jointRates(model, compile(model), first, second);
    std::erase_if(model.sources, [&](const Source& source) {
        const auto cell = cellOf(source, first, second);
        return cell && (!rates.contains(*cell) || rates.at(*cell) != before[*cell]);
    });
    for (const auto& [cell, rate] : rates) {
        if (rate == 0 || rate == before[cell] || cell == std::pair(0, 0)) continue;
        Source source{.id = model.newId(), .rate = Number::of(rate)};
        for (const auto& [item, size] : {std::pair(first, cell.first), std::pair(second, cell.second)})
            if (size > 0) source.items.push_back({item, {.fixed = Number::of(size)}});
        model.sources.push_back(std::move(source));
    }
}

} // namespace hm

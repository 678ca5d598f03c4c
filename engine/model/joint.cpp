#include "engine/model/joint.h"

#include "engine/model/laws.h"

#include <array>

namespace hm {
namespace {

std::optional<std::pair<int, int>> cellOf(const Source& source, Id first, Id second) {
    if (source.kind != SourceKind::Batch || source.schedule || !source.name.empty() || source.items.empty())
        return std::nullopt;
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

/// The probability of each whole size, that a source brings of a class.
std::array<double, jointSizes> sizesOf(const Stream& stream, int v) {
    std::array<double, jointSizes> chances{};
    const auto add = [&](double size, double chance) {
        if (size < jointSizes - 0.5 && std::isfinite(chance)) chances[std::lround(size)] += chance;
    };
    const auto item = std::ranges::find(stream.items, v, &Stream::Item::index);
    if (item == stream.items.end()) return {1};
    const Distribution& size = item->size;
    for (int k = 0; k < count(size.values); ++k) add(toDouble(size.values[k]), toDouble(size.probabilities[k]));
    if (!size.values.empty()) return chances;
    if (!size.random()) {
        add(toDouble(size.mean), 1);
        return chances;
    }
    const double step = size.grain ? 1 : 0.01;
    for (int k = 0; k * step < jointSizes; ++k) {
        const double x = (size.grain ? k : k + 0.5) * step;
        add(x, size.law->density(size, x) * step);
    }
    return chances;
}

} // namespace

std::map<std::pair<int, int>, double> otherJointRates(const Model& model, const Problem& problem, Id first, Id second) {
    std::map<std::pair<int, int>, double> rates;
    const auto indexOf = indexById(model.classes);
    for (int s = 0; s < count(model.sources); ++s) {
        const Stream& stream = problem.streams[s];
        if (stream.kind != SourceKind::Batch || cellOf(model.sources[s], first, second)) continue;
        const auto across = sizesOf(stream, indexOf.at(first));
        const auto up = sizesOf(stream, indexOf.at(second));
        for (int x = 0; x < jointSizes; ++x)
            for (int y = x == 0 ? 1 : 0; y < jointSizes; ++y)
                if (const double rate = toDouble(stream.rate) * across[x] * up[y]; rate > 0) rates[{x, y}] += rate;
    }
    return rates;
}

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

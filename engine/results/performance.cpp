#include "engine/results/performance.h"

namespace hm {

Criterion criterionFor(const Problem& problem, std::optional<Objective> objective) {
    if (objective == Objective::Value) return Criterion::Value;
    for (int v = 0; v < problem.classes() && !objective; ++v)
        if (problem.leaky(v) && problem.penalties[v] == 0) return Criterion::Losses;
    return problem.priced() ? Criterion::Cost : Criterion::Queue;
}

std::string nameOf(Criterion criterion) {
    return MeasureKey(keyOf(criterion)).label();
}

std::string keyOf(Criterion criterion) {
    static const Strings keys{"mean_total_queue", "total_cost", "loss_rate", "value_rate"};
    return keys[static_cast<int>(criterion)];
}

std::optional<Estimate> Performance::measure(std::string_view key) const {
    if (totals.has(key)) return total(key);
    const auto dot = key.find('.');
    for (const NumberTable* table : {&classes, &hyperedges})
        if (dot != std::string_view::npos && table->has(key.substr(0, dot)))
            if (const int row = table->rowOf(key.substr(dot + 1));
                row < count(table->rows) && table->at(key.substr(0, dot), row).known())
                return table->at(key.substr(0, dot), row);
    return std::nullopt;
}

std::optional<Estimate> Performance::change(std::string_view key) const {
    const auto found = std::ranges::find(changes, key, &decltype(changes)::value_type::first);
    return found == changes.end() ? std::nullopt : std::optional(found->second);
}

std::string Performance::doubt() const {
    if (settling.settled()) return {};
    return settling.growing ? settling.stage() : "rough";
}

std::string Performance::textOf(std::string_view key) const {
    const std::optional<Estimate> found = measure(key);
    if (!found) return {};
    if (settling.settled() && !exactTo) return estimateText(*found);
    return format("{} ({})", rounded(found->mean), exactTo ? "exact" : doubt());
}

std::string Performance::note() const {
    if (!stopped.empty()) return stopped;
    Strings sentences{caveat, imprecision, settling.advice()};
    std::erase(sentences, "");
    return join(sentences, " ");
}

} // namespace hm

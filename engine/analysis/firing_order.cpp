#include "engine/analysis/firing_order.h"

#include <set>

namespace hm {
namespace {

constexpr int mostStates = 20000;

/// Depth first, one matching at a time. What has been fired fixes the buffer, so no state is tried twice.
class OrderSearch {
public:
    OrderSearch(const Problem& problem, const SparseVector& counts, Vector onHand)
        : problem_(problem), counts_(counts), onHand_(std::move(onHand)), fired_(counts.size()) {}

    std::optional<FiringOrder> run(const Stop& stop) {
        for (const Rational total = sum(counts_); count(path_) < total;) {
            throwIfStopped(stop);
            if (const int next = nextToFire(); next >= 0) {
                path_.push_back(next);
                fire(next, 1);
                seen_.insert(fired_);
            } else if (!path_.empty()) {
                fire(path_.back(), -1);
                path_.pop_back();
            }
            if (path_.empty() ? nextToFire() < 0 : count(seen_) > mostStates) return std::nullopt;
        }
        FiringOrder order;
        for (const int k : path_) {
            if (order.empty() || order.back().index != counts_[k].index) order.push_back({counts_[k].index, 0});
            ++order.back().value;
        }
        return order;
    }

private:
    /// Of those that lead somewhere new, the one that is furthest behind, since an even pace ties up least stock.
    int nextToFire() {
        int best = -1;
        for (int k = 0; k < count(counts_); ++k) {
            if (fired_[k] == counts_[k].value || !possible(counts_[k].index)) continue;
            ++fired_[k];
            const bool known = seen_.contains(fired_);
            --fired_[k];
            if (!known && (best < 0 || fired_[k] * counts_[best].value < fired_[best] * counts_[k].value)) best = k;
        }
        return best;
    }

    [[nodiscard]] bool possible(int e) const {
        return std::ranges::all_of(problem_.columns[e], [&](const Entry& arc) {
            return problem_.fed(arc.index) || onHand_[arc.index] >= arc.value;
        });
    }

    void fire(int k, int times) {
        fired_[k] += times;
        for (const auto& [v, weight] : problem_.columns[counts_[k].index]) onHand_[v] -= weight * times;
    }

    const Problem& problem_;
    const SparseVector& counts_;
    Vector onHand_;
    std::vector<int> fired_;
    std::vector<int> path_;
    std::set<std::vector<int>> seen_;
};

} // namespace

std::optional<FiringOrder> orderWithin(const Problem& problem, const SparseVector& counts, Vector onHand,
                                       const Stop& stop) {
    if (sum(counts) > mostStates) return std::nullopt;
    return OrderSearch(problem, counts, std::move(onHand)).run(stop);
}

Vector shortfallOf(const Problem& problem, const FiringOrder& order, Vector onHand) {
    Vector shortfall(onHand.size());
    for (const auto& [e, times] : order)
        for (const auto& [v, weight] : problem.columns[e]) {
            onHand[v] -= weight * times;
            shortfall[v] = std::max<Rational>(shortfall[v], -onHand[v]);
        }
    return shortfall;
}

} // namespace hm

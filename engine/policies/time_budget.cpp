#include "engine/policies/time_budget.h"

#include "engine/analysis/ranges.h"

#include <set>

namespace hm {
namespace {

/// A debt of one long job takes this share of a hyperedge's squared length off its gain. It was found by trial, and
/// stability does not depend on it.
constexpr double priceOfOneJob = 0.2;

/// Half-way between all of the limits' time and the least share of it that the arrivals need.
double shareToPlanWith(const Planning& planning, const Stop& stop) {
    if (planning.limits.empty()) return 1;
    Vector arrivals = planning.problem.rates;
    SparseVector time;
    for (const Limit& limit : planning.limits) time.push_back({limit.row, std::exchange(arrivals[limit.row], 0)});
    const auto shares = rangeAlong(planning.problem.columns, arrivals, time, stop);
    return shares ? std::clamp((1 + toDouble(shares->low)) / 2, 0.9, 1.0) : 1;
}

} // namespace

TimeBudget::TimeBudget(const Planning& planning, const std::vector<double>& norms, const Stop& stop) {
    const double share = shareToPlanWith(planning, stop);
    std::map<int, int> debtOfRow;
    const auto debtOf = [&](int row) { return debtOfRow.try_emplace(row, count(debtOfRow)).first->second; };
    std::set<int> packed;
    for (const Pool& pool : planning.pools)
        if (!pool.plain) packed.insert(pool.resources.begin(), pool.resources.end());
    const bool hasPackings = std::ranges::count(planning.limits, Limit::Kind::Packings, &Limit::kind) > 0;
    Layout layout;
    for (const Limit& limit : planning.limits) {
        if (hasPackings && packed.contains(limit.row)) continue; // the packings say all that its hours do
        Ways& ways = layout.limits.emplace_back();
        if (limit.pool < 0) ways.push_back({{debtOf(limit.row), share * toDouble(planning.problem.rates[limit.row])}});
        for (const SparseVector& packing : limit.pool < 0 ? Columns() : planning.pools[limit.pool].packings) {
            std::vector<Amount>& way = ways.emplace_back();
            for (const auto& [kind, times] : packing)
                way.push_back({debtOf(limit.row + 1 + kind), share * toDouble(times)});
        }
    }
    debts_.resize(debtOfRow.size());
    waiting_.resize(layout.limits.size());
    for (int limit = 0; limit < count(layout.limits); ++limit)
        for (const std::vector<Amount>& way : layout.limits[limit])
            for (const Amount& rate : way) debts_[rate.item].limit = limit;
    for (int e = 0; e < count(norms); ++e) {
        std::vector<Amount>& loads = layout.loads.emplace_back();
        for (const auto& [row, work] : planning.problem.columns[e]) {
            if (!debtOfRow.contains(row) || norms[e] == 0) continue;
            loads.push_back({debtOfRow.at(row), toDouble(work)});
            double& weight = debts_[loads.back().item].weight;
            const double own = priceOfOneJob * norms[e] / std::pow(loads.back().amount, 2);
            weight = weight == 0 ? own : std::min(weight, own);
        }
    }
    layout_ = std::make_shared<const Layout>(std::move(layout));
}

double TimeBudget::steepness(int e) const {
    double total = 0;
    for (const auto& [debt, work] : layout_->loads[e]) total += debts_[debt].weight * work * work;
    return total;
}

void TimeBudget::commit(int e, double times) {
    for (const auto& [debt, work] : layout_->loads[e]) {
        debts_[debt].work += work * times;
        waiting_[debts_[debt].limit] += times;
    }
}

void TimeBudget::start(int e, double times) {
    for (const Amount& load : layout_->loads[e]) {
        const int limit = debts_[load.item].limit;
        waiting_[limit] -= times;
        if (waiting_[limit] > 0) continue;
        for (const std::vector<Amount>& way : layout_->limits[limit])
            for (const Amount& rate : way) debts_[rate.item].work = 0;
    }
}

void TimeBudget::payOff(double time) {
    const auto worth = [&](const std::vector<Amount>& way) {
        double total = 0;
        for (const auto& [debt, rate] : way) total += debts_[debt].weight * debts_[debt].work * rate;
        return total;
    };
    for (const Ways& ways : layout_->limits)
        // After a long gap, one way of spending the time may have paid off its debts well before the end.
        for (double left = time; left > 0;) {
            const std::vector<Amount>& way = ways.size() == 1 ? ways[0] : *std::ranges::max_element(ways, {}, worth);
            double spent = left;
            for (const auto& [debt, rate] : way)
                if (ways.size() > 1 && debts_[debt].work > 0)
                    spent = std::min(spent, std::max(debts_[debt].work / rate, time / 64));
            for (const auto& [debt, rate] : way) debts_[debt].work = std::max(0.0, debts_[debt].work - rate * spent);
            left -= spent;
        }
}

} // namespace hm

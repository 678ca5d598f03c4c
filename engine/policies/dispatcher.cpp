#include "engine/policies/dispatcher.h"

#include "engine/policies/batch_queue.h"
#include "engine/policies/candidates.h"
#include "engine/policies/dispatch_plan.h"
#include "engine/policies/packing_gate.h"
#include "engine/policies/step_limits.h"
#include "engine/policies/time_budget.h"

namespace hm {
namespace {

std::vector<double> normsOf(const DispatchPlan& plan) {
    std::vector<double> norms;
    for (const DispatchPlan::Edge& edge : plan.edges) norms.push_back(edge.norm);
    return norms;
}

/// Commits to matchings against a virtual queue of the mean model, in which what is on its way counts as there, and an
/// outcome's difference from its mean counts as an arrival. Of the commitments that can start, the oldest does. A whole
/// route is committed to as its first item comes, so no stage can starve another. See docs/policies.md for why that
/// should be stable.
class Dispatcher final : public Copyable<Dispatcher> {
public:
    Dispatcher(PolicySetup& setup, const Verdict& verdict, std::optional<double> tau)
        : plan_(std::make_shared<const DispatchPlan>(setup, verdict, tau)), network_(setup.sharedNetwork()),
          budget_(verdict.planned->planning, normsOf(*plan_), setup.stop()), timed_(setup.problem().timed()),
          items_(plan_->items.size()), edges_(plan_->edges.size()) {
        for (const Pool& pool : verdict.planned->planning.pools) {
            if (pool.plain) continue;
            for (int k = 0; k < count(pool.kinds); ++k)
                for (const int e : pool.kinds[k].edges)
                    std::tie(edges_[e].gate, edges_[e].kind) = std::pair(count(gates_), k);
            gates_.emplace_back(setup.problem(), pool);
        }
    }

    void act(Buffer& buffer, std::span<const Amount> arrived) override {
        const double before = std::exchange(now_, timed_ ? buffer.time() : now_ + 1);
        budget_.payOff(now_ - before);
        for (const auto& [v, amount] : arrived) noteRise(buffer, v, amount);
        if (std::exchange(met_, true))
            for (const StepRecord::Ending& ended : buffer.ended()) expect(ended.edge, -ended.times);
        else
            meet(buffer);
        for (int round = 0; round < mostChoices; ++round) {
            commit(buffer);
            if (!startOldest(buffer)) return;
        }
    }
    void itemsLeft(const Buffer&, const Departure& gone) override { change(gone.item, -gone.amount); }
    [[nodiscard]] bool looksOnlyAtQueues() const override { return false; }
    bool followRates(const Problem& problem, const Stop&) override { return problem.rates == network_->problem.rates; }
    [[nodiscard]] std::size_t memory() const override {
        std::size_t bytes = 0;
        for (const EdgeState& edge : edges_) bytes += edge.commitments.memory();
        return bytes;
    }

private:
    struct ItemState {
        double queue = 0;
        /// What the commitments that have not started will need, and the stock that is wanted on account of that.
        double claimed = 0;
        double extraReserve = 0;
    };
    struct EdgeState {
        /// Each has the bits of its time, which are in the same order.
        BatchQueue commitments;
        double waiting = 0;
        int gate = -1;
        int kind = 0;
        bool listed = false;
    };

    void list(int e) {
        if (plan_->edges[e].used && !std::exchange(edges_[e].listed, true)) toCommit_.push_back(e);
    }

    void change(int v, double amount) {
        const Network::Item& item = network_->items[v];
        if (!item.resource) items_[v].queue += amount;
        for (const int e : amount > 0 ? item.uses : item.makers) list(e);
    }

    void noteRise(const Buffer& buffer, int v, double amount) {
        change(v, amount);
        toStart_.addWhere(network_->items[v].uses, [&](int e) { return edges_[e].waiting > 0 && buffer.possible(e); });
    }

    /// Counts as there the mean of what so many matchings in progress will bring.
    void expect(int e, double times) {
        for (const auto& [v, amount] : network_->edges[e].products) change(v, amount * times);
        if (const Network::Work* work = network_->workOf(e); work && work->lasts && !work->carries.empty())
            for (const auto& [v, amount] : network_->problem.processes.at(e).holds)
                change(v, network_->inUnits(amount) * times);
    }

    void meet(const Buffer& buffer) {
        for (int v = 0; v < count(items_); ++v) items_[v].queue -= plan_->items[v].reserve;
        for (int e = 0; e < count(edges_); ++e) {
            if (buffer.running()[e] > 0) expect(e, buffer.running()[e]);
            list(e);
        }
    }

    /// Commitments round a loop cancel in the virtual queue, so they can pile up where the loop has no stock. The root
    /// of that pile is asked for as more stock: enough in the end, but never much beside the pile.
    void claim(int e, double times) {
        for (const Network::Input& input : network_->edges[e].inputs) {
            const DispatchPlan::Item& item = plan_->items[input.item];
            if (!item.circulates) continue;
            ItemState& state = items_[input.item];
            state.claimed += times * input.need;
            const double wanted =
                item.lot * std::max(0.0, wholePart(std::sqrt(std::abs(state.claimed) / item.lot)) - 1);
            if (wanted != state.extraReserve) change(input.item, std::exchange(state.extraReserve, wanted) - wanted);
        }
    }

    /// How often the items that it needs are there, whatever the resources.
    [[nodiscard]] double timesReady(const Buffer& buffer, int e) const {
        double times = countCap;
        for (const auto& [v, weight, need] : network_->edges[e].inputs) {
            if (network_->items[v].resource) continue;
            if (buffer.levels()[v] < need) return 0;
            if (weight > 0) times = std::min(times, 1 + wholePart((buffer.levels()[v] - need) / weight));
        }
        return times;
    }

    /// How often the virtual queue holds all that it takes.
    [[nodiscard]] double timesCovered(int e) const {
        double times = countCap;
        for (const auto& [v, weight, need] : network_->edges[e].inputs)
            if (weight > 0 && !network_->items[v].resource)
                times = std::min(times, wholePart(std::max(0.0, items_[v].queue + 1e-9 * weight) / weight));
        return times;
    }

    struct Offer {
        int edge = -1;
        double gain = 0;
        double times = 0;
    };

    /// With no edge if only a change in the virtual queue or the resources could make it worth committing to.
    [[nodiscard]] Offer offerOf(const Buffer& buffer, int e) const {
        const DispatchPlan::Edge& edge = plan_->edges[e];
        if (const double covered = edge.forced ? timesCovered(e) : 0; covered > 0) return {e, countCap, covered};
        // A cycle whose steps all leave the queue as long as it is would go round for ever, so a step must gain a
        // little.
        double gain = -edge.norm * (edge.free || edge.waived > 0 ? 0.5 + 1e-9 : 0.5 - 1e-9);
        for (const auto& [v, pull] : edge.pulls) gain += pull * items_[v].queue;
        if (edge.waived > 0 && !edge.forced) {
            if (edges_[e].waiting == 0 && buffer.possible(e))
                gain += edge.waived * edge.norm;
            else if (!buffer.possible(e) && timesReady(buffer, e) > 0)
                gain -= edge.norm; // better to see which resource is free first than to queue for one
        }
        if (gain < 0) return {};
        gain -= budget_.price(e);
        return {e, gain, gain < 0 ? 0 : strideOf(1 + wholePart(gain / (edge.norm + budget_.steepness(e))))};
    }

    void commit(Buffer& buffer) {
        for (int choice = 0; choice < mostChoices; ++choice) {
            Offer best;
            std::erase_if(toCommit_, [&](int e) {
                const Offer offer = offerOf(buffer, e);
                if (offer.times > 0 && (best.edge < 0 || std::pair(offer.gain, -e) > std::pair(best.gain, -best.edge)))
                    best = offer;
                edges_[e].listed = offer.edge >= 0;
                return offer.edge < 0;
            });
            const auto [e, gain, times] = best;
            if (e < 0) return;
            buffer.explain([&] { return format("committed to {}", network_->problem.edgeNames[best.edge]); });
            for (const auto& [v, weight] : network_->edges[e].arcs)
                if (weight != 0) change(v, -weight * times);
            edges_[e].commitments.push({std::bit_cast<std::int64_t>(now_), times});
            edges_[e].waiting += times;
            budget_.commit(e, times);
            claim(e, times);
            toStart_.add({&best.edge, 1});
        }
    }

    void reviewGate(const Buffer& buffer, PackingGate& gate) const {
        std::vector<PackingGate::Demand> demands;
        for (const Pool::Kind& kind : gate.pool().kinds) {
            PackingGate::Demand& demand = demands.emplace_back();
            for (const int e : kind.edges) {
                demand.running += buffer.running()[e];
                const double ready = edges_[e].waiting > 0 ? std::min(edges_[e].waiting, timesReady(buffer, e)) : 0;
                demand.ready += ready;
                if (ready > 0)
                    demand.age = std::max(demand.age, now_ - std::bit_cast<double>(edges_[e].commitments[0].since));
            }
        }
        gate.review(std::move(demands), now_);
    }

    /// False if none can start.
    bool startOldest(Buffer& buffer) {
        toStart_.keep([&](int e) { return edges_[e].waiting > 0 && buffer.possible(e); });
        if (toStart_.all().size() > 1) toStart_.tidy();
        int e = -1;
        double room = 0;
        reviewed_.clear();
        for (const int rival : toStart_.all()) {
            const EdgeState& state = edges_[rival];
            if (e >= 0 && state.commitments[0].since >= edges_[e].commitments[0].since) continue;
            if (state.gate >= 0 && std::ranges::count(reviewed_, state.gate) == 0)
                reviewGate(buffer, gates_[reviewed_.emplace_back(state.gate)]);
            if (const double most = state.gate < 0 ? countCap : gates_[state.gate].room(state.kind); most > 0)
                std::tie(e, room) = std::pair(rival, most);
        }
        if (e >= 0) start(buffer, e, std::min({room, edges_[e].commitments[0].amount, buffer.timesPossible(e)}));
        return e >= 0;
    }

    void start(Buffer& buffer, int e, double times) {
        buffer.explain([] { return std::string("the oldest commitment that can start does so"); });
        buffer.match(e, times);
        edges_[e].commitments.take(times, 0);
        edges_[e].waiting -= times;
        budget_.start(e, times);
        claim(e, -times);
        list(e);
        if (network_->lasts(e)) return;
        expect(e, -times);
        buffer.forEachMade(e, times, [&](int v, double amount) { noteRise(buffer, v, amount); });
    }

    std::shared_ptr<const DispatchPlan> plan_;
    std::shared_ptr<const Network> network_;
    TimeBudget budget_;
    std::vector<PackingGate> gates_;
    /// If nothing takes time, steps stand in for it.
    bool timed_;
    std::vector<ItemState> items_;
    std::vector<EdgeState> edges_;
    std::vector<int> toCommit_;
    Candidates toStart_;
    std::vector<int> reviewed_;
    double now_ = 0;
    bool met_ = false;
};

} // namespace

std::unique_ptr<Policy> makeDispatcher(PolicySetup& setup, std::optional<double> tau) {
    return std::make_unique<Dispatcher>(setup, setup.facts().verdictOnRuns(setup.stop()), tau);
}

} // namespace hm

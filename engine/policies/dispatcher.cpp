#include "engine/policies/dispatcher.h"

#include "engine/policies/batch_queue.h"
#include "engine/policies/candidates.h"
#include "engine/policies/dispatch_plan.h"
#include "engine/policies/fleet_routes.h"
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

/// Whether every hyperedge is to start as soon as it can, and none competes for a resource.
bool leavesNoChoice(const DispatchPlan& plan, const Network& network) {
    for (int e = 0; e < count(plan.edges); ++e)
        if (network.edges[e].allowed && !plan.edges[e].forced) return false;
    return std::ranges::all_of(network.items, [](const Network::Item& item) { return item.uses.size() <= 1; });
}

/// Commits to matchings against a virtual queue of the mean model, in which what is on its way counts as there, and an
/// outcome's difference from its mean counts as an arrival. Of the commitments that can start, the oldest does. A whole
/// route is committed to as its first item comes, so no stage can starve another. See docs/policies.md for why that
/// should be stable.
class Dispatcher final : public Copyable<Dispatcher> {
public:
    Dispatcher(PolicySetup& setup, const Verdict& verdict, std::shared_ptr<const DispatchPlan> plan)
        : plan_(std::move(plan)), network_(setup.sharedNetwork()),
          budget_(verdict.planned->planning, normsOf(*plan_), setup.stop()), timed_(setup.problem().timed()),
          items_(plan_->items.size()), edges_(plan_->edges.size()) {
        for (const Pool& pool : verdict.planned->planning.pools) {
            if (pool.plain) continue;
            for (int k = 0; k < count(pool.kinds); ++k)
                for (const int e : pool.kinds[k].edges)
                    std::tie(edges_[e].gate, edges_[e].kind) = std::pair(count(gates_), k);
            gates_.emplace_back(setup.problem(), pool);
        }
        for (const SparseVector& fleet : verdict.planned->planning.fleets.value_or(Columns()))
            if (fleet.size() > 1) fleets_.emplace_back(setup.network(), fleet, plan_->used);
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
            if (!startOldest(buffer) && !fetch(buffer)) return;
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
        if (plan_->used[e] && !std::exchange(edges_[e].listed, true)) toCommit_.push_back(e);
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

    /// How often the items that it needs are there, whatever the resources, and whatever the class `apart`.
    [[nodiscard]] double timesReady(const Buffer& buffer, int e, int apart = -1) const {
        double times = countCap;
        for (const auto& [v, weight, need] : network_->edges[e].inputs) {
            if (network_->items[v].resource || v == apart) continue;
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

    [[nodiscard]] double pullOn(int e) const {
        double total = 0;
        for (const auto& [v, pull] : plan_->edges[e].pulls) total += pull * items_[v].queue;
        return total;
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
        gain += pullOn(e);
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
            if (best.edge < 0) return;
            buffer.explain([&] { return format("committed to {}", network_->problem.edgeNames[best.edge]); });
            promise(best.edge, best.times);
        }
    }

    void promise(int e, double times) {
        for (const auto& [v, weight] : network_->edges[e].arcs)
            if (weight != 0) change(v, -weight * times);
        edges_[e].commitments.push({std::bit_cast<std::int64_t>(now_), times});
        edges_[e].waiting += times;
        budget_.commit(e, times);
        claim(e, times);
        toStart_.add({&e, 1});
    }

    [[nodiscard]] double ageOf(int e) const { return now_ - std::bit_cast<double>(edges_[e].commitments[0].since); }

    [[nodiscard]] FleetRoutes::Stranded strandedAt(const Buffer& buffer, int v) const {
        FleetRoutes::Stranded stranded;
        for (const int e : network_->items[v].uses) {
            const Network::Edge& edge = network_->edges[e];
            const bool onlyMoves = edge.inputs.size() == 1 && edge.products.size() == 1;
            if (onlyMoves || edges_[e].waiting == 0 || timesReady(buffer, e) > 0 || timesReady(buffer, e, v) == 0)
                continue;
            stranded.commitments += std::min(edges_[e].waiting, timesReady(buffer, e, v));
            stranded.age = std::max(stranded.age, ageOf(e));
        }
        return stranded;
    }

    /// Sends an idle item of some fleet towards work that lacks only such an item. False if there is no call to.
    bool fetch(Buffer& buffer) {
        const auto reluctance = [this](int e) {
            return plan_->used[e] ? (budget_.price(e) - pullOn(e)) / plan_->edges[e].norm : 0;
        };
        for (const FleetRoutes& fleet : fleets_) {
            if (std::ranges::none_of(fleet.classes(), [&](int v) { return buffer.levels()[v] > 0; })) continue;
            std::vector<FleetRoutes::Stranded> stranded;
            for (const int v : fleet.classes()) stranded.push_back(strandedAt(buffer, v));
            if (const int e = fleet.fetch(buffer, stranded, reluctance); e >= 0 && edges_[e].waiting == 0) {
                buffer.explain([&] {
                    return format("{} takes an idle item towards work that waits for one",
                                  network_->problem.edgeNames[e]);
                });
                promise(e, 1);
                return true;
            }
        }
        return false;
    }

    void reviewGate(const Buffer& buffer, PackingGate& gate) {
        demands_.clear();
        for (const Pool::Kind& kind : gate.pool().kinds)
            for (const int e : kind.edges) {
                const double ready = edges_[e].waiting > 0 ? std::min(edges_[e].waiting, timesReady(buffer, e)) : 0;
                demands_.push_back({edges_[e].kind, plan_->edges[e].meanDuration, buffer.running()[e], ready,
                                    ready > 0 ? ageOf(e) : 0});
            }
        gate.review(demands_, now_);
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
    std::vector<FleetRoutes> fleets_;
    /// If nothing takes time, steps stand in for it.
    bool timed_;
    std::vector<ItemState> items_;
    std::vector<EdgeState> edges_;
    std::vector<int> toCommit_;
    Candidates toStart_;
    std::vector<int> reviewed_;
    std::vector<PackingGate::Demand> demands_;
    double now_ = 0;
    bool met_ = false;
};

} // namespace

std::unique_ptr<Policy> makeDispatcher(PolicySetup& setup, std::optional<double> tau) {
    const Verdict& verdict = setup.facts().verdictOnRuns(setup.stop());
    auto plan = std::make_shared<const DispatchPlan>(setup, verdict, tau);
    if (leavesNoChoice(*plan, setup.network())) return setup.other("longest", false);
    return std::make_unique<Dispatcher>(setup, verdict, std::move(plan));
}

} // namespace hm

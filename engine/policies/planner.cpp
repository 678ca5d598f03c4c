#include "engine/policies/dispatcher.h"
#include "engine/policies/fractional_plan.h"
#include "engine/policies/registry.h"
#include "engine/policies/step_limits.h"

namespace hm {
namespace {

constexpr int stepsOfDescent = 32;
constexpr double mostStockInUses = 4;

bool isOutlet(const Network::Edge& edge) {
    return edge.inputs.size() == 1 && edge.products.empty();
}

bool hasOutlet(const Network& network, int v) {
    return std::ranges::any_of(network.items[v].uses, [&](int e) { return isOutlet(network.edges[e]); });
}

/// The share of tau that a hyperedge gets. Making a product is not urgent. Nor is sending a spare away, or building it
/// into something, and an order may soon need it.
double urgencyOf(const Network& network, const Network::Edge& edge) {
    if (!isOutlet(edge) && edge.products.empty()) return 1;
    const auto isSpare = [&](const Network::Input& input) {
        return hasOutlet(network, input.item) && network.items[input.item].uses.size() > 1;
    };
    return std::ranges::any_of(edge.inputs, isSpare) ? 0 : 0.1;
}

/// What to keep of each intermediate class that is made only from spares and has no outlet itself. Its parts would
/// otherwise leave, so it costs nothing to make, and waiting as one item saves half of them waiting as many.
std::vector<double> stockAhead(const Network& network) {
    const auto isSpare = [&](int v) { return hasOutlet(network, v); };
    std::vector<double> stock(network.items.size());
    for (int v = 0; v < count(stock); ++v) {
        const Network::Item& item = network.items[v];
        if (network.problem.fed(v) || isSpare(v)) continue;
        for (const int e : item.makers) {
            const Network::Edge& maker = network.edges[e];
            if (maker.products.size() > 1 || !std::ranges::all_of(maker.inputs, isSpare, &Network::Input::item))
                continue;
            double saved = 0;
            for (const Amount& arc : maker.arcs) saved += arc.amount;
            stock[v] = std::max(stock[v], std::min(saved / 2, mostStockInUses * item.greatestNeed));
        }
    }
    return stock;
}

/// `projection` made local: it keeps a fractional plan between steps, and makes a matching that the plan holds, or
/// that costs it little. The plan is x ≥ 0, with the residual y = Z − G·x. An arrival is followed by a few coordinate
/// steps on ‖y‖², spreading out from its class. A possible matching with x ≥ 1 is made, which leaves y alone. One with
/// less is made if topping it up, and descending again, raises ‖y‖² by at most tau times its squared weights. It uses
/// no rates. See docs/policies.md for why that should be stable.
class Planner final : public Copyable<Planner> {
public:
    explicit Planner(PolicySetup& setup)
        : plan_(setup.network()), listed_(setup.problem().edges()), turns_(setup.network()) {
        const double tau = setup.options().number("tau").value_or(0);
        for (const Network::Edge& edge : setup.network().edges)
            tolerances_.push_back(tau * urgencyOf(setup.network(), edge));
        const std::vector<double> borrowed = setup.catalysts();
        const std::vector<double> stock = stockAhead(setup.network());
        for (int v = 0; v < count(stock); ++v)
            if (borrowed[v] + stock[v] > 0) plan_.add(v, -borrowed[v] - stock[v]);
    }

    void act(Buffer& buffer, std::span<const Amount> arrived) override {
        turns_.start();
        for (const auto& [v, amount] : arrived) {
            plan_.add(v, amount);
            offerUsesOf(buffer, v);
        }
        offerEndless(buffer.network());
        plan_.descend(stepsOfDescent * std::max(1, count(arrived)), offered_);
        for (int choice = 0; choice < mostChoices && keepPossible(buffer); ++choice) {
            const auto chosen = std::ranges::min_element(open_, {}, [&](int e) { return regretOf(e); });
            if (make(buffer, *chosen)) continue;
            buffer.explain([] { return std::string("a possible matching would spoil the plan"); });
            listed_[*chosen] = 0;
            open_.erase(chosen);
        }
    }

    void itemsLeft(const Buffer&, const Departure& gone) override { plan_.add(gone.item, -gone.amount); }
    [[nodiscard]] bool looksOnlyAtQueues() const override { return false; }

private:
    void offerEndless(const Network& network) {
        offered_.insert(offered_.end(), network.endlessEdges.begin(), network.endlessEdges.end());
    }

    void offerUsesOf(const Buffer& buffer, int v) {
        const std::ptrdiff_t first = std::ssize(offered_);
        buffer.scanUses(v, [&](int use, double spare) {
            if (spare >= 0) offered_.push_back(buffer.network().edgeOfUse[use]);
        });
        std::sort(offered_.begin() + first, offered_.end()); // ties go to the first in the file
    }

    /// Whether any hyperedge is still open.
    bool keepPossible(const Buffer& buffer) {
        for (const int e : offered_)
            if (std::exchange(listed_[e], 1) == 0) open_.push_back(e);
        offered_.clear();
        std::erase_if(open_, [&](int e) {
            listed_[e] = buffer.possible(e) && turns_.allow(buffer, e) ? 1 : 0;
            return listed_[e] == 0;
        });
        return !open_.empty();
    }

    [[nodiscard]] double regretOf(int e) const {
        return plan_.amountOf(e) >= 1 ? -plan_.amountOf(e) : plan_.costOfToppingUp(e);
    }

    bool make(Buffer& buffer, int e) {
        const Network::Edge& edge = buffer.network().edges[e];
        const bool planned = plan_.amountOf(e) >= 1;
        double times = 1;
        if (planned) {
            times = std::min(wholePart(plan_.amountOf(e)),
                             edge.inputs.empty() ? timesWanted(buffer, e) : buffer.timesPossible(e));
            // A large batch goes in parts, and the plan is improved between them.
            if (times > 1 && !edge.endless) times = std::ceil(times / 4);
            plan_.takeOut(e, times);
        } else if (!plan_.tryTakeOut(e, tolerances_[e], offered_)) {
            return false;
        }
        buffer.explain([=] { return std::string(planned ? "it is in the plan" : "it is nearly in the plan"); });
        buffer.match(e, times);
        if (turns_.noteMatching(buffer.network(), e)) offerEndless(buffer.network());
        for (const Amount& product : edge.products) offerUsesOf(buffer, product.item);
        if (times > 1)
            for (const Amount& arc : edge.arcs) plan_.add(arc.item, 0);
        plan_.descend(stepsOfDescent, offered_);
        return true;
    }

    FractionalPlan plan_;
    std::vector<double> tolerances_;
    /// The hyperedges in the running within a step, and those that are to join them.
    std::vector<int> open_;
    std::vector<int> offered_;
    std::vector<int> listed_;
    Turns turns_;
};

} // namespace

PolicyInfo plannerPolicy() {
    return {"planner",
            "Follow a running plan",
            "Keeps a plan of fractional matchings, and makes those that it holds or nearly holds. Fast at any size.",
            Guarantee::Argued,
            {{"tau",
              "0.15",
              "How much a matching may spoil the plan, as a share of its own squared length.",
              {},
              {1e100, true}}},
            [](PolicySetup& setup) {
                return setup.network().actsAtOnce ? makePolicy<Planner>(setup)
                                                  : makeDispatcher(setup, setup.options().number("tau"));
            }};
}

} // namespace hm

#pragma once

#include "engine/policies/assignment.h"

namespace hm {

/// Assigns each batch where it raises L₊ least and, with `moves`, then moves items while that lowers L₊.
class MaxWeight final : public Copyable<MaxWeight, Assignment> {
public:
    explicit MaxWeight(PolicySetup& setup);
    [[gnu::flatten]] void act(Buffer& buffer, std::span<const Amount> arrived) override;
    void runOnBitsets(BitsetGraph& graph) override;

private:
    /// A slot with its type's numbers, so that a step's loads need not wait for one another.
    struct Place {
        int slot;
        int type;
        int firstSlot;
        int endSlot;
    };

    /// Returns where the batch went, or null.
    const Place* assign(Buffer& buffer, const Amount& arrival);
    [[gnu::noinline]] void assignAll(Buffer& buffer, std::span<const Amount> arrived);
    [[nodiscard, gnu::noinline]] int cheapestSlot(int item, double amount) const;
    void refreshCosts(const Place& place);
    void refreshCosts(int t) { refreshCosts(places_[slots_[types_[t].firstSlot].place]); }
    void slotsChanged(int t) override { refreshCosts(t); }

    void settle(Buffer& buffer, int t);
    [[gnu::noinline]] void settleAll(Buffer& buffer);

    /// Only the classes of a type that has changed can have a better place. `changed_` grows as moves are made.
    void reassign(Buffer& buffer);
    bool moveItems(Buffer& buffer, int item);

    int mostMoves_;
    /// By place, the cost of each class's usual batch: most choices are then a scan of adjacent numbers.
    std::vector<double> costs_;
    std::vector<Place> places_;
    std::vector<double> usualBatch_;
    std::vector<int> changed_;
};

} // namespace hm

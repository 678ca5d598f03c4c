#pragma once

#include "engine/policies/assignment.h"

namespace hm {

/// Assigns each batch where it raises L₊ least and, with `moves`, then moves items while that lowers L₊.
class MaxWeight final : public Copyable<MaxWeight, Assignment> {
public:
    explicit MaxWeight(PolicySetup& setup);
    void act(Buffer& buffer, std::span<const Amount> arrived) override;
    void runOnBitsets(BitsetGraph& graph) override;

private:
    /// Returns the type that got the batch, or −1.
    int assign(Buffer& buffer, const Amount& arrival);
    [[nodiscard]] int cheapestSlot(int item, double amount) const;
    void refreshCosts(int t);
    void slotsChanged(int t) override { refreshCosts(t); }

    void settle(Buffer& buffer, int t);

    /// Only the classes of a type that has changed can have a better place. `changed_` grows as moves are made.
    void reassign(Buffer& buffer);
    bool moveItems(Buffer& buffer, int item);

    int mostMoves_;
    /// By place, the cost of each class's usual batch: most choices are then a scan of adjacent numbers.
    std::vector<double> costs_;
    std::vector<double> usualBatch_;
    std::vector<int> changed_;
};

} // namespace hm

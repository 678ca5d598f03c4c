#pragma once

#include "engine/policies/policy_setup.h"
#include "engine/solver/markov/optimum.h"

namespace hm {

/// Looks each buffer up in a table of best choices. Outside the table it acts as `projection` does or, on a model that
/// does not act at once, as `planner` does.
class Optimal final : public Copyable<Optimal> {
public:
    /// Says which states the table is to hold besides the likely ones, given where the queues start.
    using Wanted = std::function<std::vector<State>(const Dynamics&, const State&)>;

    /// Throws NoAnswer.
    Optimal(PolicySetup& setup, const Budget& budget, const Wanted& alsoWanted = {});

    void act(Buffer& buffer, std::span<const Amount> arrived) override;
    void itemsLeft(const Buffer& buffer, const Departure& gone) override {
        if (outside_) (*outside_)->itemsLeft(buffer, gone);
    }
    bool resume(Buffer&) override {
        outside_.reset();
        return true;
    }
    [[nodiscard]] bool looksOnlyAtQueues() const override { return true; }
    [[nodiscard]] std::size_t cacheSize() const override { return plain_->cacheSize() + guarded_->cacheSize(); }
    bool followRates(const Problem& problem, const Stop&) override {
        return problem.streams == dynamics_->network->problem.streams;
    }

    [[nodiscard]] const OptimalTable& table() const { return *table_; }

private:
    void actOutsideTable(Buffer& buffer, std::span<const Amount> arrived);

    std::shared_ptr<const Dynamics> dynamics_;
    /// `projection` as it is, and with the guard that it has on a loop. The guard needs the working stock to be in
    /// place, where the table may not have left it.
    PolicyHolder plain_;
    PolicyHolder guarded_;
    /// `planner` remembers, so a copy of it acts for as long as the queues stay outside.
    std::optional<PolicyHolder> outside_;
    std::shared_ptr<const OptimalTable> table_;
    State state_;
};

/// Whether it is plainly best to match whatever can be matched: nothing is produced, no two hyperedges want one class,
/// and no item can be lost while it waits. The policy `optimal` then needs no table.
bool nothingToDecide(const PolicySetup& setup);

/// Throws NoAnswer if no policy keeps the queues bounded.
void requireBoundable(const Facts& facts, const Stop& stop);

} // namespace hm

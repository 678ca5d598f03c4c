#pragma once

#include "engine/analysis/planning.h"
#include "engine/policies/network/network.h"

namespace hm {

/// The virtual queues of the limits. A commitment runs up a debt of work, and time pays that off. It is paid off more
/// slowly than work can be done, but faster than the arrivals need, so that commitments leave every limit time to
/// spare.
class TimeBudget {
public:
    /// `norms` are the hyperedges' squared lengths, by which a debt is set against a queue. They are 0 for those that
    /// are not used.
    TimeBudget(const Planning& planning, const std::vector<double>& norms, const Stop& stop);

    /// What the debts take off the gain of committing, and by how much more after each commitment.
    [[nodiscard]] double price(int e) const {
        double total = 0;
        for (const auto& [debt, work] : layout_->loads[e]) total += debts_[debt].weight * work * debts_[debt].work;
        return total;
    }
    [[nodiscard]] double steepness(int e) const;
    void commit(int e, double times);
    /// A limit on which nothing is waiting has no backlog, so its debt is written off.
    void start(int e, double times);
    void payOff(double time);

private:
    struct Debt {
        double work = 0;
        double weight = 0;
        /// Commitments that have not started.
        double waiting = 0;
    };
    /// The ways in which one limit can spend its time: each is the work that it does on some debts in a unit of it.
    using Ways = std::vector<std::vector<Amount>>;
    struct Layout {
        /// By hyperedge, the work that it adds to each debt.
        std::vector<std::vector<Amount>> loads;
        std::vector<Ways> limits;
    };

    std::shared_ptr<const Layout> layout_;
    std::vector<Debt> debts_;
};

} // namespace hm

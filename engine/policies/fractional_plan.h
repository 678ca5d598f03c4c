#pragma once

#include "engine/policies/network/network.h"

#include <memory>
#include <span>

namespace hm {

/// Fractional matchings x ≥ 0 that explain a buffer Z as nearly as they can, and the residual y = Z − G·x. It is
/// improved by coordinate descent on ‖y‖², spreading out from the classes that have changed, so its cost does not
/// follow the size of the model.
class FractionalPlan {
public:
    /// Of the network's allowed hyperedges, for an empty buffer.
    explicit FractionalPlan(const Network& network);

    [[nodiscard]] double amountOf(int e) const { return amounts_[e]; }

    /// Z has changed by this much.
    void add(int v, double amount) {
        residual_[v] += amount;
        markStale(v);
    }
    /// Makes at most so many steps, and lists the hyperedges whose amount rose in `risen`.
    void descend(int steps, std::vector<int>& risen);

    /// What topping the hyperedge up to a whole matching would add to ‖y‖², as a share of ‖G[:,e]‖².
    [[nodiscard]] double costOfToppingUp(int e) const;
    /// These matchings, which it holds, have been made. y stays as it is.
    void takeOut(int e, double times) { amounts_[e] = std::max(0.0, amounts_[e] - times); }
    /// Tops the hyperedge up and takes it out if, after a short descent, that costs at most `tolerance`.
    bool tryTakeOut(int e, double tolerance, std::vector<int>& risen);

private:
    struct Layout;
    struct Step {
        int edge;
        double by;
    };

    void markStale(int v) {
        if (std::exchange(isStale_[v], 1) == 0) stale_.push_back(v);
    }
    /// The allowed hyperedges that take or make a class.
    [[nodiscard]] std::span<const int> edgesAt(int v) const;
    [[nodiscard]] double slopeOf(int e) const;
    void shift(int e, double by);
    /// Stops early once ‖y‖² has fallen by `enough`. Returns its fall, and leaves its steps in `steps_`.
    double stepDown(int steps, double enough);
    void listRisen(std::vector<int>& risen) const;

    std::shared_ptr<const Layout> layout_;
    std::vector<double> amounts_;
    /// With one more class, always 0, to pad short hyperedges with.
    std::vector<double> residual_;
    std::vector<int> stale_;
    std::vector<int> isStale_;
    std::vector<Step> steps_;
};

} // namespace hm

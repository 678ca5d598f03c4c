#pragma once

#include "engine/policies/network/buffer.h"

#include <functional>

namespace hm {

/// Moves the items of one fleet towards work. A trip round the fleet leaves a virtual queue as it was, so that cannot
/// see that the cars stand idle in one place while work piles up in another.
class FleetRoutes {
public:
    /// The commitments that lack only the items of one class.
    struct Stranded {
        double commitments = 0;
        /// How long ago the oldest was made.
        double age = 0;
    };

    /// By hyperedge, how far it is from being worth committing to, in its own squared lengths.
    using Reluctance = std::function<double(int)>;

    /// A hyperedge is a way if it is `used`, or if it takes nothing but one of the fleet's items.
    FleetRoutes(const Network& network, const SparseVector& fleet, const std::vector<bool>& used);

    [[nodiscard]] const std::vector<int>& classes() const { return classes_; }
    /// A possible matching that takes an idle item nearer to the class at which the oldest work waits; −1 if there is
    /// none. `stranded` is by place in `classes`.
    [[nodiscard]] int fetch(const Buffer& buffer, const std::vector<Stranded>& stranded,
                            const Reluctance& reluctance) const;

private:
    struct Way {
        int edge;
        /// Places in `classes_`.
        int from;
        int to;
    };
    /// Null if there is none.
    [[nodiscard]] const Way* firstStepTo(int goal, const Buffer& buffer, const std::function<bool(int)>& mayStart,
                                         bool onlyOpenWays) const;

    std::vector<int> classes_;
    std::vector<Way> ways_;
    double longestTrip_ = 0;
};

} // namespace hm

#pragma once

#include "engine/results/run_result.h"

namespace hm {

/// Counts waits in bars that are at most 3 % wide.
class WaitTally {
public:
    /// Waits that are above 0 but shorter than `finest` share one bar.
    explicit WaitTally(double finest) : barsPerTime_(1 / finest) {}

    void add(double wait, double amount, bool lost);
    void clear();
    [[nodiscard]] Waits waits() const;

private:
    double barsPerTime_;
    /// With amounts in place of shares.
    std::vector<Waits::Bar> bars_;
    double totalWait_ = 0;
};

} // namespace hm

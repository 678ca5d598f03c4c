#pragma once

#include <optional>
#include <vector>

namespace hm {

/// How long the items of one class stayed, among those that have left. Each is weighed by its amount.
struct Waits {
    /// The waits from `low` to `high`, with the shares of all items that were matched and lost after such a wait.
    struct Bar {
        double low = 0;
        double high = 0;
        double matched = 0;
        double lost = 0;
    };
    /// In rising order; empty if nothing has left.
    std::vector<Bar> bars;
    double mean = 0;

    [[nodiscard]] std::optional<double> quantile(double share) const;
    /// The share that was matched within this time. Those that were lost count as not served.
    [[nodiscard]] std::optional<double> servedWithin(double time) const;
};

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

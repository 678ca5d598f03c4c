#pragma once

#include "engine/analysis/losses.h"

#include <memory>

namespace hm {

/// A problem, with what is known of it. Each fact is worked out when it is first asked for, and then shared by every
/// copy, on any thread.
class Facts {
public:
    Facts(Problem problem = {}); // NOLINT(google-explicit-constructor): a problem of which nothing is known yet
    explicit Facts(std::shared_ptr<const Problem> problem);

    [[nodiscard]] const Problem& problem() const;
    /// What the paper's conditions are about.
    [[nodiscard]] const Problem& meanModel() const;

    // Each of these may throw Cancelled.

    /// Whether everything could be matched, if no item were lost.
    [[nodiscard]] const Verdict& verdict(const Stop& stop = {}) const;
    /// Nothing if no class is leaky.
    [[nodiscard]] const std::optional<Losses>& losses(const Stop& stop = {}) const;
    /// Whether a run can be bounded: with any losses, the verdict of the problem with outlets.
    [[nodiscard]] const Verdict& verdictOnRuns(const Stop& stop = {}) const;
    /// A leaky class need not all be matched.
    [[nodiscard]] const std::optional<BestReward>& bestReward(const Stop& stop = {}) const;

private:
    struct Known;
    std::shared_ptr<Known> known_;
};

} // namespace hm

#pragma once

#include "engine/analysis/structure.h"
#include "engine/analysis/verdict.h"
#include "engine/policies/options.h"
#include "engine/policies/policy.h"
#include "engine/policies/type_plan.h"

namespace hm {

class PolicySetup;

/// Whether a policy is stable on every stabilisable model.
enum class Guarantee { Proved, Argued, None };

/// From this come the menus, the help and the command line.
struct PolicyInfo {
    std::string name;
    /// A few plain words.
    std::string title;
    std::string description;
    Guarantee guarantee;
    std::vector<OptionInfo> options;
    std::unique_ptr<Policy> (*make)(PolicySetup&);
    /// Whether it assigns items to types, as the paper's policies do.
    bool assigns = false;
    /// Whether it works out every choice beforehand, and so runs only on small models whose queues can be counted.
    bool tabulates = false;

    /// Throws InputError.
    [[nodiscard]] OptionValues evaluate(const Options& given, const Scope& parameters) const;
};

template <class P>
std::unique_ptr<Policy> makePolicy(PolicySetup& setup) {
    return std::make_unique<P>(setup);
}

/// What a policy is made from. The analyses are worked out only if it asks for them.
class PolicySetup {
public:
    PolicySetup(const Problem& problem, const PolicyInfo& info, OptionValues options, std::optional<Rational> period,
                Stop stop);
    /// For a problem on the classes of `like`, whose way of counting is kept.
    PolicySetup(const Problem& problem, const PolicyInfo& info, OptionValues options, const Network& like, Stop stop);

    /// The policy, inside whatever it needs to keep its guarantee on this model.
    std::unique_ptr<Policy> build();

    [[nodiscard]] const PolicyInfo& info() const { return info_; }
    [[nodiscard]] const Problem& problem() const { return network_->problem; }
    [[nodiscard]] const Network& network() const { return *network_; }
    [[nodiscard]] const std::shared_ptr<const Network>& sharedNetwork() const { return network_; }
    [[nodiscard]] const std::optional<Rational>& period() const { return period_; }
    [[nodiscard]] const Stop& stop() const { return stop_; }

    [[nodiscard]] const OptionValues& options() const { return options_; }
    /// Says why the policy cannot run.
    [[noreturn]] void refuse(const std::string& why) const;

    const Verdict& verdict();
    const std::optional<BestReward>& bestReward();
    /// Each reward less what its items are worth at the shadow prices: 0 in the optimum, negative outside.
    Vector reducedRewards();
    /// The hyperedges that no best-reward solution uses.
    std::vector<bool> outsideOptimum();
    TypePlan types();
    /// By class, in the run's unit: fed items that a loop borrows but does not use up, and so must be kept back.
    std::vector<double> catalysts();

private:
    void keepToUsableIfNeeded();

    const PolicyInfo& info_;
    OptionValues options_;
    std::optional<Rational> period_;
    Stop stop_;
    std::shared_ptr<const Network> network_;
    std::optional<Verdict> verdict_;
    std::optional<TypePlan> smallBasis_;
    bool rewardKnown_ = false;
    std::optional<BestReward> bestReward_;
};

} // namespace hm

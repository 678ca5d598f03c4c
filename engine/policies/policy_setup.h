#pragma once

#include "engine/policies/guarantee.h"
#include "engine/policies/policy.h"
#include "engine/policies/type_plan.h"
#include "engine/requests/run_settings.h"

namespace hm {

template <class P>
std::unique_ptr<Policy> makePolicy(PolicySetup& setup) {
    return std::make_unique<P>(setup);
}

/// What a policy is made from. The analyses are worked out only if it asks for them.
class PolicySetup {
public:
    PolicySetup(const Facts& facts, const PolicyInfo& info, OptionValues options, std::optional<Rational> period,
                Stop stop, PolicyBrief brief = {});
    /// For a problem on the classes of `like`, whose way of counting is kept.
    PolicySetup(const Facts& facts, const PolicyInfo& info, OptionValues options, const Network& like, Stop stop,
                PolicyBrief brief = {}, std::optional<Rational> period = {});

    /// The policy, inside whatever it needs to keep its guarantee on this model.
    std::unique_ptr<Policy> build();

    /// Another policy with its default options, for this one to fall back on. If `guarded`, it is made by `build`.
    [[nodiscard]] std::unique_ptr<Policy> other(std::string_view name, bool guarded) const;

    [[nodiscard]] const PolicyInfo& info() const { return info_; }
    [[nodiscard]] const Problem& problem() const { return network_->problem; }
    [[nodiscard]] const Network& network() const { return *network_; }
    [[nodiscard]] const std::shared_ptr<const Network>& sharedNetwork() const { return network_; }
    [[nodiscard]] const std::optional<Rational>& period() const { return period_; }
    [[nodiscard]] const Stop& stop() const { return stop_; }

    [[nodiscard]] const OptionValues& options() const { return options_; }
    [[nodiscard]] const PolicyBrief& brief() const { return brief_; }
    /// Of the hyperedges that are allowed. It refuses if a cycle of them earns without limit.
    [[nodiscard]] FluidOptimum fluid(Objective objective) const;
    /// Says why the policy cannot run.
    [[noreturn]] void refuse(const std::string& why) const;

    [[nodiscard]] const Facts& facts() const { return facts_; }
    [[nodiscard]] const Verdict& verdict() const { return facts_.verdict(stop_); }
    [[nodiscard]] const std::optional<BestReward>& bestReward() const { return facts_.bestReward(stop_); }
    /// Each reward less what its items are worth at the shadow prices: 0 in the optimum, negative outside.
    Vector reducedRewards();
    /// The hyperedges that no best-reward solution uses.
    std::vector<bool> outsideOptimum();
    /// By class, whether a best-reward solution leaves some of it unmatched. It is empty unless the model is
    /// overloaded.
    std::vector<bool> leftovers();
    TypePlan types();
    /// By class, in the run's unit: fed items that a loop borrows but does not use up, and so must be kept back.
    std::vector<double> catalysts();

private:
    void keepToUsableIfNeeded(bool mayBeBalanced);
    const std::optional<TypePlan>& smallBasis();
    /// Of the best-reward solution. In an overloaded model, any class may be left over.
    const Vector& shadowPrices();
    std::vector<bool> inSomeOptimum();

    Facts facts_;
    const PolicyInfo& info_;
    OptionValues options_;
    std::optional<Rational> period_;
    Stop stop_;
    PolicyBrief brief_;
    bool keptToUsable_ = false;
    std::optional<Vector> shadowPrices_;
    std::shared_ptr<const Network> network_;
    /// Empty until it has been looked for.
    std::optional<std::optional<TypePlan>> smallBasis_;
};

} // namespace hm

#pragma once

#include "engine/analysis/structure.h"
#include "engine/analysis/verdict.h"
#include "engine/network/buffer.h"
#include "engine/policies/type_plan.h"

namespace hm {

class BitsetGraph;

/// What an assignment policy has set aside for one hyperedge or type, in the model's amounts.
struct Pile {
    /// The hyperedge that its type fires last.
    int edge;
    int item;
    double amount;
};

class Policy {
public:
    Policy() = default;
    Policy(const Policy&) = default;
    Policy& operator=(const Policy&) = delete;
    virtual ~Policy() = default;

    /// Makes matchings. `arrived` names each class at most once, and is already in the buffer.
    virtual void act(Buffer& buffer, std::span<const Amount> arrived) = 0;
    [[nodiscard]] virtual std::unique_ptr<Policy> clone() const = 0;

    /// A policy with a rule for the fast graph calls `graph.run` here, if its state allows.
    virtual void runOnBitsets(BitsetGraph&) {}

    /// The bytes that grow with the queues.
    [[nodiscard]] virtual std::size_t memory() const { return 0; }
    /// The bytes of answers that it keeps to save time, which a copy takes too.
    [[nodiscard]] virtual std::size_t cacheSize() const { return 0; }
    /// L₊ in the run's unit, for a policy that assigns.
    [[nodiscard]] virtual std::optional<double> potential() const { return std::nullopt; }
    [[nodiscard]] virtual std::vector<Pile> piles(const Network&) const { return {}; }
    /// The arrivals are now those of `problem`. False if its plan does not suit them, so that it must be made afresh.
    virtual bool followRates(const Problem&, const Stop&) { return true; }
};

std::vector<StepRecord::Matching> asMatchings(const std::vector<Entry>& counts);

/// Gives a policy its `clone`.
template <class Derived, class Base = Policy>
class Copyable : public Base {
public:
    using Base::Base;
    [[nodiscard]] std::unique_ptr<Policy> clone() const override {
        return std::make_unique<Derived>(static_cast<const Derived&>(*this));
    }
};

/// Owns a policy as a value.
class PolicyHolder {
public:
    explicit PolicyHolder(std::unique_ptr<Policy> policy) : policy_(std::move(policy)) {}
    PolicyHolder(const PolicyHolder& other) : policy_(other.policy_->clone()) {}
    PolicyHolder(PolicyHolder&&) = default;
    PolicyHolder& operator=(PolicyHolder other) noexcept {
        policy_ = std::move(other.policy_);
        return *this;
    }
    ~PolicyHolder() = default;
    Policy* operator->() const { return policy_.get(); }
    Policy& operator*() const { return *policy_; }

private:
    std::unique_ptr<Policy> policy_;
};

class PolicySetup;

struct OptionInfo {
    std::string name;
    /// Empty if the option is off by default.
    std::string fallback;
    std::string description;
    /// Empty if it takes a number or free text.
    Strings choices;
};

/// Whether a policy is stable on every stabilisable model.
enum class Guarantee { Proved, Argued, None };

/// From this come the menus, the help and the command line.
struct PolicyInfo {
    std::string name;
    std::string description;
    Guarantee guarantee;
    std::vector<OptionInfo> options;
    std::unique_ptr<Policy> (*make)(PolicySetup&);
    /// Whether it assigns items to types, as the paper's policies do.
    bool assigns = false;
};

template <class P>
std::unique_ptr<Policy> makePolicy(PolicySetup& setup) {
    return std::make_unique<P>(setup);
}

/// What a policy is made from. The analyses are worked out only if it asks for them.
class PolicySetup {
public:
    PolicySetup(const Problem& problem, const PolicyInfo& info, Options options, std::optional<Rational> period,
                Stop stop);
    /// For a problem on the classes of `like`, whose way of counting is kept.
    PolicySetup(const Problem& problem, const PolicyInfo& info, Options options, const Network& like, Stop stop);

    /// The policy, inside whatever it needs to keep its guarantee on this model.
    std::unique_ptr<Policy> build();

    [[nodiscard]] const PolicyInfo& info() const { return info_; }
    [[nodiscard]] const Problem& problem() const { return network_->problem; }
    [[nodiscard]] const Network& network() const { return *network_; }
    [[nodiscard]] const std::shared_ptr<const Network>& sharedNetwork() const { return network_; }
    [[nodiscard]] const std::optional<Rational>& period() const { return period_; }
    [[nodiscard]] const Stop& stop() const { return stop_; }

    /// The option's text, or its default. Empty if it is off, or not one of this policy's.
    [[nodiscard]] std::string text(const std::string& option) const;
    /// A number that is more than 0 (or is 0, if allowed) and no more than `most`.
    [[nodiscard]] std::optional<double> number(const std::string& option, double most = 1e100,
                                               bool mayBeZero = false) const;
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
    void checkOptions() const;
    void keepToUsableIfNeeded();

    const PolicyInfo& info_;
    Options options_;
    std::optional<Rational> period_;
    Stop stop_;
    std::shared_ptr<const Network> network_;
    std::optional<Verdict> verdict_;
    std::optional<TypePlan> smallBasis_;
    bool rewardKnown_ = false;
    std::optional<BestReward> bestReward_;
};

} // namespace hm

#pragma once

#include "engine/policies/network/buffer.h"
#include "engine/results/price_list.h"

namespace hm {

class BitsetGraph;

/// Items that have left unmatched.
struct Departure : Amount {
    /// How often the policy has acted since the step at which it first saw them.
    std::int64_t stepsAgo = 0;
};

/// What a run that notes when items came can tell a policy.
class Ages {
public:
    virtual ~Ages() = default;
    [[nodiscard]] virtual double now() const = 0;
    /// Of the oldest item of a class, once so much has been taken. It is 0 if none is left.
    [[nodiscard]] virtual double oldest(int item, double taken) const = 0;
};

/// A policy is made from a PolicySetup, and may be copied between any two steps. At each step it is called to `act`,
/// the first time on all that the buffer holds. Between steps it may be told that items have left, or that the rates
/// have changed.
class Policy {
public:
    Policy() = default;
    Policy(const Policy&) = default;
    Policy& operator=(const Policy&) = delete;
    virtual ~Policy() = default;

    /// Makes matchings. `arrived` names each class at most once, and is already in the buffer.
    virtual void act(Buffer& buffer, std::span<const Amount> arrived) = 0;
    [[nodiscard]] virtual std::unique_ptr<Policy> clone() const = 0;
    /// Whether the run must note when items came. A run that does so, for any reason, calls `actKnowing` in place of
    /// `act`.
    [[nodiscard]] virtual bool asksForAges() const { return false; }
    virtual void actKnowing(const Ages&, Buffer& buffer, std::span<const Amount> arrived) { act(buffer, arrived); }

    /// These items have been taken out of the buffer, unmatched. Whatever it had set aside or promised of them, it must
    /// let go, so that it never matches what is not there.
    virtual void itemsLeft(const Buffer& buffer, const Departure& gone) = 0;
    /// Whether it remembers nothing that the queues do not show, so that they are a Markov chain.
    [[nodiscard]] virtual bool looksOnlyAtQueues() const = 0;
    /// For one that does: the buffer has been set to other queues, which it is to take as its own work. False if it
    /// could not have left them so.
    virtual bool resume(Buffer&) { return true; }

    /// A policy with a rule for bit sets calls `graph.run` here, if its state allows.
    virtual void runOnBitsets(BitsetGraph&) {}

    /// The bytes that grow with the queues.
    [[nodiscard]] virtual std::size_t memory() const { return 0; }
    /// The bytes of answers that it keeps to save time, which a copy takes too.
    [[nodiscard]] virtual std::size_t cacheSize() const { return 0; }
    /// Where it falls short of its description on this model; mostly empty.
    [[nodiscard]] virtual std::string caveat() const { return {}; }
    /// L₊ in the run's unit, for a policy that assigns.
    [[nodiscard]] virtual std::optional<double> potential() const { return std::nullopt; }
    [[nodiscard]] virtual std::vector<Pile> piles(const Network&) const { return {}; }
    /// Null unless it has learnt prices.
    [[nodiscard]] virtual std::shared_ptr<const PriceList> prices() const { return {}; }
    /// The arrivals are now those of `problem`. False if its plan does not suit them, so that it must be made afresh.
    virtual bool followRates(const Problem&, const Stop&) { return true; }
    /// Whether it goes on with what it learnt for other rates, since learning again takes too long to wait for.
    [[nodiscard]] virtual bool stale() const { return false; }
};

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

} // namespace hm

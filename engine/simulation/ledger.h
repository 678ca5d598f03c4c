#pragma once

#include "engine/model/laws.h"
#include "engine/policies/network/leak.h"
#include "engine/policies/policy.h"
#include "engine/simulation/durations.h"
#include "engine/simulation/lot_queue.h"
#include "engine/simulation/measures.h"

namespace hm {

/// Knows when each item came, and so how long it waited and when it gives up. Matchings take the oldest of a class,
/// whatever the policy. A run that has no losses and measures no waits has no ledger.
class Ledger final : private Ages {
public:
    /// What the buffer holds came at the time `since`, which is NaN if that is not known.
    Ledger(const RunBuffer& buffer, double since, std::uint64_t seed, Calendar& calendar);

    void enter(std::span<const Amount> amounts, double time, Calendar& calendar) {
        for (const Amount& amount : amounts) enter(amount, time, shelves_[amount.item].arrivalDraws, calendar);
    }
    /// What a job has brought, which is in the buffer. Items that it gives back keep their age and their deadline.
    void enterEnded(const Calendar::Job& job, std::span<const StepRecord::Ending> endings, const Network& network,
                    Measures& measures, Calendar& calendar);
    /// Takes what is left of that lot out of the buffer. False if nothing is.
    bool giveUp(const Calendar::Deadline& deadline, RunBuffer& buffer, Measures& measures);

    /// Tells the policy what it has lost since it last acted, and lets it act on what is left of `arrived`. If that is
    /// null, it meets the whole buffer instead. Then whatever is over a capacity is lost. `durations` is null if
    /// nothing takes time.
    void letAct(Policy& policy, const std::span<const Amount>* arrived, double time, RunBuffer& buffer,
                Measures& measures, Calendar& calendar, Durations* durations);

    [[nodiscard]] std::size_t memory() const;

private:
    struct Shelf {
        LotQueue lots;
        /// Empty if its items wait for ever.
        Sampler patience;
        Leak leak;
        /// Each class has its own, and what is made draws apart, so that an arrival has the same patience under every
        /// policy and whatever happens to other classes.
        Random arrivalDraws;
        Random productDraws;
        /// What gave up before the policy had seen it.
        double lostUnseen = 0;
        bool resource = false;
    };
    /// Items that a job has taken, and may give back. They have not left until it is known that it does not.
    struct Carried {
        int item;
        Lot lot;
    };

    [[nodiscard]] double now() const override { return now_; }
    [[nodiscard]] double oldest(int item, double taken) const override;

    void enter(const Amount& amount, double time, Random& draws, Calendar& calendar);
    void take(const Amount& amount, bool newest, bool lost, double time, Measures& measures);
    void book(std::span<const StepRecord::Matching> matchings, double time, const Network& network, Measures& measures,
              Calendar& calendar);

    /// For a model that does not act at once, whose matchings must be followed in order.
    void bookInOrder(const StepRecord& record, std::size_t endedBefore, const Network& network, Measures& measures,
                     Calendar& calendar, Durations* durations);
    /// Takes the inputs of so many matchings, and returns a ticket for those that may come back, or −1.
    int takeInputs(int e, double times, const Network& network, Measures& measures);
    /// Returns how much of `back` it found.
    double settle(const Calendar::Job& job, const Amount& taken, double back, Measures& measures, Calendar& calendar);
    void noteRise(int item);

    std::vector<Shelf> shelves_;
    /// By ticket.
    std::vector<std::vector<Carried>> carried_;
    std::vector<int> freeTickets_;
    std::vector<Departure> untold_;
    /// The classes with a capacity that have risen since the policy last acted.
    std::vector<int> risen_;
    std::vector<Amount> left_;
    StepRecord ownRecord_{.wantsReasons = false};
    std::int64_t lots_ = 0;
    std::int64_t acts_ = 0;
    /// When the policy last acted.
    double now_ = 0;
};

} // namespace hm

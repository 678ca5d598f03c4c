#pragma once

#include "engine/policies/network/buffer.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <tuple>
#include <vector>

namespace hm {

/// What can happen in continuous time. At one instant, things happen in this order.
enum class Event : char {
    /// Of a matching.
    Ending,
    Arrival,
    GivingUp,
    /// The policy acts, and then what is over a capacity is lost.
    Review,
    /// An item with no patience at all meets the policy once, if that acts as it comes.
    Leaving,
    End,
    WarmUpEnd,
    /// A time at which the measures look at the queues.
    Mark
};

/// All that is still to happen in a run, as plain values, so that a copy of the run goes on as the run would.
class Calendar {
public:
    static constexpr double never = std::numeric_limits<double>::infinity();

    /// When a lot of items gives up, or leaves.
    struct Deadline {
        double time;
        std::int64_t lot;
        int item;
        Event event;
        bool operator<(const Deadline& other) const {
            return std::tie(time, event, lot) > std::tie(other.time, other.event, other.lot);
        }
    };

    /// Matchings of one hyperedge that end together.
    struct Job {
        double time;
        double started;
        double times;
        int edge;
        /// By which the ledger finds the items that they may give back; −1 if it keeps none.
        int ticket;
        bool operator<(const Job& other) const {
            if (time != other.time) [[likely]]
                return time > other.time;
            return std::tie(started, edge, ticket, times) >
                   std::tie(other.started, other.edge, other.ticket, other.times);
        }
    };

    Calendar() { due_.fill(never); }

    /// Times that differ only by rounding, as 0.1 + 0.2 and 0.3 do, are one instant.
    static bool notAfter(double time, double other) { return time <= other * (1 + 4e-15); }

    /// Of all but arrivals and endings.
    [[nodiscard]] double firstOfTheRest() const {
        // In pairs, since a chain of five would be the longest wait in a step.
        const auto& [ending, arrival, givingUp, review, leaving, end, warmUpEnd, mark] = due_;
        return lesser(lesser(lesser(givingUp, leaving), lesser(end, warmUpEnd)), lesser(mark, review));
    }
    [[nodiscard]] Event next() const {
        const double earliest = lesser(firstOfTheRest(), lesser(due(Event::Arrival), due(Event::Ending)));
        int event = 0;
        while (!notAfter(due_[event], earliest)) ++event;
        return static_cast<Event>(event);
    }
    /// Whether anything is due by this time that comes before a review.
    [[nodiscard]] bool anyBeforeReviewAt(double time) const {
        return notAfter(lesser(lesser(due(Event::GivingUp), due(Event::Arrival)), due(Event::Ending)), time);
    }
    [[nodiscard]] double due(Event event) const { return due_[static_cast<int>(event)]; }
    /// For an event of which there is one at a time.
    void set(Event event, double time) { due_[static_cast<int>(event)] = time; }

    /// When each source brings its next batch.
    void setArrivals(std::vector<double> times);
    [[nodiscard]] int nextSource() const { return static_cast<int>(winners_[1] & sourceBits_); }
    void setArrival(int source, double time) {
        arrivals_[source] = time;
        std::uint64_t winner = keyOf(source);
        for (std::size_t node = arrivals_.size() + source; node > 1; node /= 2) {
            winners_[node] = winner;
            winner = std::min(winner, winners_[node ^ 1U]);
        }
        winners_[1] = winner;
        set(Event::Arrival, arrivals_[nextSource()]);
    }

    void add(const Job& job) {
        jobs_.emplace_back() = job;
        if (jobs_.size() > 1) std::push_heap(jobs_.begin(), jobs_.end());
        set(Event::Ending, std::min(job.time, due(Event::Ending)));
    }
    Job takeJob() {
        const Job first = jobs_.front();
        if (jobs_.size() > 1) std::pop_heap(jobs_.begin(), jobs_.end());
        jobs_.pop_back();
        set(Event::Ending, jobs_.empty() ? never : jobs_.front().time);
        return first;
    }
    /// In no order.
    [[nodiscard]] const std::vector<Job>& jobs() const { return jobs_; }
    /// For a ledger that knows nothing of the jobs that are in progress.
    void voidTickets() {
        for (Job& job : jobs_) job.ticket = -1;
        std::make_heap(jobs_.begin(), jobs_.end());
    }

    void add(const Deadline& deadline);
    Deadline takeDeadline();
    /// Those of matched lots stay until they are due, or until there are twice as many as after the last tidying.
    template <class Test>
    void tidyDeadlines(const Test& isVoid) {
        if (deadlines_.size() < deadlinesToTidyAt_) return;
        std::erase_if(deadlines_, isVoid);
        std::make_heap(deadlines_.begin(), deadlines_.end());
        deadlinesToTidyAt_ = 2 * deadlines_.size() + 64;
        showFirstDeadline();
    }

    [[nodiscard]] std::size_t memory() const {
        return deadlines_.capacity() * sizeof(Deadline) + jobs_.capacity() * sizeof(Job);
    }

private:
    /// Positive doubles are in the order of their bits. With the source in the last few, a comparison needs no branch.
    [[nodiscard]] std::uint64_t keyOf(int source) const {
        return (std::bit_cast<std::uint64_t>(arrivals_[source]) & ~sourceBits_) | static_cast<std::uint64_t>(source);
    }
    void showFirstDeadline();

    /// The first of each kind.
    std::array<double, static_cast<int>(Event::Mark) + 1> due_{};
    std::vector<double> arrivals_;
    /// A knock-out among the sources: node k holds the earlier of 2k and 2k + 1.
    std::vector<std::uint64_t> winners_;
    std::uint64_t sourceBits_ = 0;
    // Heaps, the earliest first.
    std::vector<Job> jobs_;
    std::vector<Deadline> deadlines_;
    std::size_t deadlinesToTidyAt_ = 64;
};

} // namespace hm

#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <optional>

namespace hm {

/// So much of one class that came at one time, and that will give up at one time if it does.
struct Lot {
    /// Lots are numbered as they come.
    std::int64_t number;
    /// How often the policy had acted by then.
    std::int64_t acts;
    /// NaN if it was there before anyone looked.
    double since;
    double amount;
    double deadline = std::numeric_limits<double>::infinity();
};

/// The lots of a class, oldest first. One that is taken from the middle leaves a gap, until there are many gaps.
class LotQueue {
public:
    void push(const Lot& lot) { lots_.push_back(lot); }

    /// Takes `amount` from the oldest or the newest, and calls `visit` with each part. A lot that is left with no more
    /// than `tolerance` goes too.
    template <class Visit>
    void take(double amount, double tolerance, bool newest, const Visit& visit) {
        while (amount > tolerance && !lots_.empty()) {
            Lot& lot = newest ? lots_.back() : lots_.front();
            Lot part = lot;
            part.amount = lot.amount > amount + tolerance ? amount : lot.amount;
            if (part.amount > 0)
                visit(part);
            else
                --gaps_;
            amount -= part.amount;
            lot.amount -= part.amount;
            if (lot.amount == 0) newest ? lots_.pop_back() : lots_.pop_front();
        }
    }

    /// When the oldest lot came, of those that would be left after taking so much.
    [[nodiscard]] std::optional<double> sinceAfter(double amount) const {
        for (const Lot& lot : lots_) {
            amount -= lot.amount;
            if (amount < 0) return lot.since;
        }
        return std::nullopt;
    }
    /// Some of a lot that was taken goes back to its old place.
    void putBack(const Lot& lot);
    [[nodiscard]] bool holds(std::int64_t number) const;
    /// Takes what is left of a lot, which may be nothing.
    Lot takeOut(std::int64_t number);
    /// Joins the lots that came at nearly one time, so that at most about `most` are left.
    void coarsen(int most, double now);
    [[nodiscard]] std::size_t size() const { return lots_.size(); }

private:
    std::deque<Lot> lots_;
    std::size_t gaps_ = 0;
};

} // namespace hm

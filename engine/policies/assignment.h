#pragma once

#include "engine/policies/credits.h"
#include "engine/policies/policy_setup.h"

namespace hm {

/// What the paper's policies share. Each item is assigned to one type, in a slot for the pair (class, type), and a
/// type is matched as soon as each of its slots is full.
class Assignment : public Policy {
public:
    Assignment(PolicySetup& setup, TypePlan plan);

    void itemsLeft(const Buffer& buffer, const Amount& gone) override;
    [[nodiscard]] bool looksOnlyAtQueues() const override { return false; }
    [[nodiscard]] std::optional<double> potential() const override;
    [[nodiscard]] std::vector<Pile> piles(const Network& network) const override;
    bool followRates(const Problem& problem, const Stop& stop) override;

protected:
    /// Called when items have been taken out of a type's slots other than by matching it.
    virtual void slotsChanged(int t) = 0;

    struct Slot {
        double amount = 0;
        double weight = 0;
        double need = 0;
        int item = 0;
        int type = 0;
        /// Its index in `slotsByItem_`.
        int place = 0;
    };
    struct Type {
        int firstSlot = 0;
        int endSlot = 0;
        /// |e|, and the sum of its slots.
        double size = 0;
        double amount = 0;
        /// The hyperedge, if it is a plain one that needs no stock; else −1.
        int plainEdge = -1;
    };

    /// Sets working stock aside from the first arrivals. Returns the rest, if the class has anywhere to go.
    double assignable(const Amount& arrival) {
        const double left = stockOwed_ > 0 ? setAside(arrival) : arrival.amount;
        return firstPlace_[arrival.item] < firstPlace_[arrival.item + 1] ? left : 0;
    }

    [[nodiscard]] std::span<const int> slotsOf(int item) const {
        return std::span(slotsByItem_).subspan(firstPlace_[item], firstPlace_[item + 1] - firstPlace_[item]);
    }

    void add(int slot, double amount) {
        slots_[slot].amount += amount;
        types_[slots_[slot].type].amount += amount;
    }

    /// Makes every matching that the type's slots hold.
    void matchWithin(Buffer& buffer, int t) {
        Type& type = types_[t];
        bool full = true;
        for (int s = type.firstSlot; s < type.endSlot; ++s) full &= slots_[s].amount >= slots_[s].need;
        if (!full) return;
        double times = countCap;
        for (int s = type.firstSlot; s < type.endSlot && times > 1; ++s) {
            const Slot& slot = slots_[s];
            times = slot.amount < slot.weight + slot.need
                        ? 1
                        : std::min(times, wholePart((slot.amount + (slot.weight - slot.need)) / slot.weight));
        }
        if (type.plainEdge >= 0)
            buffer.match(type.plainEdge, times);
        else if (!carryOut(buffer, t, times))
            return;
        type.amount = 0;
        for (int s = type.firstSlot; s < type.endSlot; ++s) type.amount += slots_[s].amount -= slots_[s].weight * times;
    }

    /// Ends a step: makes the matchings that instalments have paid for.
    void spendCredits(Buffer& buffer, std::span<const Amount> arrived) {
        if (credits_) credits_->spend(buffer, arrived);
    }

    /// Whether working stock has come in, so that any type may have been waiting for it. Asking resets it.
    bool takeStockArrived() { return std::exchange(stockArrived_, false); }

    /// The rise in L₊ per unit if `amount` joins the slot. One division of whole numbers, so that ties are exact.
    [[nodiscard]] double costOf(const Slot& slot, double amount) const {
        const Type& type = types_[slot.type];
        return (2 * (slot.amount * type.size - type.amount * slot.weight) + amount * (type.size - slot.weight)) /
               (2 * slot.weight * type.size);
    }

    [[nodiscard]] std::string assignedText(const Buffer& buffer, int slot) const;

    std::shared_ptr<const TypePlan> plan_;
    std::vector<Type> types_;
    std::vector<Slot> slots_;
    /// The slots of each class, in the order of the file, from `firstPlace_[class]`.
    std::vector<int> slotsByItem_;
    std::vector<int> firstPlace_;

private:
    struct Recipe {
        /// In instalments, just the counts.
        std::vector<StepRecord::Matching> order;
        std::vector<Amount> stock;
    };

    void reserveForLoops(const Network& network);
    double setAside(const Amount& arrival);
    bool carryOut(Buffer& buffer, int t, double times);

    std::vector<Recipe> recipes_;
    std::optional<Credits> credits_;
    std::vector<bool> allowed_;
    std::vector<double> stockWanted_;
    std::vector<double> stockHeld_;
    int stockOwed_ = 0;
    bool stockArrived_ = false;
};

} // namespace hm

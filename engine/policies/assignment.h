#pragma once

#include "engine/policies/credits.h"
#include "engine/policies/policy_setup.h"

namespace hm {

/// What the paper's policies share. Each item is assigned to one type, in a slot for the pair (class, type), and a
/// type is matched as soon as each of its slots is full.
class Assignment : public Policy {
public:
    Assignment(PolicySetup& setup, TypePlan plan);

    void itemsLeft(const Buffer& buffer, const Departure& gone) override;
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
        /// `riseOf` its class's usual batch.
        double usualRise = 0;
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
        /// How many of its slots are not full.
        int lacking = 0;
    };

    /// Sets working stock aside from the first arrivals. Returns the rest, if the class has anywhere to go.
    double assignable(const Amount& arrival) {
        const double left = stockOwed_ > 0 ? setAside(arrival) : arrival.amount;
        return firstPlace_[arrival.item] < firstPlace_[arrival.item + 1] ? left : 0;
    }

    [[nodiscard]] std::span<const int> slotsOf(int item) const {
        return std::span(slotsByItem_).subspan(firstPlace_[item], firstPlace_[item + 1] - firstPlace_[item]);
    }

    static void add(Slot& slot, Type& type, double amount) {
        const double after = slot.amount + amount;
        type.lacking += int{after < slot.need} - int{slot.amount < slot.need};
        slot.amount = after;
        type.amount += amount;
    }
    void add(int slot, double amount) { add(slots_[slot], types_[slots_[slot].type], amount); }

    /// Calls `visit` for each slot of a type. The last may come several times, so that there is no length to guess.
    template <class Visit>
    void visitSlots(int first, int end, const Visit& visit) const {
        const Slot* from = slots_.data() + first;
        const Slot* last = slots_.data() + end - 1;
        visit(*from);
        visit(*last);
        if (onlyPairs_) return;
        from += int{from < last};
        visit(*from);
        from += int{from < last};
        visit(*from);
        while (++from < last) visit(*from);
    }

    /// Makes every matching that the type's slots hold.
    void matchWithin(Buffer& buffer, int t) {
        if (types_[t].lacking == 0) matchFull(buffer, t);
    }

    void matchFull(Buffer& buffer, int t) {
        Type& type = types_[t];
        bool once = false;
        visitSlots(type.firstSlot, type.endSlot,
                   [&](const Slot& slot) { once |= slot.amount < slot.weight + slot.need; });
        double times = once ? 1 : countCap;
        for (int s = type.firstSlot; s < type.endSlot && times > 1; ++s)
            times =
                std::min(times, wholePart((slots_[s].amount + (slots_[s].weight - slots_[s].need)) / slots_[s].weight));
        if (type.plainEdge >= 0)
            buffer.match(type.plainEdge, times);
        else if (!carryOut(buffer, t, times))
            return;
        double left = 0;
        int lacking = 0;
        for (Slot& slot : std::span(slots_).subspan(type.firstSlot, type.endSlot - type.firstSlot)) {
            left += slot.amount -= slot.weight * times;
            lacking += int{slot.amount < slot.need};
        }
        type.amount = left;
        type.lacking = lacking;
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
        return costOf(slot, type.size, type.amount, riseOf(slot, amount));
    }
    [[nodiscard]] double riseOf(const Slot& slot, double amount) const {
        return amount * (types_[slot.type].size - slot.weight) / 2;
    }
    /// In a type of this size, which holds so much.
    [[nodiscard]] static double costOf(const Slot& slot, double size, double held, double rise) {
        return (slot.amount * size - held * slot.weight + rise) / (slot.weight * size);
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
    [[gnu::noinline]] double setAside(const Amount& arrival);
    [[gnu::noinline]] bool carryOut(Buffer& buffer, int t, double times);

    std::vector<Recipe> recipes_;
    std::optional<Credits> credits_;
    std::vector<bool> allowed_;
    std::vector<double> stockWanted_;
    std::vector<double> stockHeld_;
    int stockOwed_ = 0;
    bool onlyPairs_ = true;
    bool stockArrived_ = false;
};

} // namespace hm

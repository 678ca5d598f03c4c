#include "engine/simulation/ledger.h"

namespace hm {
namespace {

/// A larger batch is cut into so many equal lots, each of which draws one patience.
constexpr double mostDrawsForABatch = 1024;
/// Items that never give up are kept in at most so many lots a class.
constexpr int mostLots = 4096;

} // namespace

Ledger::Ledger(const RunBuffer& buffer, double since, std::uint64_t seed, Calendar& calendar)
    : shelves_(buffer.levels().size()) {
    const Problem& problem = buffer.network().problem;
    for (int v = 0; v < problem.classes(); ++v) {
        Shelf& shelf = shelves_[v];
        shelf.leak = Leak(buffer.network(), v);
        const auto& patience = problem.patiences[v];
        if (!patience) continue;
        shelf.patience = samplerFor(*patience);
        shelf.arrivalDraws = randomStream(seed, streamCalled("patience of " + problem.classNames[v]));
        shelf.productDraws = randomStream(seed, streamCalled("patience of made " + problem.classNames[v]));
    }
    enter(buffer.contents(), since, calendar);
}

void Ledger::enter(const Amount& amount, double time, Random& draws, Calendar& calendar) {
    if (amount.amount <= 0) return;
    Shelf& shelf = shelves_[amount.item];
    if (std::isfinite(shelf.leak.capacity) && (risen_.empty() || risen_.back() != amount.item))
        risen_.push_back(amount.item);
    if (!shelf.patience) {
        shelf.lots.push({++lots_, acts_, time, amount.amount});
        if (shelf.lots.size() > mostLots) shelf.lots.coarsen(mostLots / 2, time);
        return;
    }
    const double item = shelf.leak.itemSize;
    const double size = item > 0 && std::fmod(amount.amount, item) == 0 ? item : amount.amount;
    double items = amount.amount / size;
    for (int lots = static_cast<int>(std::min(items, mostDrawsForABatch)); lots > 0; --lots) {
        const double part = wholePart(items / lots);
        items -= part;
        shelf.lots.push({++lots_, acts_, time, part * size});
        const double patience = shelf.patience(draws);
        calendar.add({time + patience, lots_, amount.item, patience > 0 ? Event::GivingUp : Event::Leaving});
    }
    calendar.tidyDeadlines([&](const Calendar::Deadline& each) { return !shelves_[each.item].lots.holds(each.lot); });
}

bool Ledger::giveUp(const Calendar::Deadline& deadline, RunBuffer& buffer, Measures& measures) {
    const int v = deadline.item;
    const Lot lot = shelves_[v].lots.takeOut(deadline.lot);
    const double amount = std::min(lot.amount, buffer.levels()[v]);
    if (amount <= 0) return false;
    buffer.remove(v, amount);
    measures.noteWait(v, lot.since, deadline.time, amount, true);
    if (lot.acts == acts_)
        shelves_[v].lostUnseen += amount;
    else
        untold_.push_back({{v, amount}, acts_ - 1 - lot.acts});
    return true;
}

void Ledger::take(const Amount& amount, bool newest, bool lost, double time, Measures& measures) {
    Shelf& shelf = shelves_[amount.item];
    shelf.lots.take(amount.amount, shelf.leak.tolerance, newest,
                    [&](const Lot& part) { measures.noteWait(amount.item, part.since, time, part.amount, lost); });
}

/// Products are the newest of their class, so they can all be entered before anything is taken.
void Ledger::book(std::span<const StepRecord::Matching> matchings, double time, const Network& network,
                  Measures& measures, Calendar& calendar) {
    for (const auto& [e, times] : matchings)
        for (const auto& [v, amount] : network.edges[e].products)
            enter({v, amount * times}, time, shelves_[v].productDraws, calendar);
    for (const auto& [e, times] : matchings)
        for (const Network::Input& input : network.edges[e].inputs)
            take({input.item, input.weight * times}, false, false, time, measures);
}

void Ledger::letAct(Policy& policy, const std::span<const Amount>* arrived, double time, RunBuffer& buffer,
                    Measures& measures, Calendar& calendar) {
    left_.clear();
    if (arrived) {
        for (const Departure& gone : untold_) policy.itemsLeft(buffer, gone);
        for (const auto& [v, amount] : *arrived)
            if (const double lost = std::exchange(shelves_[v].lostUnseen, 0); lost == 0 || lost < amount)
                left_.push_back({v, amount - lost});
    } else {
        left_ = buffer.contents();
        for (Shelf& shelf : shelves_) shelf.lostUnseen = 0;
    }
    untold_.clear();

    StepRecord* watched = buffer.record();
    StepRecord& record = watched ? *watched : ownRecord_;
    ownRecord_.matchings.clear();
    buffer.recordTo(&record);
    now_ = time;
    policy.actKnowing(*this, buffer, left_);
    buffer.recordTo(watched);
    book(record.matchings, time, buffer.network(), measures, calendar);
    ++acts_;

    for (const int v : risen_) {
        const Amount over{v, shelves_[v].leak.overflow(buffer.levels()[v])};
        if (over.amount == 0) continue;
        take(over, true, true, time, measures);
        buffer.remove(v, over.amount);
        policy.itemsLeft(buffer, {over, 0});
    }
    risen_.clear();
}

double Ledger::oldest(int item, double taken) const {
    return now_ - shelves_[item].lots.sinceAfter(taken + shelves_[item].leak.tolerance).value_or(now_);
}

std::size_t Ledger::memory() const {
    std::size_t bytes = 0;
    for (const Shelf& shelf : shelves_) bytes += shelf.lots.size() * sizeof(Lot);
    return bytes;
}

} // namespace hm

#include "engine/simulation/ledger.h"

namespace hm {
namespace {

/// A larger batch is cut into so many equal lots, each of which draws one patience.
constexpr double mostDrawsForABatch = 1024;
/// Items that never give up are kept in at most so many lots a class.
constexpr int mostLots = 4096;

} // namespace

Ledger::Ledger(const RunBuffer& buffer, double since, std::uint64_t seed)
    : shelves_(buffer.levels().size()), arrivalDraws_(randomStream(seed, 7)), productDraws_(randomStream(seed, 8)) {
    const Network& network = buffer.network();
    const Problem& problem = network.problem;
    for (int v = 0; v < problem.classes(); ++v) {
        Shelf& shelf = shelves_[v];
        shelf.tolerance = network.items[v].tolerance;
        if (const auto& capacity = problem.capacities[v]) shelf.capacity = network.inUnits(*capacity);
        const auto& patience = problem.patiences[v];
        if (!patience) continue;
        shelf.patience = samplerFor(*patience);
        if (patience->random() && network.items[v].grain > 0) shelf.itemSize = network.inUnits(1);
    }
    for (const Stream& stream : problem.streams)
        for (const Stream::Item& item : stream.items)
            if (stream.kind != SourceKind::Batch) shelves_[item.index].itemSize = 0;
    enter(buffer.contents(), since);
}

void Ledger::enter(const Amount& amount, double time, Random& draws) {
    if (amount.amount <= 0) return;
    Shelf& shelf = shelves_[amount.item];
    if (std::isfinite(shelf.capacity) && (risen_.empty() || risen_.back() != amount.item))
        risen_.push_back(amount.item);
    if (!shelf.patience) {
        shelf.lots.push({++lots_, acts_, time, amount.amount});
        if (shelf.lots.size() > mostLots) shelf.lots.coarsen(mostLots / 2, time);
        return;
    }
    const bool inItems = shelf.itemSize > 0 && std::fmod(amount.amount, shelf.itemSize) == 0;
    const double size = inItems ? shelf.itemSize : amount.amount;
    double items = amount.amount / size;
    for (int lots = static_cast<int>(std::min(items, mostDrawsForABatch)); lots > 0; --lots) {
        const double part = wholePart(items / lots);
        items -= part;
        shelf.lots.push({++lots_, acts_, time, part * size});
        addDeadline({time + shelf.patience(draws), lots_, amount.item});
    }
}

void Ledger::addDeadline(const Deadline& deadline) {
    deadlines_.push_back(deadline);
    std::push_heap(deadlines_.begin(), deadlines_.end());
    if (deadlines_.size() < deadlinesToTidyAt_) return;
    std::erase_if(deadlines_, [&](const Deadline& each) { return !shelves_[each.item].lots.holds(each.lot); });
    std::make_heap(deadlines_.begin(), deadlines_.end());
    deadlinesToTidyAt_ = 2 * deadlines_.size() + 64;
}

void Ledger::expire(double time, double earliest, RunBuffer& buffer, Measures& measures) {
    while (!deadlines_.empty() && deadlines_.front().time < time) {
        std::pop_heap(deadlines_.begin(), deadlines_.end());
        const auto [due, number, v] = deadlines_.back();
        deadlines_.pop_back();
        const Lot lot = shelves_[v].lots.takeOut(number);
        const double amount = std::min(lot.amount, buffer.levels()[v]);
        if (amount <= 0) continue;
        buffer.remove(v, amount);
        measures.observe(buffer, std::max(due, earliest));
        measures.noteWait(v, lot.since, due, amount, true);
        if (lot.acts == acts_)
            shelves_[v].lostUnseen += amount;
        else
            untold_.push_back({{v, amount}, acts_ - 1 - lot.acts});
    }
}

void Ledger::take(const Amount& amount, bool newest, bool lost, double time, Measures& measures) {
    Shelf& shelf = shelves_[amount.item];
    shelf.lots.take(amount.amount, shelf.tolerance, newest,
                    [&](const Lot& part) { measures.noteWait(amount.item, part.since, time, part.amount, lost); });
}

/// Products are the newest of their class, so they can all be entered before anything is taken.
void Ledger::book(std::span<const StepRecord::Matching> matchings, double time, const Network& network,
                  Measures& measures) {
    for (const auto& [e, times] : matchings)
        for (const auto& [v, amount] : network.edges[e].products) enter({v, amount * times}, time, productDraws_);
    for (const auto& [e, times] : matchings)
        for (const Network::Input& input : network.edges[e].inputs)
            take({input.item, input.weight * times}, false, false, time, measures);
}

void Ledger::letAct(Policy& policy, const std::span<const Amount>* arrived, double time, RunBuffer& buffer,
                    Measures& measures) {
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
    book(record.matchings, time, buffer.network(), measures);
    ++acts_;

    for (const int v : risen_) {
        const Amount over{v, buffer.levels()[v] - shelves_[v].capacity};
        if (over.amount <= shelves_[v].tolerance) continue;
        take(over, true, true, time, measures);
        buffer.remove(v, over.amount);
        policy.itemsLeft(buffer, {over, 0});
    }
    risen_.clear();
}

double Ledger::oldest(int item, double taken) const {
    return now_ - shelves_[item].lots.sinceAfter(taken + shelves_[item].tolerance).value_or(now_);
}

std::size_t Ledger::memory() const {
    std::size_t bytes = deadlines_.capacity() * sizeof(Deadline);
    for (const Shelf& shelf : shelves_) bytes += shelf.lots.size() * sizeof(Lot);
    return bytes;
}

} // namespace hm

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
        shelf.resource = buffer.network().items[v].resource;
        const auto& patience = problem.patiences[v];
        if (!patience) continue;
        shelf.patience = samplerFor(*patience);
        shelf.arrivalDraws = randomStream(seed, streamCalled("patience of " + problem.classNames[v]));
        shelf.productDraws = randomStream(seed, streamCalled("patience of made " + problem.classNames[v]));
    }
    enter(buffer.contents(), since, calendar);
    calendar.voidTickets();
}

inline void Ledger::noteRise(int item) {
    if (std::isfinite(shelves_[item].leak.capacity) && (risen_.empty() || risen_.back() != item))
        risen_.push_back(item);
}

void Ledger::enter(const Amount& amount, double time, Random& draws, Calendar& calendar) {
    Shelf& shelf = shelves_[amount.item];
    if (amount.amount <= 0 || shelf.resource) return;
    noteRise(amount.item);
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
        const double patience = shelf.patience(draws);
        shelf.lots.push({++lots_, acts_, time, part * size, time + patience});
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

int Ledger::takeInputs(int e, double times, const Network& network, Measures& measures) {
    const Network::Work* work = network.workOf(e);
    int ticket = -1;
    if (work && !work->carries.empty()) {
        if (freeTickets_.empty()) {
            freeTickets_.push_back(count(carried_));
            carried_.emplace_back();
        }
        ticket = freeTickets_.back();
        freeTickets_.pop_back();
    }
    for (const Network::Input& input : network.edges[e].inputs) {
        Shelf& shelf = shelves_[input.item];
        if (ticket >= 0 && std::ranges::count(work->carries, input.item, &Amount::item) > 0)
            shelf.lots.take(input.weight * times, shelf.leak.tolerance, false,
                            [&](const Lot& part) { carried_[ticket].push_back({input.item, part}); });
        else if (!shelf.resource)
            take({input.item, input.weight * times}, false, false, now_, measures);
    }
    return ticket;
}

double Ledger::settle(const Calendar::Job& job, const Amount& taken, double back, Measures& measures,
                      Calendar& calendar) {
    double left = taken.amount;
    double found = 0;
    for (auto& [v, lot] : carried_[job.ticket]) {
        if (v != taken.item) continue;
        const double some = std::min(lot.amount, left);
        Lot returned = lot;
        returned.amount = std::min(some, back - found);
        returned.acts = acts_;
        lot.amount -= some;
        left -= some;
        if (some > returned.amount) measures.noteWait(v, lot.since, job.started, some - returned.amount, false);
        if (returned.amount <= 0) continue;
        found += returned.amount;
        shelves_[v].lots.putBack(returned);
        noteRise(v);
        if (shelves_[v].patience) calendar.add({std::max(lot.deadline, job.time), lot.number, v, Event::GivingUp});
    }
    return found;
}

void Ledger::enterEnded(const Calendar::Job& job, std::span<const StepRecord::Ending> endings, const Network& network,
                        Measures& measures, Calendar& calendar) {
    const Network::Work& work = *network.workOf(job.edge);
    for (const StepRecord::Ending& ended : endings) {
        const Network::Work::Ending& ending = work.endings[ended.ending];
        if (job.ticket < 0) {
            for (const auto& [v, amount] : ending.brings)
                enter({v, amount * ended.times}, job.time, shelves_[v].productDraws, calendar);
            continue;
        }
        std::vector<Amount> fresh = ending.brings;
        for (Amount& amount : fresh) amount.amount *= ended.times;
        for (const auto& [v, amount] : work.carries) {
            const auto back = std::ranges::find(ending.givesBack, v, &Amount::item);
            const double found =
                settle(job, {v, amount * ended.times}, back == ending.givesBack.end() ? 0 : back->amount * ended.times,
                       measures, calendar);
            if (found > 0) std::ranges::find(fresh, v, &Amount::item)->amount -= found;
        }
        for (const Amount& amount : fresh)
            if (amount.amount > shelves_[amount.item].leak.tolerance)
                enter(amount, job.time, shelves_[amount.item].productDraws, calendar);
    }
    if (job.ticket < 0) return;
    carried_[job.ticket].clear();
    freeTickets_.push_back(job.ticket);
}

void Ledger::bookInOrder(const StepRecord& record, std::size_t endedBefore, const Network& network, Measures& measures,
                         Calendar& calendar, Durations* durations) {
    auto next = record.ended.begin() + static_cast<std::ptrdiff_t>(endedBefore);
    for (const StepRecord::Matching& started : record.matchings) {
        const auto ticketFor = [&](double times) { return takeInputs(started.edge, times, network, measures); };
        if (!network.workOf(started.edge)) {
            book({&started, 1}, now_, network, measures, calendar);
        } else if (network.lasts(started.edge)) {
            durations->start(started, now_, calendar, ticketFor);
        } else {
            const auto first = next;
            for (double left = started.times; left > 0; ++next) left -= next->times;
            enterEnded({now_, now_, started.times, started.edge, ticketFor(started.times)}, {first, next}, network,
                       measures, calendar);
        }
    }
}

void Ledger::letAct(Policy& policy, const std::span<const Amount>* arrived, double time, RunBuffer& buffer,
                    Measures& measures, Calendar& calendar, Durations* durations) {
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
    ownRecord_.ended.clear();
    const std::size_t endedBefore = record.ended.size();
    buffer.recordTo(&record);
    now_ = time;
    policy.actKnowing(*this, buffer, left_);
    buffer.recordTo(watched);
    if (buffer.network().actsAtOnce) {
        book(record.matchings, time, buffer.network(), measures, calendar);
        if (durations) durations->startAll(buffer.started(), time, calendar);
    } else if (buffer.halted().empty()) {
        bookInOrder(record, endedBefore, buffer.network(), measures, calendar, durations);
    }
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

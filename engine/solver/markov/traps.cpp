#include "engine/solver/markov/traps.h"

#include <queue>

namespace hm {
namespace {

/// A search for a way home goes to the cheapest states first, so a few dozen mostly do.
constexpr int mostStatesSearched = 500;

class TrapFinder {
public:
    TrapFinder(const OptimalTable& table, const Dynamics& dynamics, const Dynamics::Rule& guide,
               const std::vector<int>& home)
        : table_(table), dynamics_(dynamics), guide_(guide), buffer_(dynamics.network),
          leadsHome_(table.states.size()) {
        for (const int state : home) leadsHome_[state] = true;
    }

    /// Whether the guide alone finds a way home from this state, and the table does not. Where neither does, the state
    /// differs from home in something that no policy can change.
    bool isTrap(int state) {
        if (leadsHome_[state]) return false;
        leadsHome_[state] = reachesHome(state, true);
        return !leadsHome_[state] && reachesHome(state, false);
    }

    [[nodiscard]] bool leadsHome(int state) const { return leadsHome_[state]; }

private:
    void act(State& state, bool byTable) {
        int e = byTable ? table_.choiceAt(state) : OptimalTable::unknown;
        for (; e >= 0; e = table_.choiceAt(state)) applyChanges(dynamics_.matchings[e], state);
        if (e == OptimalTable::unknown && dynamics_.takesTime(state)) {
            dynamics_.write(state, buffer_);
            guide_(buffer_, {});
            dynamics_.read(buffer_, state);
        }
        dynamics_.overflow(state);
    }

    bool reachesHome(int start, bool byTable) {
        StateSet met(dynamics_.queues.size());
        std::priority_queue<std::pair<double, int>> open;
        open.emplace(0, met.add(table_.states[start]));
        State next;
        const auto isHome = [&] {
            const int known = table_.states.find(next);
            if (known >= 0 && leadsHome_[known]) return true;
            if (const int before = met.size(); met.add(next) == before) open.emplace(-dynamics_.costOf(next), before);
            return false;
        };
        for (int searched = 0; !open.empty() && searched < mostStatesSearched; ++searched) {
            const State here = met.copyOf(open.top().second);
            open.pop();
            for (int v = 0; v < count(here); ++v) {
                if (here[v] == 0 || dynamics_.queues[v].leavingRate == 0) continue;
                --(next = here)[v];
                if (isHome()) return true;
            }
            bool found = false;
            dynamics_.forEachEvent(here, [&](double, const Dynamics::Batch& batch) {
                if (found) return;
                applyChanges(batch.items, next = here);
                act(next, byTable);
                found = isHome();
            });
            if (found) return true;
        }
        return false;
    }

    const OptimalTable& table_;
    const Dynamics& dynamics_;
    const Dynamics::Rule& guide_;
    SolverBuffer buffer_;
    /// By state of the table.
    std::vector<bool> leadsHome_;
};

} // namespace

void forgetTraps(OptimalTable& table, const Dynamics& dynamics, const Dynamics::Rule& guide,
                 const std::vector<int>& home, const Stop& stop) {
    std::vector<std::pair<double, int>> waiting;
    State state;
    for (int k = 0; k < count(table.choices); ++k) {
        if (table.choices[k] != OptimalTable::wait) continue;
        dynamics.overflow(state = table.states.copyOf(k));
        if (std::ranges::equal(state, table.states[k])) waiting.emplace_back(dynamics.costOf(state), k);
    }
    std::ranges::sort(waiting);
    TrapFinder finder(table, dynamics, guide, home);
    std::vector<bool> trap(table.choices.size());
    int failuresLeft = 2000; // each takes a whole search
    for (const auto& [cost, k] : waiting) {
        throwIfStopped(stop);
        trap[k] = failuresLeft > 0 && finder.isTrap(k);
        failuresLeft -= finder.leadsHome(k) ? 0 : 1;
    }
    if (std::ranges::count(trap, true) == 0) return;
    std::vector<int> choices = table.choices;
    for (int k = 0; k < count(choices); ++k) {
        int e = table.choices[k];
        for (state = table.states.copyOf(k); e >= 0; e = table.choiceAt(state))
            applyChanges(dynamics.matchings[e], state);
        dynamics.overflow(state);
        if (e == OptimalTable::wait && trap[table.states.find(state)]) choices[k] = OptimalTable::unknown;
    }
    table.choices = std::move(choices);
}

} // namespace hm

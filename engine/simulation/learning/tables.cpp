// Approximate policy iteration. Let U be the sum of the prices of all that waits. If the prices are right for the
// present policy, then what is earned plus the change in U has the same mean rate whatever any one queue's length is.
// For each class, that gives one linear equation for each band of lengths: least-squares temporal differences. Each
// round solves them class by class, and moves the prices part of the way there. A class counts only what happens near
// it, since the rest of a large model would add nothing but noise.

#include "engine/base/parallel.h"
#include "engine/policies/price_gains.h"
#include "engine/simulation/learning/training.h"

#include <Eigen/LU>

#include <set>

namespace hm {
namespace {

constexpr int rounds = 20;
constexpr int streams = 4;
/// A band that was seen less often than this mostly takes the price of its neighbours.
constexpr double visitsToStandAlone = 5;
/// Keeps the equations of a class that was hardly seen from having many solutions.
constexpr double visitsToMove = 0.01;

/// The places in a queue at which its bands end. Short queues get a band for each place, and longer ones share.
constexpr std::array bandEnds{1, 2, 3, 4, 5, 6, 8, 11, 15, 20, 28, 40, 56, 80, 112, 160, 224, 320, 448, 640};
constexpr int bands = bandEnds.size();

/// 0 for an empty queue, and from 1 for the bands.
int bandAt(double places) {
    return places < 1e-6 ? 0
                         : 1 + static_cast<int>(std::ranges::lower_bound(bandEnds.begin(), bandEnds.end() - 1,
                                                                         places - 1e-6, std::less<double>()) -
                                                bandEnds.begin());
}

/// A row for each value of `bandAt`. The unknowns are the mean rate, and then the correction to each band's price.
struct Equations {
    Eigen::Matrix<double, bands + 1, bands + 1> left = decltype(left)::Zero();
    Eigen::Matrix<double, bands + 1, 1> right = decltype(right)::Zero();
    int highest = 0;
};

/// The classes that share a hyperedge with one class, and their hyperedges. Both are empty if that is most of the
/// model.
struct Neighbourhood {
    std::vector<int> classes;
    std::vector<int> edges;
};

std::vector<Neighbourhood> neighbourhoodsOf(const Problem& problem) {
    const Columns rows = transposed(problem.columns, problem.classes());
    std::vector<Neighbourhood> all;
    for (int v = 0; v < problem.classes(); ++v) {
        std::set<int> classes{v};
        std::set<int> edges;
        for (const Entry& use : rows[v])
            for (const Entry& arc : problem.columns[use.index]) classes.insert(arc.index);
        for (const int near : classes)
            for (const Entry& use : rows[near]) edges.insert(use.index);
        all.push_back(2 * count(edges) > problem.edges()
                          ? Neighbourhood()
                          : Neighbourhood{{classes.begin(), classes.end()}, {edges.begin(), edges.end()}});
    }
    return all;
}

/// Follows one run, and builds each class's equations.
class Bookkeeper {
public:
    Bookkeeper(const Training& training, const std::vector<Neighbourhood>& near, const Curves& curves,
               const Simulation& run)
        : equations(curves.size()), network_(training.network()), near_(near), curves_(curves), run_(run),
          gains_(network_, curves, training.objective), unit_(network_.inModel(1)), time_(run.time()),
          ofEdges_(network_.edges.size()) {
        for (int v = 0; v < count(curves); ++v) {
            accounts_.push_back({.cost = toDouble(network_.problem.costs[v]),
                                 .penalty = toDouble(network_.problem.penalties[v]),
                                 .level = run.queue(v),
                                 .settledLevel = run.queue(v),
                                 .since = time_});
            all_.cost += accounts_.back().cost * accounts_.back().level;
        }
    }

    void note(const StepRecord& step) {
        const double gap = run_.time() - std::exchange(time_, run_.time());
        all_.balance -= all_.cost * gap;
        for (const auto& [v, amount] : step.arrived) credit(accounts_[v].balance, move(v, amount));
        for (const auto& [e, times] : step.matchings) {
            double gain = gains_.reward(e) * times;
            for (const auto& [v, weight] : network_.edges[e].arcs) gain += move(v, -weight * unit_ * times);
            credit(ofEdges_[e], gain);
        }
        for (const auto& [v, amount] : step.lost) { // one that gave up had gone for half the gap, on average
            const double unheld = network_.problem.patiences[v] ? accounts_[v].cost * gap / 2 : 0;
            credit(accounts_[v].balance, move(v, -amount) + (unheld - accounts_[v].penalty) * amount);
        }
        for (const int v : moved_) settle(v);
        moved_.clear();
    }

    std::vector<Equations> equations;

private:
    struct Account {
        double cost = 0;
        double penalty = 0;
        double level = 0;
        /// What its arrivals, losses and waiting have added, up to `since`.
        double balance = 0;
        // As of the last step that changed its queue.
        double settledLevel = 0;
        double since = 0;
        double balanceNear = 0;
    };

    void credit(double& balance, double amount) {
        balance += amount;
        all_.balance += amount;
    }

    /// Returns the change in U.
    double move(int v, double amount) {
        Account& account = accounts_[v];
        const double before = std::exchange(account.level, account.level + amount);
        all_.cost += account.cost * amount;
        moved_.push_back(v);
        return gains_.worth(v, account.level / unit_) - gains_.worth(v, before / unit_);
    }

    [[nodiscard]] double balanceNear(int v) const {
        if (near_[v].classes.empty()) return all_.balance;
        double total = 0;
        for (const int u : near_[v].classes)
            total +=
                accounts_[u].balance - accounts_[u].cost * accounts_[u].settledLevel * (time_ - accounts_[u].since);
        for (const int e : near_[v].edges) total += ofEdges_[e];
        return total;
    }

    /// Closes the stretch for which the queue had its last length.
    void settle(int v) {
        Account& account = accounts_[v];
        const double step = curves_[v].step;
        const double from = account.settledLevel / step;
        const double to = account.level / step;
        if (std::abs(to - from) < 1e-9) return;
        Equations& own = equations[v];
        const int row = bandAt(from);
        const double balance = balanceNear(v);
        own.right[row] += balance - std::exchange(account.balanceNear, balance);
        own.left(row, 0) += time_ - account.since;
        own.highest = std::max(own.highest, bandAt(to));
        for (int band = std::max(1, std::min(row, bandAt(to))); band <= std::max(row, bandAt(to)); ++band) {
            const double low = band == 1 ? 0 : bandEnds[band - 2];
            const double high = band == bands ? countCap : bandEnds[band - 1];
            own.left(row, band) -= std::clamp(to, low, high) - std::clamp(from, low, high);
        }
        account.balance -= account.cost * account.settledLevel * (time_ - account.since);
        account.settledLevel = account.level;
        account.since = time_;
    }

    const Network& network_;
    const std::vector<Neighbourhood>& near_;
    const Curves& curves_;
    const Simulation& run_;
    PriceGains gains_;
    double unit_;
    double time_;
    std::vector<Account> accounts_;
    /// Of the whole model: its holding cost for a unit of time, and its balance.
    Account all_;
    std::vector<double> ofEdges_;
    std::vector<int> moved_;
};

/// Moves the table a share of the way to the solution.
void correct(PriceCurve& curve, const Equations& equations, double share) {
    const int top = equations.highest;
    if (top == 0) return;
    const int places = std::max(count(curve.table), bandEnds[top - 1]);
    curve.table.resize(places, curve.table.empty() ? 0 : curve.table.back());
    // The mean rate comes from the whole run. The row of the empty queue then adds nothing, and may never be seen.
    const double rate = equations.right.sum() / equations.left.col(0).sum();
    Eigen::MatrixXd left = equations.left.block(1, 1, top, top);
    Eigen::VectorXd right = equations.right.segment(1, top) - rate * equations.left.block(1, 0, top, 1);
    const auto priceOf = [&](int k) { return curve.table[bandEnds[k] - 1] * curve.step; };
    for (int k = 0; k < top; ++k) {
        left(k, k) += visitsToMove;
        for (const int next : {k - 1, k + 1}) {
            if (next < 0 || next == top) continue;
            left(k, k) += visitsToStandAlone;
            left(k, next) -= visitsToStandAlone;
            right[k] += visitsToStandAlone * (priceOf(next) - priceOf(k));
        }
    }
    const Eigen::VectorXd change = left.fullPivLu().solve(right);
    if (!change.allFinite()) return;
    for (int place = 0; place < places; ++place)
        curve.table[place] += share * change[std::min(top, bandAt(place + 1)) - 1] / curve.step;
}

} // namespace

std::vector<Curves> fitTables(const Training& training, const Curves& start) {
    const Problem& problem = training.problem();
    const std::vector<Neighbourhood> near = neighbourhoodsOf(problem);
    Curves curves = start;
    for (int v = 0; v < problem.classes(); ++v) { // a place for each item, unless a matching takes a great many
        const double grain = training.network().inModel(training.network().items[v].grain);
        curves[v].step = grain > 0 && training.lots[v] <= 8 * grain ? grain : training.lots[v] / 4;
    }
    std::vector<Simulation> runs;
    while (count(runs) < streams) runs.push_back(training.freshRun(1 + count(runs)));
    const std::int64_t steps = training.scaled(std::clamp(400.0 * problem.classes(), 10000.0, 120000.0));
    std::vector<Curves> stages;
    for (int round = 0; round < rounds; ++round) {
        training.report(1.0 * round / rounds);
        std::vector<std::vector<Equations>> found(streams);
        inParallel(streams, [&](int k) {
            training.usePrices(runs[k], curves);
            Bookkeeper books(training, near, curves, runs[k]);
            advanceOrStop(runs[k], steps, training.stop, [&books](const StepRecord& step) { books.note(step); });
            found[k] = std::move(books.equations);
        });
        for (int v = 0; v < problem.classes(); ++v) {
            Equations all;
            for (const std::vector<Equations>& some : found) {
                all.left += some[v].left;
                all.right += some[v].right;
                all.highest = std::max(all.highest, some[v].highest);
            }
            // Smaller and smaller steps at the end average the noise away.
            correct(curves[v], all, 1.0 / std::max(2, round - rounds / 2 + 2));
        }
        if (round == 1 || round == rounds / 3 || round == rounds - 1) stages.push_back(curves);
    }
    return stages;
}

} // namespace hm

#include "engine/experiments/replication_pool.h"

#include <thread>

namespace hm {
namespace {

/// For all the cells of a study that are solved in place of being run.
constexpr int statesForAStudy = 400000;

/// Before any has been timed.
bool likelyToBeSlow(const PolicyChoice& policy) {
    return std::ranges::count(Strings{"projection", "optimal", "prices", "match-run", "randomised"}, policy.name) > 0;
}

} // namespace

ReplicationPool::ReplicationPool(const Experiment& experiment, std::vector<Cell> given, int twins, Keep keep)
    : cells(std::move(given)), experiment_(experiment), keep_(keep),
      threads_(std::max(1, experiment.threads > 0 ? experiment.threads
                                                  : static_cast<int>(std::thread::hardware_concurrency()))),
      pacer_(experiment, threads_, twins) {
    for (Cell& cell : cells) cell.attempt = std::make_unique<Cell::Attempt>(experiment.replications);
}

void ReplicationPool::prepare(Cell& cell, const Stop& stop) const {
    Cell::Attempt& attempt = *cell.attempt;
    std::call_once(attempt.prepared, [&] {
        try {
            const Facts facts = experiment_.precision ? cell.facts() : std::exchange(cell.facts, {})();
            cell.settings.setReview(cell.review, facts.problem());
            if (!cell.performance) {
                cell.verdict = nameOf(facts.verdict(stop).stability);
                if (const auto& losses = facts.losses(stop)) cell.withLosses = losses->answer;
            }
            if (experiment_.exactWhereCheap && !cell.performance && !cell.settings.replay) {
                Budget budget = Budget::cheap();
                budget.states = std::clamp(statesForAStudy / count(cells), 1000, budget.states);
                if (const Stationary found = solveIfCheap(facts, cell.settings, stop, budget); found.exact())
                    attempt.solved = performanceOf(facts.problem(), *found.exact(), cell.settings);
            }
            const Stopwatch starting;
            if (!attempt.solved) attempt.prototype.emplace(facts, cell.settings, stop);
            // Prices are learnt only for the first attempt.
            attempt.secondsToStart = cell.performance || cell.settings.policy != "prices" ? starting.seconds() : 0;
        } catch (const InputError& error) {
            cell.refusal = error.what();
        } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): the caller sees the stop
        }
    });
}

void ReplicationPool::run(const Stop& stop, const std::function<void(double)>& report) {
    report_ = report;
    while (!stop.stop_requested()) {
        if (experiment_.secondsAllowed) pacer_.planRound(cells);
        pending_.clear();
        for (Cell& cell : cells) {
            if (!experiment_.secondsAllowed) cell.lengthen(cell.lengtheningWanted(experiment_));
            if (cell.attempt) pending_.push_back(&cell);
        }
        if (pending_.empty()) return;
        if (experiment_.secondsAllowed)
            std::ranges::stable_sort(pending_, {}, [](const Cell* cell) {
                return std::pair(cell->secondsRunning, likelyToBeSlow(cell->settings.policy));
            });
        runAttempts(stop);
    }
}

void ReplicationPool::runAttempts(const Stop& stop) {
    next_ = done_ = 0;
    partial_.assign(std::min(threads_, runs()), 0);
    const std::stop_callback forward(stop, [&] { abandon_.request_stop(); });
    {
        std::vector<std::jthread> workers;
        workers.reserve(partial_.size());
        for (double& partial : partial_) workers.emplace_back([&] { work(partial); });
    }
    if (fault_) std::rethrow_exception(fault_);
}

void ReplicationPool::work(double& partial) {
    try {
        // The threads start on different cells, so that none waits while another prepares.
        const int inABlock = threads_ * experiment_.replications;
        for (int run = next_++; run < runs(); run = next_++) {
            const int first = run / inABlock * threads_;
            const int width = std::min(threads_, count(pending_) - first);
            replicate(*pending_[first + run % inABlock % width], run % inABlock / width, partial);
        }
    } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): what is finished is kept
    } catch (...) {
        const std::scoped_lock lock(mutex_);
        fault_ = std::current_exception();
        abandon_.request_stop();
    }
}

void ReplicationPool::publish() {
    const double start = clock_.seconds();
    if (start < nextReport_) return;
    const double share = (done_ + totalOf(partial_)) / runs();
    report_(experiment_.secondsAllowed ? pacer_.shareDone(share) : share);
    // A large study's results are slow to gather, and that must stay a small part of the work.
    nextReport_ = start + std::max(0.1, 40 * (clock_.seconds() - start));
}

void ReplicationPool::replicate(Cell& cell, int replication, double& partial) {
    const Stop stop = abandon_.get_token();
    prepare(cell, stop);
    throwIfStopped(stop);
    const Stopwatch running;
    RunResult result;
    Regrets regrets;
    Cell::Attempt& attempt = *cell.attempt;
    if (attempt.prototype) {
        Simulation simulation = *attempt.prototype;
        simulation.reseed(cell.settings.seed + static_cast<std::uint64_t>(replication));
        const auto progress = [&](double share) {
            const std::scoped_lock lock(mutex_);
            partial = share;
            publish();
        };
        if (keep_ == Keep::History) attempt.only = watchRun(simulation, stop, progress);
        simulation.finish(stop, progress);
        if (keep_ == Keep::Measures) attempt.only = simulation.view({});
        result = simulation.result();
        regrets = regretsOf(simulation.network().problem, result, stop);
    }
    const double seconds = running.seconds();
    const std::scoped_lock lock(mutex_);
    attempt.runs[replication] = Replication(result, regrets);
    attempt.regrets = regrets;
    attempt.secondsRunning += seconds;
    if (++attempt.finished == experiment_.replications) cell.endAttempt(experiment_);
    ++done_;
    partial = 0;
    publish();
}

} // namespace hm

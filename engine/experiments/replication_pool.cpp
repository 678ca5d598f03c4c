#include "engine/experiments/replication_pool.h"

#include "engine/base/parallel.h"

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
    : cells(std::move(given)), experiment_(experiment), keep_(keep), threads_(threadsFor(experiment.threads)),
      hasTwins_(twins > 1), pacer_(experiment, threads_, twins) {
    for (Cell& cell : cells) cell.attempt = std::make_unique<Cell::Attempt>();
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
            attempt.runs = {facts.problem(), cell.settings.brief.objective, experiment_.finite, hasTwins_};
            if (experiment_.exactWhereCheap && !cell.performance && !cell.settings.replay) {
                Budget budget = Budget::cheap();
                budget.states = std::clamp(statesForAStudy / count(cells), 1000, budget.states);
                if (const Stationary found = solveIfCheap(facts, cell.settings, stop, budget); found.exact())
                    attempt.solved = performanceOf(facts.problem(), *found.exact(), cell.settings, attempt.runs,
                                                   experiment_.replications);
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
    for (Cell& cell : cells) // the runs to a horizon that are finished make an answer, however few
        if (experiment_.finite && cell.attempt && cell.attempt->runs.size() > 0) cell.endAttempt(experiment_);
}

void ReplicationPool::runAttempts(const Stop& stop) {
    done_ = 0;
    partial_.assign(std::min(threads_, runs()), 0);
    const std::stop_callback forward(stop, [&] { abandon_.request_stop(); });
    // The threads start on different cells, so that none waits while another prepares.
    const int inABlock = threads_ * experiment_.replications;
    const auto work = [&](int run, int thread) {
        const int first = run / inABlock * threads_;
        const int width = std::min(threads_, count(pending_) - first);
        try {
            if (!abandon_.stop_requested())
                replicate(*pending_[first + run % inABlock % width], run % inABlock / width, partial_[thread]);
        } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): what is finished is kept
        } catch (...) {
            abandon_.request_stop();
            throw;
        }
    };
    inParallel(runs(), work, threads_);
}

Replications::Sample ReplicationPool::runToHorizon(Simulation& simulation, const Replications& runs,
                                                   const FiniteHorizon& horizon) const {
    const Stop stop = abandon_.get_token();
    const Problem& problem = simulation.network().problem;
    std::vector<std::vector<double>> earlier;
    Replications::Sample sample;
    simulation.finishInStages(horizon.points, stop, [&](const RunResult& soFar) {
        if (count(earlier) + 1 == horizon.points)
            sample = runs.sampleOf(soFar, regretsOf(problem, soFar, stop));
        else
            earlier.push_back(
                runs.curvedValuesOf(soFar, runs.regretsHaveCurves() ? regretsOf(problem, soFar, stop) : Regrets()));
    });
    sample.earlier = std::move(earlier);
    sample.run = {.steps = simulation.steps(),
                  .stopped = simulation.stopped(),
                  .caveat = simulation.caveat(),
                  .prices = simulation.policy().prices()};
    return sample;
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
    Replications::Sample sample;
    Cell::Attempt& attempt = *cell.attempt;
    if (attempt.prototype) {
        Simulation simulation = *attempt.prototype;
        simulation.reseed(cell.settings.seed + static_cast<std::uint64_t>(replication));
        const auto progress = [&](double share) {
            const std::scoped_lock lock(mutex_);
            partial = share;
            publish();
        };
        if (experiment_.finite) {
            sample = runToHorizon(simulation, attempt.runs, *experiment_.finite);
        } else {
            if (keep_ == Keep::History) attempt.only = watchRun(simulation, stop, progress);
            simulation.finish(stop, progress);
            if (keep_ == Keep::Measures) attempt.only = simulation.view({});
            const RunResult result = simulation.result();
            const Regrets regrets = regretsOf(simulation.network().problem, result, stop);
            if (attempt.only) attempt.regrets = regrets;
            sample = attempt.runs.sampleOf(result, regrets);
        }
    }
    const double seconds = running.seconds();
    const std::scoped_lock lock(mutex_);
    if (attempt.prototype)
        attempt.waiting[replication] = std::move(sample);
    else
        ++done_;
    // A run counts as done only once a stop would keep it.
    for (; const auto next = attempt.waiting.extract(attempt.runs.size()); ++done_) attempt.runs.add(next.mapped());
    attempt.secondsRunning += seconds;
    if (++attempt.finished == experiment_.replications) cell.endAttempt(experiment_);
    partial = 0;
    publish();
}

} // namespace hm

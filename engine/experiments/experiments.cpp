#include "engine/experiments/experiments.h"

#include "engine/policies/registry.h"
#include "engine/simulation/simulation.h"

#include <mutex>
#include <thread>

namespace hm {
namespace {

constexpr int mostRuns = 1000000;

/// The replications of one policy on one problem.
struct Cell {
    std::function<Problem()> problem;
    RunSettings settings;
    int lengthened = 1;
    std::string verdict;
    std::string refusal;
    /// Of the last attempt that was completed.
    std::optional<Outcome> outcome;
    std::vector<Replication> runs;

    /// One go at all the replications, at the present length.
    struct Attempt {
        explicit Attempt(int replications) : runs(replications) {}
        std::once_flag prepared;
        std::optional<Simulation> prototype;
        std::vector<Replication> runs;
        int finished = 0;
    };
    std::unique_ptr<Attempt> attempt;

    void endAttempt(const std::optional<double>& precision) {
        runs = std::move(attempt->runs);
        Outcome found =
            attempt->prototype ? outcomeOf(attempt->prototype->network().problem, runs) : Outcome{.stopped = refusal};
        found.policy = settings.policy;
        found.lengthened = lengthened;
        if (precision && refusal.empty())
            found.imprecision = precisionMissed(*precision, found.meanTotalQueue, found.settling);
        outcome = std::move(found);
        attempt.reset();
    }

    /// Sets up a longer attempt, if that is needed and may help.
    void lengthenFor(double precision) {
        if (!outcome || outcome->imprecision.empty()) return;
        const int times = lengtheningFor(precision, outcome->meanTotalQueue, outcome->settling, lengthened);
        if (times == 1) return;
        lengthened *= times;
        settings.lengthen(times);
        attempt = std::make_unique<Attempt>(count(runs));
    }
};

class ReplicationPool {
public:
    ReplicationPool(const Experiment& experiment, int problems, const std::function<Problem(int)>& problemAt)
        : experiment_(experiment) {
        if (experiment.policies.empty()) throw InputError("choose at least one policy");
        if (experiment.replications < 1) throw InputError("there must be at least one replication");
        if (1.0 * problems * count(experiment.policies) * experiment.replications > mostRuns)
            throw InputError("that is more than a million runs, which is the limit");
        if (experiment.precision && experiment.replications < 2)
            throw InputError("a precision needs an interval, and so at least two replications");
        cells = std::vector<Cell>(problems * experiment.policies.size());
        for (int c = 0; c < count(cells); ++c) {
            cells[c].problem = [=, index = c / count(experiment.policies)] { return problemAt(index); };
            cells[c].settings = settingsFor(experiment, experiment.policies[c % experiment.policies.size()]);
            cells[c].attempt = std::make_unique<Cell::Attempt>(experiment.replications);
        }
    }

    /// Done once for a cell, since a policy may need a long analysis before it starts.
    void prepare(Cell& cell, const Stop& stop) const {
        std::call_once(cell.attempt->prepared, [&] {
            try {
                const Problem problem = cell.problem();
                cell.settings.setReview(experiment_.review, problem);
                cell.verdict = nameOf(decide(problem, stop).stability);
                cell.attempt->prototype.emplace(problem, cell.settings, stop);
            } catch (const InputError& error) {
                cell.refusal = error.what();
            } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): the caller sees the stop
            }
        });
    }

    /// `report` is called under a lock, with the share done of the present attempt.
    void run(const Stop& stop, const std::function<void(double)>& report) {
        while (!stop.stop_requested()) {
            pending_.clear();
            for (Cell& cell : cells) {
                if (experiment_.precision) cell.lengthenFor(*experiment_.precision);
                if (cell.attempt) pending_.push_back(&cell);
            }
            if (pending_.empty()) return;
            runAttempts(stop, report);
        }
    }

    std::vector<Cell> cells;

private:
    [[nodiscard]] int runs() const { return count(pending_) * experiment_.replications; }

    void runAttempts(const Stop& stop, const std::function<void(double)>& report) {
        next_ = done_ = 0;
        const int wanted =
            experiment_.threads > 0 ? experiment_.threads : static_cast<int>(std::thread::hardware_concurrency());
        partial_.assign(std::clamp(wanted, 1, std::max(1, runs())), 0);
        const std::stop_callback forward(stop, [&] { abandon_.request_stop(); });
        {
            std::vector<std::jthread> workers;
            workers.reserve(partial_.size());
            for (double& partial : partial_) workers.emplace_back([&] { work(partial, report); });
        }
        if (fault_) std::rethrow_exception(fault_);
    }

    void work(double& partial, const std::function<void(double)>& report) {
        try {
            for (int run = next_++; run < runs(); run = next_++)
                replicate(*pending_[run / experiment_.replications], run % experiment_.replications, partial, report);
        } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): what is finished is kept
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            fault_ = std::current_exception();
            abandon_.request_stop();
        }
    }

    void replicate(Cell& cell, int replication, double& partial, const std::function<void(double)>& report) {
        const auto publish = [&](double share) {
            partial = share;
            const auto now = std::chrono::steady_clock::now();
            if (now - lastReport_ < std::chrono::milliseconds(100)) return;
            lastReport_ = now;
            double done = done_;
            for (const double part : partial_) done += part;
            report(done / runs());
        };
        prepare(cell, abandon_.get_token());
        throwIfStopped(abandon_.get_token());
        RunResult result;
        Cell::Attempt& attempt = *cell.attempt;
        if (attempt.prototype) {
            Simulation simulation = *attempt.prototype;
            simulation.reseed(cell.settings.seed + static_cast<std::uint64_t>(replication));
            simulation.finish(abandon_.get_token(), [&](double share) {
                const std::scoped_lock lock(mutex_);
                publish(share);
            });
            result = simulation.result();
        }
        const std::scoped_lock lock(mutex_);
        attempt.runs[replication] = Replication(result);
        if (++attempt.finished == experiment_.replications) cell.endAttempt(experiment_.precision);
        ++done_;
        publish(0);
    }

    const Experiment& experiment_;
    std::vector<Cell*> pending_;
    std::stop_source abandon_;
    std::atomic<int> next_ = 0;
    std::mutex mutex_;
    int done_ = 0;
    std::vector<double> partial_;
    std::chrono::steady_clock::time_point lastReport_;
    std::exception_ptr fault_;
};

/// Null if no policy has the option.
const PolicyInfo* ownerOf(const Experiment& experiment, const std::string& option) {
    Strings names = experiment.policies;
    names.insert(names.begin(), experiment.run.policy);
    for (const std::string& name : names)
        if (const PolicyInfo* info = findByName(policies(), name); info && findByName(info->options, option))
            return info;
    return nullptr;
}

std::vector<Outcome> rankedCells(const std::vector<Cell>& cells) {
    std::vector<std::pair<Outcome, const std::vector<Replication>*>> entries;
    for (const Cell& cell : cells)
        if (cell.outcome) entries.emplace_back(*cell.outcome, &cell.runs);
    return ranked(std::move(entries));
}

} // namespace

Rational Sweep::valueAt(int point) const {
    return stretch.from + (stretch.to - stretch.from) * (point - 1) / std::max(1, points - 1);
}

SolvableStretches boundariesOf(const Model& model, const Sweep& sweep, const Stop& stop) {
    Vector values;
    for (int point = 1; point <= std::min(sweep.points, mostRuns); ++point) values.push_back(sweep.valueAt(point));
    return solvableStretches(model, sweep.factor, sweep.stretch, values, stop);
}

RunSettings settingsFor(const Experiment& experiment, const std::string& policy) {
    RunSettings settings = experiment.run;
    settings.policy = policyNamed(policy).name;
    std::erase_if(settings.options, [&](const auto& option) {
        const OptionKey key(option.first);
        if (!key.policy.empty()) return key.policy != policy && std::ranges::count(experiment.policies, key.policy) > 0;
        const PolicyInfo* owner = ownerOf(experiment, key.name);
        return owner && !meanTheSame(owner->options, policyNamed(policy).options, key.name);
    });
    return settings;
}

void takeExpressions(Experiment& experiment, const RunChoice& choice, const Problem& problem) {
    if (problem.continuous) experiment.review = choice.review;
    experiment.run.options = choice.options;
    std::erase_if(experiment.run.options, [&](const auto& option) {
        const OptionKey key(option.first);
        return key.policy.empty() ? !ownerOf(experiment, key.name)
                                  : std::ranges::count(experiment.policies, key.policy) == 0;
    });
}

Strings optionsWithheld(const Experiment& experiment) {
    Strings sentences;
    for (const std::string& policy : experiment.policies)
        for (const auto& [name, value] : experiment.run.options)
            if (findByName(policyNamed(policy).options, name) &&
                !settingsFor(experiment, policy).options.contains(name) &&
                !experiment.run.options.contains(format("{}.{}", policy, name)))
                sentences.push_back(format("Option {0} is taken as {1}'s. It means something else to {2}, which can be "
                                           "given {2}.{0}.",
                                           name, ownerOf(experiment, name)->name, policy));
    return sentences;
}

std::vector<Outcome> comparePolicies(const Problem& problem, const Experiment& experiment, const Stop& stop,
                                     const Progress<Outcome>& progress) {
    ReplicationPool pool(experiment, 1, [&](int) { return problem; });
    for (Cell& cell : pool.cells) {
        pool.prepare(cell, stop);
        if (!cell.refusal.empty()) throw InputError(cell.refusal);
    }
    pool.run(stop, [&](double share) {
        if (progress) progress(share, rankedCells(pool.cells));
    });
    return rankedCells(pool.cells);
}

std::vector<SweepRow> runSweep(const Model& model, const Sweep& sweep, const Experiment& experiment, const Stop& stop,
                               const Progress<SweepRow>& progress) {
    if (sweep.points < 1 || sweep.points > mostRuns) throw InputError("a sweep needs between one and a million points");
    if (sweep.shard < 1 || sweep.shard > sweep.shards)
        throw InputError(format("the shard must be between 1 and {}", sweep.shards));
    const auto pointOf = [&](int index) { return sweep.shard + index * sweep.shards; };
    for (const int point : {1, sweep.points})
        std::ignore = sweep.factor.problemAt(model, sweep.valueAt(point)); // both ends must be valid
    ReplicationPool pool(experiment, (sweep.points - sweep.shard + sweep.shards) / sweep.shards,
                         [&](int index) { return sweep.factor.problemAt(model, sweep.valueAt(pointOf(index))); });
    const auto rows = [&] {
        std::vector<SweepRow> finished;
        for (int c = 0; c < count(pool.cells); ++c) {
            const int point = pointOf(c / count(experiment.policies));
            if (pool.cells[c].outcome)
                finished.push_back({point, sweep.valueAt(point), pool.cells[c].verdict, *pool.cells[c].outcome});
        }
        return finished;
    };
    pool.run(stop, [&](double share) {
        if (progress) progress(share, rows());
    });
    // A policy that runs at no point at all was given wrong settings. A shard may hold just the unlucky points.
    if (sweep.shards == 1 && std::ranges::all_of(pool.cells, [](const Cell& cell) { return !cell.refusal.empty(); }))
        throw InputError(pool.cells[0].refusal);
    return rows();
}

} // namespace hm

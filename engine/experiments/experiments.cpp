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
    std::once_flag prepared;
    std::optional<Simulation> prototype;
    std::string verdict;
    std::string refusal;
    std::vector<double> queues;
    std::vector<double> rewards;
    Strings stops;
    int unsettled = 0;
    int finished = 0;

    [[nodiscard]] bool complete() const { return finished == count(queues); }
    [[nodiscard]] Outcome outcome() const {
        if (!refusal.empty()) return {.policy = settings.policy, .note = refusal};
        const auto early = std::ranges::find_if(stops, [](const std::string& why) { return !why.empty(); });
        return {settings.policy,
                count(queues),
                estimateMean(queues),
                estimateMean(rewards),
                early == stops.end() ? "" : *early,
                {},
                2 * unsettled <= count(queues)};
    }
};

class Runner {
public:
    Runner(const Experiment& experiment, int problems, const std::function<Problem(int)>& problemAt)
        : experiment_(experiment) {
        if (experiment.policies.empty()) throw InputError("choose at least one policy");
        if (experiment.replications < 1) throw InputError("there must be at least one replication");
        if (1.0 * problems * count(experiment.policies) * experiment.replications > mostRuns)
            throw InputError("that is more than a million runs, which is the limit");
        cells = std::vector<Cell>(problems * experiment.policies.size());
        for (int c = 0; c < count(cells); ++c) {
            cells[c].problem = [=, index = c / count(experiment.policies)] { return problemAt(index); };
            cells[c].settings = settingsFor(experiment, experiment.policies[c % experiment.policies.size()]);
            cells[c].queues = cells[c].rewards = std::vector<double>(experiment.replications);
            cells[c].stops.resize(experiment.replications);
        }
    }

    /// Done once for a cell, since a policy may need a long analysis before it starts.
    static void prepare(Cell& cell, const Stop& stop) {
        std::call_once(cell.prepared, [&] {
            try {
                const Problem problem = cell.problem();
                cell.verdict = nameOf(decide(problem, stop).stability);
                cell.prototype.emplace(problem, cell.settings, stop);
            } catch (const InputError& error) {
                cell.refusal = error.what();
            } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): the caller sees the stop
            }
        });
    }

    /// `report` is called under a lock, with the share done.
    void run(const Stop& stop, const std::function<void(double)>& report) {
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

    std::vector<Cell> cells;

private:
    [[nodiscard]] int runs() const { return count(cells) * experiment_.replications; }

    void work(double& partial, const std::function<void(double)>& report) {
        try {
            for (int run = next_++; run < runs(); run = next_++)
                replicate(cells[run / experiment_.replications], run % experiment_.replications, partial, report);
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
        if (cell.prototype) {
            Simulation simulation = *cell.prototype;
            simulation.reseed(cell.settings.seed + static_cast<std::uint64_t>(replication));
            simulation.finish(abandon_.get_token(), [&](double share) {
                const std::scoped_lock lock(mutex_);
                publish(share);
            });
            result = simulation.result();
        }
        const std::scoped_lock lock(mutex_);
        cell.queues[replication] = result.meanTotalQueue.mean;
        cell.rewards[replication] = result.measuredTime > 0 ? result.reward / result.measuredTime : 0;
        cell.stops[replication] = result.stopped;
        cell.unsettled += result.settled ? 0 : 1;
        ++cell.finished;
        ++done_;
        if (cell.complete()) cell.prototype.reset();
        publish(0);
    }

    const Experiment& experiment_;
    std::stop_source abandon_;
    std::atomic<int> next_ = 0;
    std::mutex mutex_;
    int done_ = 0;
    std::vector<double> partial_;
    std::chrono::steady_clock::time_point lastReport_;
    std::exception_ptr fault_;
};

std::vector<Outcome> ranked(const std::vector<Cell>& cells) {
    std::vector<const Cell*> order;
    for (const Cell& cell : cells)
        if (cell.complete()) order.push_back(&cell);
    // A run that stopped early had less time for its queues to grow, so it ranks last.
    std::ranges::stable_sort(order, {}, [](const Cell* cell) {
        const Outcome outcome = cell->outcome();
        return std::pair(!outcome.note.empty(), outcome.meanTotalQueue.mean);
    });
    std::vector<Outcome> outcomes;
    for (const Cell* cell : order) {
        std::vector<double> differences = cell->queues;
        for (int r = 0; r < count(differences); ++r) differences[r] -= order[0]->queues[r];
        outcomes.push_back(cell->outcome());
        outcomes.back().excess = estimateMean(differences);
    }
    return outcomes;
}

} // namespace

bool anyHasOption(const Strings& policies, const std::string& option) {
    return std::ranges::any_of(
        policies, [&](const std::string& policy) { return findByName(policyNamed(policy).options, option); });
}

RunSettings settingsFor(const Experiment& experiment, const std::string& policy) {
    RunSettings settings = experiment.run;
    settings.policy = policyNamed(policy).name;
    std::erase_if(settings.options, [&](const auto& option) {
        return !anyHasOption({policy}, option.first) && anyHasOption(experiment.policies, option.first);
    });
    return settings;
}

std::vector<Outcome> comparePolicies(const Problem& problem, const Experiment& experiment, const Stop& stop,
                                     const Progress<Outcome>& progress) {
    Runner runner(experiment, 1, [&](int) { return problem; });
    for (Cell& cell : runner.cells) {
        Runner::prepare(cell, stop);
        if (!cell.refusal.empty()) throw InputError(cell.refusal);
    }
    runner.run(stop, [&](double share) {
        if (progress) progress(share, ranked(runner.cells));
    });
    return ranked(runner.cells);
}

std::vector<SweepRow> runSweep(const Model& model, const Sweep& sweep, const Experiment& experiment, const Stop& stop,
                               const Progress<SweepRow>& progress) {
    if (sweep.points < 1 || sweep.points > mostRuns) throw InputError("a sweep needs between one and a million points");
    if (sweep.shard < 1 || sweep.shard > sweep.shards)
        throw InputError(format("the shard must be between 1 and {}", sweep.shards));
    const auto pointOf = [&](int index) { return sweep.shard + index * sweep.shards; };
    const auto valueOf = [&](int point) -> Rational {
        return sweep.stretch.from +
               (sweep.stretch.to - sweep.stretch.from) * (point - 1) / std::max(1, sweep.points - 1);
    };
    for (const int point : {1, sweep.points})
        std::ignore = sweep.knob.problemAt(model, valueOf(point)); // both ends must be valid
    Runner runner(experiment, (sweep.points - sweep.shard + sweep.shards) / sweep.shards,
                  [&](int index) { return sweep.knob.problemAt(model, valueOf(pointOf(index))); });
    const auto rows = [&] {
        std::vector<SweepRow> finished;
        for (int c = 0; c < count(runner.cells); ++c) {
            const int point = pointOf(c / count(experiment.policies));
            if (runner.cells[c].complete())
                finished.push_back({point, valueOf(point), runner.cells[c].verdict, runner.cells[c].outcome()});
        }
        return finished;
    };
    runner.run(stop, [&](double share) {
        if (progress) progress(share, rows());
    });
    // A policy that runs at no point at all was given wrong settings. A shard may hold just the unlucky points.
    if (sweep.shards == 1 && std::ranges::all_of(runner.cells, [](const Cell& cell) { return !cell.refusal.empty(); }))
        throw InputError(runner.cells[0].refusal);
    return rows();
}

Section comparisonSection(const std::vector<Outcome>& outcomes, bool withRewards) {
    Table table{{"", "policy", "mean total queue", "above the best"}};
    if (withRewards) table[0].emplace_back("reward rate");
    for (const Outcome& outcome : outcomes) {
        table.push_back({std::to_string(table.size()), outcome.policy, estimateText(outcome.meanTotalQueue),
                         table.size() == 1 ? "" : estimateText(outcome.excess)});
        if (withRewards) table.back().push_back(estimateText(outcome.rewardRate));
    }
    Section section{"Policies on the same arrivals, with 95 % confidence intervals", {std::move(table)}};
    for (const Outcome& outcome : outcomes)
        if (!outcome.note.empty() || !outcome.settled)
            section.say(format("{}: {}", outcome.policy,
                               outcome.note.empty()
                                   ? "the queues did not settle. It may be unstable here, or need a longer run."
                                   : outcome.note));
    return section;
}

Section sweepSection(const std::string& knobLabel, const std::vector<SweepRow>& rows,
                     const SolvableStretches& solvable) {
    Table table{{knobLabel, "verdict", "policy", "mean total queue", ""}};
    for (const auto& [point, value, verdict, outcome] : rows)
        table.push_back({rounded(toDouble(value)), verdict, outcome.policy,
                         outcome.replications > 0 ? estimateText(outcome.meanTotalQueue) : "", outcome.note});
    Section section{"Sweep, with 95 % confidence intervals", {std::move(table)}};
    for (const Rational& boundary : solvable.boundaries)
        section.say(format("The stability boundary is at {}.", solvable.text(boundary)));
    return section;
}

} // namespace hm

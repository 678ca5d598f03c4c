// Runs to a finite horizon. Each replication runs every policy and scenario on one seed, and is then added to running
// means and forgotten. They are added in the order of their seeds, so the numbers do not depend on the threads.

#include "engine/experiments/experiments.h"
#include "engine/experiments/horizon_measures.h"
#include "engine/experiments/pacer.h"

#include <condition_variable>
#include <future>
#include <thread>

namespace hm {
namespace {

/// By which policies are ranked, in the order of Criterion.
const Strings& rankingKeys() {
    static const Strings keys{"mean_total_queue", "total_cost", "loss_rate", "value_rate"};
    return keys;
}

/// The policies and scenarios at one point of a sweep.
class HorizonPoint {
public:
    using Samples = std::vector<HorizonMeasures::Sample>;

    HorizonPoint(const Study& study, int point, const Stop& stop)
        : study_(study), point_(point), policies_(count(study.runs.policies)) {
        const Sweep sweep = study.sweep.value_or(Sweep());
        values_ = sweep.valuesAt(point);
        const Experiment there = experimentAt(sweep, study.runs, values_);
        const bool modelVaries = std::ranges::count(sweep.axes, Axis::Kind::OfModel, &Axis::kind) > 0;
        for (const Variant& variant : study.variants()) {
            std::optional<Facts> facts;
            for (const PolicyChoice& policy : there.policies) {
                Contender& contender = contenders_.emplace_back(Contender{policy.name});
                try {
                    if (!facts) facts = modelVaries ? Facts(sweep.problemAt(*variant.model, values_)) : variant.facts;
                    contender.verdict = nameOf(facts->verdict(stop).stability);
                    if (const auto& losses = facts->losses(stop)) contender.withLosses = losses->answer;
                    RunSettings settings = settingsIn(study, variant, there, policy);
                    settings.setReview(reviewIn(study, variant, there), facts->problem());
                    contender.measures.emplace(Simulation(*facts, settings, stop), *study.runs.finite);
                    contender.changes.resize(variant.name.empty() ? 0 : contender.measures->keys().size());
                } catch (const InputError& error) {
                    contender.refusal =
                        variant.name.empty() ? error.what() : format("in {}, {}", variant.name, error.what());
                    if (!study.sweep) throw InputError(contender.refusal);
                }
            }
        }
        gaps_.resize(study.sweep ? 0 : rankingKeys().size() * policies_ * policies_);
    }

    [[nodiscard]] Samples run(int replication, const Stop& stop) const {
        Samples samples;
        for (const Contender& contender : contenders_)
            samples.push_back(
                contender.measures
                    ? contender.measures->run(study_.runs.run.seed + static_cast<std::uint64_t>(replication), stop)
                    : HorizonMeasures::Sample());
        return samples;
    }

    void add(const Samples& samples) {
        const auto valueOf = [&](int contender, const std::string& key) {
            const int place = contenders_[contender].measures ? contenders_[contender].measures->placeOf(key) : -1;
            return place < 0 ? 0 : samples[contender].stages.back()[place];
        };
        for (int k = 0; k < count(contenders_); ++k) {
            auto& [policy, verdict, withLosses, refusal, measures, changes] = contenders_[k];
            if (measures) measures->add(samples[k]);
            for (int key = 0; k >= policies_ && key < count(changes); ++key)
                changes[key].add(samples[k].stages.back()[key] - valueOf(k % policies_, measures->keys()[key]));
        }
        const int lastScenario = count(contenders_) - policies_;
        for (int gap = 0; gap < count(gaps_); ++gap) {
            const std::string& key = rankingKeys()[gap / policies_ / policies_];
            gaps_[gap].add(valueOf(lastScenario + gap / policies_ % policies_, key) -
                           valueOf(lastScenario + gap % policies_, key));
        }
    }

    [[nodiscard]] std::vector<StudyRow> rows() const {
        std::vector<StudyRow> all;
        for (const auto& [policy, verdict, withLosses, refusal, measures, changes] : contenders_) {
            Performance performance =
                measures ? measures->performance() : Performance{.policy = policy, .stopped = refusal};
            for (int key = 0;
                 count(all) >= policies_ && all[count(all) % policies_].performance.answered() && key < count(changes);
                 ++key)
                performance.changes.emplace_back(measures->keys()[key], changes[key].estimate());
            all.push_back({point_, values_, count(all), verdict, std::move(performance), withLosses});
        }
        return all;
    }

    /// Of the last scenario, best first.
    [[nodiscard]] std::vector<Performance> ranking(const std::vector<StudyRow>& rows) const {
        std::vector<int> order(policies_);
        std::iota(order.begin(), order.end(), 0);
        const auto performanceOf = [&](int policy) -> const Performance& {
            return rows[count(rows) - policies_ + policy].performance;
        };
        std::ranges::stable_sort(order, ranksBefore, performanceOf);
        const auto gap = [&](Criterion by, int first, int second) {
            return first == second ? Estimate{0, 0}
                                   : gaps_[(static_cast<int>(by) * policies_ + first) * policies_ + second].estimate();
        };
        std::vector<Performance> performances;
        for (const int policy : order) {
            Performance& performance = performances.emplace_back(performanceOf(policy));
            const Criterion by = performance.criterion;
            performance.addTotal("excess", gap(Criterion::Queue, policy, order[0]));
            performance.addTotal("excess_score",
                                 by == Criterion::Value ? gap(by, order[0], policy) : gap(by, policy, order[0]));
        }
        return performances;
    }

private:
    struct Contender {
        std::string policy;
        std::string verdict;
        std::optional<WithLosses> withLosses;
        std::string refusal;
        /// None if it cannot run.
        std::optional<HorizonMeasures> measures;
        /// By key, from the same policy in the first scenario.
        std::vector<Moments> changes;
    };

    const Study& study_;
    int point_;
    int policies_;
    Vector values_;
    std::vector<Contender> contenders_;
    /// By ranking key, and then by two policies: the first's less the second's.
    std::vector<Moments> gaps_;
};

class HorizonRunner {
public:
    HorizonRunner(StudyResult& result, const std::function<void(double)>& report)
        : result_(result), study_(result.study), sweep_(study_.sweep.value_or(Sweep())), report_(report),
          replications_(study_.runs.replications),
          tasks_((sweep_.points() - sweep_.shard + sweep_.shards) / sweep_.shards * replications_) {}

    void run(const Stop& stop) {
        const int threads = std::max(
            1, study_.runs.threads > 0 ? study_.runs.threads : static_cast<int>(std::thread::hardware_concurrency()));
        mostAhead_ = 8 * threads;
        const std::stop_callback forward(stop, [&] { abandon_.request_stop(); });
        {
            std::vector<std::jthread> workers;
            while (count(workers) < std::min(threads, tasks_)) workers.emplace_back([this] { work(); });
        }
        if (fault_) std::rethrow_exception(fault_);
        if (!study_.sweep && added_ == 0) throw Cancelled();
        if (!study_.sweep && added_ < tasks_) gather();
    }

private:
    using Prepared = std::shared_future<std::shared_ptr<HorizonPoint>>;

    void work() {
        const Stop stop = abandon_.get_token();
        try {
            for (std::unique_lock lock(mutex_);
                 turn_.wait(lock, stop, [&] { return next_ < added_ + mostAhead_; }) && next_ < tasks_;) {
                const int task = next_++;
                const int point = sweep_.shard + task / replications_ * sweep_.shards;
                if (task % replications_ == 0)
                    points_[task / replications_] = std::async(std::launch::deferred, [this, point, stop] {
                        return std::make_shared<HorizonPoint>(study_, point, stop);
                    });
                const Prepared prepared = points_.at(task / replications_);
                lock.unlock();
                HorizonPoint::Samples samples = prepared.get()->run(task % replications_, stop);
                lock.lock();
                waiting_[task] = std::move(samples);
                addInOrder();
            }
        } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): what is finished is kept
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            fault_ = std::current_exception();
            abandon_.request_stop();
        }
    }

    void addInOrder() {
        while (auto finished = waiting_.extract(added_)) {
            points_.begin()->second.get()->add(finished.mapped());
            if (++added_ % replications_ != 0) continue;
            gather();
            points_.erase(points_.begin());
        }
        turn_.notify_all();
        const double start = clock_.seconds();
        if (start < nextReport_) return;
        if (!study_.sweep && added_ > 0 && added_ < tasks_) gather();
        report_(static_cast<double>(added_) / tasks_);
        nextReport_ = start + std::max(0.1, 40 * (clock_.seconds() - start));
    }

    /// Of the earliest point that is under way.
    void gather() {
        const HorizonPoint& point = *points_.begin()->second.get();
        if (!study_.sweep) result_.rows.clear();
        std::ranges::move(point.rows(), std::back_inserter(result_.rows));
        if (!study_.sweep) result_.performances = point.ranking(result_.rows);
    }

    StudyResult& result_;
    const Study& study_;
    Sweep sweep_;
    const std::function<void(double)>& report_;
    int replications_;
    int tasks_;
    /// A slow replication holds the others back, so that those waiting to be added stay few.
    int mostAhead_ = 1;
    std::stop_source abandon_;
    Stopwatch clock_;
    std::mutex mutex_;
    std::condition_variable_any turn_;
    // Guarded by the mutex.
    int next_ = 0;
    int added_ = 0;
    std::map<int, Prepared> points_;
    std::map<int, HorizonPoint::Samples> waiting_;
    double nextReport_ = 0;
    std::exception_ptr fault_;
};

} // namespace

void runToHorizon(StudyResult& result, const Stop& stop, const std::function<void(double)>& report) {
    HorizonRunner(result, report).run(stop);
    // As in any sweep, a policy that runs at no point at all was given wrong settings.
    const auto refused = [](const StudyRow& row) { return !row.performance.answered(); };
    if (result.study.sweep && result.study.sweep->shards == 1 && !result.rows.empty() &&
        std::ranges::all_of(result.rows, refused))
        throw InputError(result.rows[0].performance.stopped);
}

} // namespace hm

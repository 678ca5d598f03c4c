#include "engine/simulation/simulation.h"

#include "engine/policies/registry.h"
#include "engine/simulation/deadlock.h"

#include <chrono>

namespace hm {
namespace {

/// Caps and deadlock are looked at this often, since that takes time in proportion to the model.
constexpr std::int64_t stepsBetweenChecks = 1 << 16;
constexpr std::int64_t forEver = std::numeric_limits<std::int64_t>::max();
constexpr double mostBatchesInReview = 1e7;

Rational batchRateOf(const Problem& problem) {
    Rational rate;
    for (const Stream& stream : problem.streams)
        if (stream.kind == SourceKind::Batch) rate += stream.rate;
    return rate;
}

/// Checks the settings and fills in the review. Returns the period of a periodic review.
std::optional<Rational> settleReview(const Problem& problem, RunSettings& settings) {
    const Rational batchRate = batchRateOf(problem);
    const bool onlyBatches =
        std::ranges::all_of(problem.streams, [](const Stream& stream) { return stream.kind == SourceKind::Batch; });
    const Rational period =
        settings.review.value_or(!problem.continuous || (onlyBatches && batchRate > 0 && !settings.irregular) ? 0 : 1);
    if (period < 0) throw InputError("the review period cannot be negative");
    if (!problem.continuous && (period > 0 || settings.irregular))
        throw InputError("a review period needs continuous time: in discrete time the policy acts at every step");
    if (problem.continuous && period == 0 && batchRate == 0)
        throw InputError("this model has no batches to review at: give a review period above 0");
    if (period == 0 && settings.irregular) throw InputError("an irregular review needs a period above 0");
    if (period * batchRate > mostBatchesInReview)
        throw InputError("over ten million batches would arrive between two reviews: shorten the review period");
    if (settings.time.value_or(0) < 0 || settings.steps.value_or(0) < 0 || settings.warmUp < 0)
        throw InputError("the length of a run and its warm-up cannot be negative");
    if (settings.warmUp > 0 && (settings.time || settings.steps) &&
        settings.warmUp >= settings.time.value_or(static_cast<double>(settings.steps.value_or(0))))
        throw InputError("the warm-up must be shorter than the run");
    settings.review = period;
    return period > 0 && !settings.irregular ? std::optional(period) : std::nullopt;
}

std::int64_t wholeSteps(const Rational& steps) {
    return steps > 9e18 ? forEver : std::stoll(floorOf(steps).get_str());
}

} // namespace

Simulation::Simulation(const Problem& problem, RunSettings settings, const Stop& stop)
    : Simulation(
          PolicySetup(problem, policyNamed(settings.policy), settings.options, settleReview(problem, settings), stop),
          settings) {}

Simulation::Simulation(PolicySetup setup, RunSettings& settings)
    : settings_(std::move(settings)), original_(setup.sharedNetwork(), &setup.problem()),
      buffer_(setup.sharedNetwork()), arrivals_(setup.problem(), setup.network(), setup.period()),
      policy_(setup.build()), measures_(setup.network()), continuous_(setup.problem().continuous),
      arrived_(setup.problem().classes()), arrivedEarlier_(arrived_.size()),
      period_(toDouble(settings_.review.value_or(0))), placeInHeld_(arrived_.size()) {
    const Problem& problem = setup.problem();
    if (!isZero(problem.rewards))
        if (const auto& best = setup.bestReward()) bestRewardRate_ = toDouble(best->rate);
    const Rational stepsPerTime = batchRateOf(problem) > 0 ? batchRateOf(problem) : Rational(1);
    const bool byTime = continuous_ && settings_.time;
    lastStep_ =
        settings_.time && !continuous_ ? wholeSteps(*settings_.time * stepsPerTime) : settings_.steps.value_or(forEver);
    endTime_ = byTime ? toDouble(settings_.time.value_or(0)) : std::numeric_limits<double>::infinity();
    warmingUp_ = settings_.warmUp > 0;
    warmUpSteps_ = byTime ? forEver : wholeSteps(settings_.warmUp * (settings_.time ? stepsPerTime : Rational(1)));
    warmUpTime_ = byTime && warmingUp_ ? toDouble(settings_.warmUp) : std::numeric_limits<double>::infinity();
    atHorizon_ = lastStep_ == 0;
    outlook_ = settlingOutlook(problem, setup.verdict());
    measures_.restart(0, 0, stepsToCome());
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.initial[v] > 0) buffer_.add(v, network().inUnits(problem.initial[v]));
    if (continuous_) measure(0); // in discrete time a queue counts only after a step's matchings
    atWarmUp_ = {0, arrived_, buffer_.matchings()};
    lane_ = BitsetGraph::forModel(network(), arrivals_);
    reseed(settings_.seed);
}

void Simulation::reseed(std::uint64_t seed) {
    settings_.seed = seed;
    arrivals_.seed(seed);
    reviews_ = randomStream(seed, 5);
    buffer_.random_ = randomStream(seed, 6);
    if (continuous_) nextBatchTime_ = arrivals_.nextGap();
}

/// Sets the arrivals so far aside, so that their running total stays exact. False if the queue itself would pass the
/// cap.
bool Simulation::makeRoom(const Amount& arrival) {
    arrivedEarlier_[arrival.item] += std::exchange(arrived_[arrival.item], 0);
    if (buffer_.levels_[arrival.item] + arrival.amount < (network().items[arrival.item].grain > 0 ? countCap : 1e150))
        return true;
    buffer_.haltAtCountCap();
    return false;
}

inline bool Simulation::admit(std::span<const Amount> amounts) {
    for (const Amount& arrival : amounts)
        if (!(arrived_[arrival.item] + buffer_.levels_[arrival.item] + arrival.amount < countCap) && !makeRoom(arrival))
            [[unlikely]]
            return false;
    for (const auto& [v, amount] : amounts) {
        arrived_[v] += amount;
        buffer_.add(v, amount);
    }
    return true;
}

std::vector<double> Simulation::allArrived() const {
    std::vector<double> all = arrived_;
    for (int v = 0; v < count(all); ++v) all[v] += arrivedEarlier_[v];
    return all;
}

inline void Simulation::measure(double clock) {
    double total = total_;
    for (std::size_t k = 0; k < buffer_.changes_; ++k) {
        const int v = buffer_.changed_[k];
        const double level = buffer_.levels_[v];
        buffer_.isChanged_[v] = 0;
        if (level >= countCap && (network().items[v].grain > 0 || level >= 1e150)) [[unlikely]]
            buffer_.haltAtCountCap();
        total += level - measures_.level(v);
        measures_.record(v, level, clock);
    }
    buffer_.changes_ = 0;
    total_ = total;
    measures_.record(count(arrived_), std::max(total, 0.0), clock);
}

void Simulation::hold(std::span<const Amount> amounts) {
    if (!admit(amounts)) return;
    for (const auto& [v, amount] : amounts) {
        if (placeInHeld_[v] == 0) {
            held_.push_back({v, 0});
            placeInHeld_[v] = count(held_);
        }
        held_[placeInHeld_[v] - 1].amount += amount;
    }
}

void Simulation::bringUntil(double until, bool wholePeriod) {
    while (nextBatchTime_ <= until && buffer_.halted_.empty()) {
        hold(arrivals_.nextBatch());
        const double arrival = std::exchange(nextBatchTime_, nextBatchTime_ + arrivals_.nextGap());
        if (period_ == 0) break;
        measure(arrival);
    }
    const double duration = until - std::exchange(now_, until);
    if (!arrivals_.spreads()) return;
    const auto amounts = arrivals_.spreadOver(duration, wholePeriod);
    hold(amounts);
    double total = total_;
    for (const auto& [v, amount] : amounts) {
        measures_.recordRamp(v, amount, duration, buffer_.levels_[v]);
        measures_.recordRamp(count(arrived_), amount, duration, total += amount);
    }
}

/// Brings in all that arrives up to the next review. False if the run ends first.
bool Simulation::waitForReview() {
    for (const Amount& amount : held_) placeInHeld_[amount.item] = 0;
    held_.clear();
    double review = period_ > 0 ? period_ * static_cast<double>(steps_ + 1) : nextBatchTime_;
    if (settings_.irregular) review = now_ + period_ * (0.5 + uniform(reviews_));
    const bool reviewed = review <= endTime_ * (1 + 1e-15);
    bool wholePeriod = reviewed && period_ > 0 && !settings_.irregular;
    if (warmUpTime_ < review) {
        wholePeriod = wholePeriod && warmUpTime_ <= now_;
        bringUntil(warmUpTime_, false);
        measure(now_);
        restartMeasures();
    }
    bringUntil(std::min(review, endTime_), wholePeriod);
    atHorizon_ = now_ >= endTime_;
    return reviewed;
}

inline void Simulation::step() {
    std::span<const Amount> arrived;
    if (!continuous_) {
        arrived = arrivals_.nextBatch();
        if (!admit(arrived)) return;
    } else if (waitForReview()) {
        arrived = held_;
    } else {
        measure(now_);
        return;
    }
    if (!started_) [[unlikely]] { // the policy meets the initial buffer with the first arrivals
        started_ = true;
        std::vector<Amount> all;
        for (int v = 0; v < count(arrived_); ++v)
            if (buffer_.levels_[v] > 0) all.push_back({v, buffer_.levels_[v]});
        policy_->act(buffer_, all);
    } else {
        policy_->act(buffer_, arrived);
    }
    if (buffer_.record_) [[unlikely]]
        for (const auto& [v, amount] : arrived)
            if (amount > 0) buffer_.record_->arrived.push_back({v, network().inModel(amount)});
    measure(clock());
    ++steps_;
}

void Simulation::takeLane(std::int64_t until) {
    // Getting on and off costs about as much as a step for each hyperedge.
    while (lane_ && started_ && until - steps_ > 16 + count(network().edges) / 4 &&
           total_ + std::ranges::max(arrived_) < countCap / 2) {
        const auto steps = static_cast<int>(std::min<std::int64_t>(until - steps_, BitsetGraph::longestBlock));
        const int taken = lane_->take(
            steps, [this] { policy_->runOnBitsets(*lane_); }, arrivals_, buffer_, measures_, arrived_, clock());
        if (taken == 0) return;
        steps_ += taken;
        total_ = measures_.level(count(arrived_));
    }
}

void Simulation::advance(std::int64_t steps) {
    const std::int64_t target = steps_ + std::min(steps, lastStep_ - steps_);
    while (steps_ < target && !finished()) {
        if (warmingUp_ && steps_ >= warmUpSteps_) restartMeasures();
        const std::int64_t nextCheck = steps_ - steps_ % stepsBetweenChecks + stepsBetweenChecks;
        const std::int64_t pause =
            std::min({target, nextCheck, measures_.nextCut(), warmingUp_ ? warmUpSteps_ : forEver});
        takeLane(pause);
        while (steps_ < std::min(pause, measures_.nextCut()) && !finished()) step();
        if (measures_.cut(steps_, clock()) || steps_ == nextCheck) checkpoint();
    }
    if (steps_ == lastStep_) atHorizon_ = true;
}

std::int64_t Simulation::stepsToCome() const {
    return lastStep_ == forEver ? 0 : lastStep_ - steps_;
}

void Simulation::checkpoint() {
    if (policy_->memory() > settings_.memoryCap)
        buffer_.halt(format("The run stopped at the cap on memory, {} MB: this policy remembers every waiting batch.",
                            settings_.memoryCap >> 20));
    if (network().produces) buffer_.halt(findDeadlock(buffer_));
}

void Simulation::restartMeasures() {
    warmingUp_ = false;
    warmUpTime_ = std::numeric_limits<double>::infinity();
    measures_.restart(steps_, clock(), stepsToCome());
    atWarmUp_ = {time(), allArrived(), buffer_.matchings()};
}

void Simulation::recording(StepRecord& record, const std::function<void()>& work) {
    buffer_.record_ = &record;
    work();
    buffer_.record_ = nullptr;
}

StepRecord Simulation::stepRecorded() {
    StepRecord record;
    recording(record, [&] { advance(1); });
    return record;
}

StepRecord Simulation::inject(int item, double amount) {
    StepRecord record{{{item, amount}}, {}, {}};
    const Amount batch{item, network().inUnits(roundToDigits(Rational(amount), 12))};
    if (batch.amount != wholePart(batch.amount)) lane_.reset();
    recording(record, [&] {
        if (finished() || !admit({&batch, 1})) return;
        if (started_) policy_->act(buffer_, {&batch, 1});
        measure(clock());
    });
    return record;
}

void Simulation::finish(const Stop& stop, const std::function<void(double)>& progress) {
    using Clock = std::chrono::steady_clock;
    for (std::int64_t slice = 1; !finished();) {
        throwIfStopped(stop);
        const auto start = Clock::now();
        advance(slice);
        slice = Clock::now() - start < std::chrono::milliseconds(10) ? 2 * slice : (slice + 1) / 2;
        if (progress) progress(this->progress());
    }
}

/// The new policy meets the whole buffer at the next step, as it would an initial one.
void Simulation::makePolicyAfresh(Problem problem, const Stop& stop) {
    for (int v = 0; v < problem.classes(); ++v)
        problem.initial[v] = Rational(std::max(0.0, buffer_.levels()[v])) * network().unit;
    try {
        PolicySetup setup(problem, policyNamed(settings_.policy), settings_.options, network(), stop);
        policy_ = PolicyHolder(setup.build());
        buffer_.network_ = setup.sharedNetwork();
        started_ = false;
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch): where it would be refused, it goes on as it was
    }
}

bool Simulation::retune(const Problem& problem, const Stop& stop) {
    const Problem& original = *original_;
    if (!problem.sameStructure(original)) return false;
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v) && !original.fed(v)) return false; // an intermediate class becoming fed changes the types
    RunSettings probe = settings_;
    try {
        Arrivals next(problem, network(), settleReview(problem, probe));
        next.continueFrom(arrivals_);
        timeAtRetune_ = time();
        stepsAtRetune_ = steps_;
        arrivals_ = std::move(next);
    } catch (const InputError&) {
        return false;
    }
    if (continuous_) nextBatchTime_ = now_ + arrivals_.nextGap(); // the wait has no memory
    if (!arrivals_.bringsSingleUnits()) lane_.reset();
    if (!policy_->followRates(problem, stop)) makePolicyAfresh(problem, stop);
    bestRewardRate_.reset();
    outlook_.obstacle = "The arrivals were changed in mid-run, so the means are of no one model.";
    outlook_.growing = false;
    return true;
}

double Simulation::time() const {
    if (continuous_) return now_;
    return timeAtRetune_ +
           static_cast<double>(steps_ - stepsAtRetune_) / (arrivals_.batchRate() > 0 ? arrivals_.batchRate() : 1);
}

double Simulation::progress() const {
    return finished() ? 1 : std::max(now_ / endTime_, static_cast<double>(steps_) / static_cast<double>(lastStep_));
}

std::size_t Simulation::memory() const {
    return policy_->memory() + policy_->cacheSize() + 5000 * arrived_.size() + 100 * buffer_.matchings().size();
}

std::vector<Extent> Simulation::takeExtents() {
    std::vector<Extent> extents;
    for (int queue = 0; queue <= count(arrived_); ++queue) extents.push_back(measures_.takeExtent(queue, network()));
    const auto potential = static_cast<float>(std::min(1e38, network().inModel(policy_->potential().value_or(0))));
    extents.push_back({potential, potential, potential});
    return extents;
}

RunResult Simulation::result() const {
    const Network& net = network();
    const int classes = count(arrived_);
    Settling settling = settlingAfter(outlook_, time() - atWarmUp_.time, measures_.fineMeans());
    if (!buffer_.halted_.empty()) settling.obstacle = buffer_.halted_;
    const auto inModel = [&](const Estimate& estimate) {
        return settling.allowedFor({net.inModel(estimate.mean),
                                    estimate.margin ? std::optional(net.inModel(*estimate.margin)) : std::nullopt});
    };
    RunResult result{.policy = settings_.policy,
                     .seed = settings_.seed,
                     .steps = steps_,
                     .time = time(),
                     .stopped = buffer_.halted_,
                     .matchings = buffer_.matchings(),
                     .measuredTime = time() - atWarmUp_.time};
    const std::vector<double> arrived = allArrived();
    std::vector<double> inflow(classes);
    for (int e = 0; e < count(net.edges); ++e) {
        const double made = buffer_.matchings()[e] - atWarmUp_.matchings[e];
        result.matchingRates.push_back(result.measuredTime > 0 ? made / result.measuredTime : 0);
        result.reward += made * toDouble(net.problem.rewards[e]);
        for (const auto& [v, amount] : net.edges[e].products) inflow[v] += amount * made;
    }
    for (int v = 0; v < classes; ++v) {
        result.arrived.push_back(net.inModel(arrived[v]));
        result.finalQueue.push_back(queue(v));
        result.meanQueue.push_back(inModel(measures_.mean(v, clock())));
        result.maxQueue.push_back(net.inModel(measures_.greatest(v)));
        const double entered = net.inModel(inflow[v] + arrived[v] - atWarmUp_.arrived[v]);
        result.meanWait.push_back(entered > 0 ? result.meanQueue[v].mean * result.measuredTime / entered : 0);
    }
    result.meanTotalQueue = inModel(measures_.mean(classes, clock()));
    result.maxTotalQueue = net.inModel(measures_.greatest(classes));
    result.settling = settling;
    for (int queue = 0; queue <= classes; ++queue)
        result.distributions.push_back(measures_.distribution(queue, clock(), net));
    if (bestRewardRate_) result.regret = *bestRewardRate_ * result.measuredTime - result.reward;
    return result;
}

} // namespace hm

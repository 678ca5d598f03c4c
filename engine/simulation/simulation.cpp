#include "engine/simulation/simulation.h"

#include "engine/model/timeline.h"
#include "engine/simulation/deadlock.h"

#include <chrono>

namespace hm {
namespace {

/// Caps and deadlock are looked at at least this often, since that takes time in proportion to the model.
constexpr std::int64_t stepsBetweenChecks = 1 << 16;

/// With the rates that the policy is to plan for.
Facts factsForPolicy(const Facts& facts, const RunSettings& settings) {
    if (settings.replay) return withRatesOf(facts.problem(), *settings.replay);
    auto open = withRatesWhileOpen(facts.problem());
    return open ? Facts(std::move(*open)) : facts;
}

} // namespace

Simulation::Simulation(const Facts& facts, const RunSettings& settings, const Stop& stop)
    : Simulation(settings, factsForPolicy(facts, settings), stop) {
    if (!settings.replay && original_->rates != facts.problem().rates) expected_ = settlingOutlook(facts, stop);
}

Simulation::Simulation(const RunSettings& settings, const Facts& facts, const Stop& stop)
    : Simulation(PolicySetup(facts, settings.policy.info(),
                             settings.policy.info().evaluate(settings.options, facts.problem().parameters),
                             RunTimes(facts.problem(), settings).period(), stop, settings.brief),
                 settings, RunTimes(facts.problem(), settings)) {}

Simulation::Simulation(PolicySetup setup, RunSettings settings, const RunTimes& times)
    : settings_(std::move(settings)), options_(setup.options()), times_(times),
      original_(setup.sharedNetwork(), &setup.problem()), tuned_(original_), buffer_(setup.sharedNetwork()),
      arrivals_(setup.problem(), setup.network(), setup.period()), policy_(setup.build()),
      measures_(buffer_, times.lastStep < RunTimes::forEver ? std::optional(times.lastStep) : std::nullopt),
      expected_(settlingOutlook(setup.facts(), setup.stop())) {
    const Problem& problem = setup.problem();
    expected_.guarantee = guaranteeOn(problem, setup.verdict(), setup.info(), options_);
    settings_.review = times.review;
    if (setup.info().tabulates && times.review > 0)
        setup.refuse("its choices are the best only if it acts at every batch. Leave out the review period, or choose "
                     "prices");
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.initial[v] > 0) buffer_.add(v, network().inUnits(problem.initial[v]));
    if (problem.continuous) {
        clock_ = ContinuousClock(times, problem.classes());
        if (const auto period = commonPeriod(problem)) {
            measures_.cutAtPeriods(toDouble(*period));
            measures_.restart(buffer_, {});
        }
        measures_.observe(buffer_, 0); // in discrete time a queue counts only after a step's matchings
    }
    if (settings_.replay) {
        arrivals_.replay(*settings_.replay, network());
        expected_ = {.obstacle = "A replay is one stretch of history, so its means have no interval."};
    }
    if (arrivals_.bringsSingleUnits() && problem.processes.empty()) bitsets_ = BitsetGraph::of(network());
    if (settings_.waits) measures_.measureWaits(true, stepLength(), problem, buffer_, 0);
    reseed(settings_.seed);
}

void Simulation::reseed(std::uint64_t seed) {
    settings_.seed = seed;
    arrivals_.seed(seed);
    buffer_.random() = randomStream(seed, 6);
    buffer_.seedOutcomes(seed);
    calendar_ = {};
    if (original_->timed()) durations_.emplace(network(), times_.period(), seed);
    if (settings_.waits || original_->leaky() || policy_->asksForAges()) ledger_.emplace(buffer_, 0, seed, calendar_);
    std::visit([&](auto& clock) { clock.start(seed, parts()); }, clock_);
}

template <class Clock>
void Simulation::stepUntil(Clock& clock, std::int64_t until, StepRecord* record, const Observer& observer) {
    while (steps_ < clock.pauseAt(until, measures_) && buffer_.halted().empty() && !clock.ended()) {
        const StepArrivals arrived = clock.bringStep(steps_, parts());
        if (!arrived) return;
        if (started_ && !ledger_ && !durations_) [[likely]]
            policy_->act(buffer_, *arrived);
        else
            actInFull(*arrived, std::is_same_v<Clock, ContinuousClock>);
        measures_.observe(buffer_, clock.reading(steps_));
        ++steps_;
        if (record) [[unlikely]]
            tell(observer, *record, *arrived);
    }
}

void Simulation::tell(const Observer& observer, StepRecord& record, std::span<const Amount> arrived) const {
    std::map<int, double> made;
    for (const auto& [e, ending, times] : record.ended)
        if (network().lasts(e))
            for (const auto& [v, amount] : network().workOf(e)->endings[ending].brings) made[v] += amount * times;
    for (const auto& [v, amount] : arrived)
        if (const double brought = made.contains(v) ? amount - made.at(v) : amount; brought > 1e-12 * amount)
            record.arrived.push_back({v, network().inModel(brought)});
    observer(record);
    record.arrived.clear();
    record.matchings.clear();
    record.lost.clear();
    record.ended.clear();
}

void Simulation::actInFull(std::span<const Amount> arrived, bool entered) {
    const bool met = std::exchange(started_, true);
    if (ledger_ && !entered) ledger_->enter(arrived, time(), calendar_);
    if (durations_) buffer_.setTime(time());
    if (ledger_)
        ledger_->letAct(*policy_, met ? &arrived : nullptr, time(), buffer_, measures_, calendar_, parts().durations);
    else if (met)
        policy_->act(buffer_, arrived);
    else
        policy_->act(buffer_, buffer_.contents());
    if (!durations_) return;
    if (!ledger_ && buffer_.halted().empty()) durations_->startAll(buffer_.started(), buffer_.time(), calendar_);
    buffer_.forgetStep();
}

double Simulation::stepLength() const {
    const double batchGap = 1 / std::max(arrivals_.batchRate(), 1e-300);
    if (times_.review == 0) return std::min(batchGap, times_.longestGap);
    return arrivals_.batchRate() > 0 ? batchGap : times_.stepLength;
}

void Simulation::measureWaits(bool on) {
    settings_.waits = on;
    measures_.measureWaits(on, stepLength(), *tuned_, buffer_, time());
    if (original_->leaky() || policy_->asksForAges()) return;
    ledger_.reset();
    if (on) ledger_.emplace(buffer_, steps_ == 0 ? 0 : std::nan(""), settings_.seed, calendar_);
}

void Simulation::stepOnBitsets(std::int64_t until) {
    // A block costs about as much to start and end as a step for each hyperedge.
    while (bitsets_ && started_ && !ledger_ && until - steps_ > 16 + count(network().edges) / 4 &&
           buffer_.farFromCap()) {
        const auto most = static_cast<int>(std::min<std::int64_t>(until - steps_, BitsetGraph::longestBlock));
        bitsets_->startBlock(most, buffer_, arrivals_.classPicker(), arrivals_.picks());
        policy_->runOnBitsets(*bitsets_);
        const int taken = bitsets_->endBlock(buffer_, [this](int queue, double level, int fromStep) {
            measures_.record(queue, level, DiscreteClock::reading(steps_ + fromStep));
        });
        if (taken == 0) return;
        steps_ += taken;
        stepsOnBitsets_ += taken;
        measures_.observeAll(buffer_, DiscreteClock::reading(steps_));
    }
}

void Simulation::advance(std::int64_t steps, StepRecord* record, const Observer& observer) {
    buffer_.recordTo(record);
    for (const std::int64_t target = steps_ + std::min(steps, times_.lastStep - steps_);
         steps_ < target && !finished();) {
        if (steps_ >= times_.warmUpStep) {
            times_.warmUpStep = RunTimes::forEver;
            measures_.restart(buffer_, now());
        }
        const std::int64_t nextCheck = steps_ - steps_ % stepsBetweenChecks + stepsBetweenChecks;
        const std::int64_t pause = std::min({target, nextCheck, measures_.nextCut(), times_.warmUpStep});
        if (!record) stepOnBitsets(pause);
        std::visit([&](auto& clock) { stepUntil(clock, pause, record, observer); }, clock_);
        if (measures_.cut(steps_, now().clock, buffer_) || steps_ == nextCheck) checkLimits();
    }
    buffer_.recordTo(nullptr);
}

void Simulation::advance(std::int64_t steps, const Observer& observer) {
    StepRecord record{.wantsReasons = false};
    advance(steps, observer ? &record : nullptr, observer);
}

StepRecord Simulation::stepRecorded() {
    StepRecord record;
    StepRecord kept;
    advance(1, &record, [&](const StepRecord& step) { kept = step; });
    return kept;
}

void Simulation::checkLimits() {
    if (policy_->memory() > settings_.memoryCap)
        buffer_.halt(format("The run stopped at the cap on memory, {} MB: this policy remembers every waiting batch.",
                            settings_.memoryCap >> 20));
    if ((ledger_ ? ledger_->memory() : 0) + calendar_.memory() > settings_.memoryCap)
        buffer_.halt(format("The run stopped at the cap on memory, {} MB: each {} of its own.",
                            settings_.memoryCap >> 20,
                            calendar_.jobs().size() * sizeof(Calendar::Job) > calendar_.memory() / 4
                                ? "matching in progress has a duration"
                                : "waiting item has a patience"));
    buffer_.halt(findDeadlock(buffer_));
}

void Simulation::finish(const Stop& stop, const std::function<void(double)>& progress, const Observer& observer) {
    using Clock = std::chrono::steady_clock;
    for (std::int64_t slice = 1; !finished();) {
        throwIfStopped(stop);
        const auto start = Clock::now();
        advance(slice, observer);
        slice = Clock::now() - start < std::chrono::milliseconds(10) ? 2 * slice : (slice + 1) / 2;
        if (progress) progress(this->progress());
    }
}

void Simulation::finishInStages(int stages, const Stop& stop, const std::function<void(const RunResult&)>& visit) {
    constexpr std::int64_t slice = 1024;
    const bool byTime = std::holds_alternative<ContinuousClock>(clock_);
    std::vector<double> times;
    for (int stage = 1; byTime && stage < stages; ++stage) times.push_back(times_.endTime * stage / stages);
    measures_.cutAtPeriods(0);
    measures_.keepTotalsAt(std::move(times));
    for (int stage = 1; stage <= stages;) {
        const std::int64_t last = byTime ? RunTimes::forEver : stepAtStage(times_.lastStep, stage, stages);
        throwIfStopped(stop);
        advance(std::min(slice, last - steps_));
        std::vector<Measures::Totals> reached = measures_.takeKeptTotals();
        if (reached.empty() && (finished() || steps_ == last)) reached.push_back(measures_.totalsAt(buffer_, now()));
        for (const Measures::Totals& totals : reached) visit(meansAt(totals, network()));
        stage += count(reached);
    }
}

StepRecord Simulation::inject(int item, double amount) {
    StepRecord record{{{item, amount}}};
    const Amount batch{item, network().inUnits(roundToDigits(Rational(amount), 12))};
    if (batch.amount != wholePart(batch.amount)) bitsets_.reset(); // the fast path counts whole units
    if (finished() || !buffer_.receive({&batch, 1})) return record;
    if (ledger_) ledger_->enter({&batch, 1}, time(), calendar_);
    buffer_.recordTo(&record);
    if (started_) actInFull({&batch, 1}, true);
    buffer_.recordTo(nullptr);
    measures_.observe(buffer_, now().clock);
    return record;
}

std::function<Simulation::Plan(const Stop&)> Simulation::planner() const {
    Problem problem = *tuned_;
    // Prices that are learnt from the model's own initial amounts are those that are saved with it.
    // What is in progress is in no queue, so a model with such work keeps its own too.
    for (int v = 0; v < problem.classes() && network().actsAtOnce && (network().hasLoop || !policy_->prices()); ++v)
        problem.initial[v] = Rational(std::max(0.0, buffer_.levels()[v])) * network().unit;
    return [problem, settings = settings_, options = options_, period = times_.period(),
            like = std::make_shared<const Network>(network())](const Stop& stop) {
        PolicySetup setup(problem, settings.policy.info(), options, *like, stop, settings.brief, period);
        return Plan{PolicyHolder(setup.build()), setup.sharedNetwork()};
    };
}

void Simulation::adopt(Plan plan) {
    policy_ = std::move(plan.policy);
    buffer_.switchTo(std::move(plan.network));
    started_ = false;
}

void Simulation::makePolicyAfresh(const Stop& stop) {
    try {
        adopt(planner()(stop));
    } catch (const InputError& error) {
        failedReplan_ =
            format("The policy goes on with its plan for the old rates, since at these {}", withFullStop(error.what()));
    }
}

bool Simulation::retune(const Facts& facts, const Stop& stop) {
    const Problem& problem = facts.problem();
    if (settings_.replay || !problem.sameStructure(*original_) || withRatesWhileOpen(problem)) return false;
    for (const Stream& stream : problem.streams) // its amounts may no longer be whole in the run's unit
        if (stream.kind == SourceKind::Flow && stream.scheduled() && !original_->scheduled()) return false;
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v) && !original_->fed(v)) return false; // an intermediate class becoming fed changes the types
    try {
        const RunTimes times(problem, settings_);
        Arrivals next(problem, network(), times.period());
        times_.longestGap = times.longestGap;
        if (auto* clock = std::get_if<ContinuousClock>(&clock_)) clock->setLongestGap(times.longestGap);
        next.continueFrom(arrivals_, time());
        arrivals_ = std::move(next);
    } catch (const InputError&) {
        return false;
    }
    std::visit([&](auto& clock) { clock.followRates(steps_, parts()); }, clock_);
    if (!arrivals_.bringsSingleUnits()) bitsets_.reset();
    failedReplan_.clear();
    tuned_ = std::make_shared<const Problem>(problem);
    if (!policy_->followRates(problem, stop)) makePolicyAfresh(stop);
    expected_ = {.obstacle = "The arrivals were changed in mid-run, so the means are of no one model."};
    return true;
}

void Simulation::measureAfresh(const Facts& facts, const Stop& stop) {
    measures_.cutAtPeriods(toDouble(commonPeriod(facts.problem()).value_or(0)));
    measures_.restart(buffer_, now());
    measures_.measureWaits(settings_.waits, stepLength(), facts.problem(), buffer_, time());
    expected_ = settlingOutlook(facts, stop);
    expected_.guarantee = guaranteeOn(facts.problem(), facts.verdict(stop), settings_.policy.info(), options_);
}

void Simulation::replacePolicy(std::unique_ptr<Policy> policy) {
    policy_ = PolicyHolder(std::move(policy));
    started_ = false;
}

Tally Simulation::tally() const {
    Tally tally{.time = time(), .matchings = buffer_.matchings()};
    const Moment at = now();
    const double timeInAClock = at.clock > 0 ? at.time / at.clock : 1;
    for (int v = 0; v < count(buffer_.levels()); ++v) {
        tally.waited.push_back(network().inModel(measures_.area(v, at.clock)) * timeInAClock);
        tally.lost.push_back(network().inModel(buffer_.removed()[v]));
        tally.greatest.push_back(network().inModel(measures_.greatest(v)));
    }
    return tally;
}

Moment Simulation::now() const {
    return std::visit([&](const auto& clock) { return Moment{steps_, clock.time(steps_), clock.reading(steps_)}; },
                      clock_);
}

bool Simulation::finished() const {
    return steps_ == times_.lastStep || !buffer_.halted().empty() ||
           std::visit([](const auto& clock) { return clock.ended(); }, clock_);
}

double Simulation::progress() const {
    if (finished()) return 1;
    return std::max(time() / times_.endTime, static_cast<double>(steps_) / static_cast<double>(times_.lastStep));
}

std::size_t Simulation::memory() const {
    return policy_->memory() + policy_->cacheSize() + (ledger_ ? ledger_->memory() : 0) + calendar_.memory() +
           (settings_.waits ? 30000 : 5000) * buffer_.levels().size() + 100 * buffer_.matchings().size();
}

std::vector<Extent> Simulation::takeExtents() {
    std::vector<Extent> extents = measures_.takeExtents(now().clock, network());
    const auto potential = static_cast<float>(std::min(1e38, network().inModel(policy_->potential().value_or(0))));
    extents.push_back({potential, potential, potential, potential});
    return extents;
}

RunResult Simulation::result() const {
    RunResult result = summarise(buffer_, measures_, now(), expected_);
    result.policy = settings_.policy.name;
    if (durations_) durations_->report(calendar_, result);
    if (!policy_->caveat().empty() || !failedReplan_.empty()) result.settling.guarantee = Guarantee::None;
    result.seed = settings_.seed;
    result.prices = policy_->prices();
    result.caveat = caveat();
    return result;
}

std::string Simulation::caveat() const {
    Strings caveats{failedReplan_, policy_->caveat(),
                    original_->streams.empty() && !settings_.replay ? "" : reviewCaveat(*original_, times_.review)};
    std::erase(caveats, "");
    return join(caveats, " ");
}

RunView watchRun(Simulation& simulation, const Stop& stop, const std::function<void(double)>& progress,
                 const Simulation::Observer& observer) {
    History history;
    simulation.addTo(history);
    while (!simulation.finished()) {
        throwIfStopped(stop);
        simulation.advance(std::clamp<std::int64_t>(simulation.steps() / 1000, 1, 1 << 16), observer);
        simulation.addTo(history);
        if (progress) progress(simulation.progress());
    }
    return simulation.view(std::move(history));
}

} // namespace hm

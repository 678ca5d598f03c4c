#include "engine/experiments/experiments.h"
#include "engine/model/timeline.h"
#include "engine/requests/live_run.h"
#include "engine/simulation/simulation.h"

#include <future>
#include <thread>

namespace hm {
namespace {

constexpr std::size_t bytesForCopies = std::size_t{64} << 20;
constexpr std::size_t mostCopies = 32;
constexpr std::size_t mostMarkers = 12;
/// A slider that is dragged changes the rates many times. Changes closer than this share of the run get one mark.
constexpr double markerGap = 0.08;

} // namespace

struct Playback::Learning {
    Learning(int place, const Simulation& learner, Facts present) : run(place), facts(std::move(present)) {
        std::packaged_task<Simulation::Plan(const Stop&)> learn(learner.planner());
        plan = learn.get_future();
        thread = std::jthread(std::move(learn));
    }

    int run;
    Facts facts;
    std::future<Simulation::Plan> plan;
    std::jthread thread;
};

Playback::Playback(const Facts& facts, const RunSettings& settings, const std::vector<PolicyChoice>& rivals,
                   const Stop& stop)
    : rates_(facts.problem().rates), parameters_(facts.problem().parameters) {
    runs_.emplace_back(facts, settings, stop);
    folds_ = !settings.replay && commonPeriod(facts.problem());
    if (folds_) runs_[0].measureWaits(true);
    Experiment race{settings, rivals};
    race.policies.push_back(settings.policy);
    for (const PolicyChoice& rival : rivals) {
        try {
            if (rival != settings.policy) runs_.emplace_back(facts, settingsFor(race, rival), stop);
        } catch (const InputError& error) {
            shown_.refusals.emplace_back(error.what());
        }
    }
    histories_.resize(runs_.size());
    sample();
    keepCopy();
}

Playback::~Playback() = default;

bool Playback::finished() const {
    return runs_.front().finished();
}

void Playback::sample() {
    for (int k = 0; k < count(runs_); ++k) runs_[k].addTo(histories_[k]);
}

void Playback::keepCopy() {
    std::size_t bytes = 1;
    for (const Simulation& run : runs_) bytes += run.memory();
    // Copying must stay a small part of the work, however much a policy remembers.
    stepsBetweenCopies_ = std::max<std::int64_t>(1 << 16, static_cast<std::int64_t>(bytes / 4));
    while (!copies_.empty() && (copies_.back()[0].steps() == runs_[0].steps())) copies_.pop_back();
    while (!copies_.empty() && (copies_.size() >= mostCopies || copies_.size() * bytes > bytesForCopies))
        copies_.pop_front();
    copies_.push_back(runs_);
}

void Playback::advance(std::int64_t steps) {
    if (runs_[0].steps() - copies_.back()[0].steps() >= stepsBetweenCopies_) keepCopy();
    for (Simulation& run : runs_) run.advance(steps);
    shown_.record.reset();
    sample();
}

void Playback::step() {
    if (finished()) return;
    shown_.record = runs_[0].stepRecorded();
    ++shown_.recordNumber;
    for (int k = 1; k < count(runs_); ++k) runs_[k].advance(1);
    sample();
}

bool Playback::stepBack() {
    const std::int64_t target = runs_[0].steps() - 1;
    if (copies_.front()[0].steps() > target) return false;
    while (copies_.back()[0].steps() > target) copies_.pop_back();
    runs_ = copies_.back();
    shown_.record.reset();
    if (const std::int64_t ahead = target - runs_[0].steps(); ahead > 0) {
        for (Simulation& run : runs_) {
            run.advance(ahead - 1);
            run.takeExtents();
        }
        step();
    }
    for (History& history : histories_) history.rewind(target - 1);
    sample();
    std::erase_if(shown_.markers, [&](const Marker& marker) { return marker.x > runs_[0].time(); });
    return true;
}

void Playback::mark(std::string label, const std::string& changed) {
    auto& markers = shown_.markers;
    const double now = runs_[0].time();
    const bool again = std::exchange(lastChanged_, changed) == changed && !changed.empty();
    if (again && !markers.empty() && now - markers.back().x <= markerGap * now) markers.pop_back();
    if (markers.size() == mostMarkers) markers.erase(markers.begin());
    markers.push_back({now, std::move(label)});
}

void Playback::inject(int item, double amount) {
    for (int k = count(runs_) - 1; k >= 0; --k) shown_.record = runs_[k].inject(item, amount);
    ++shown_.recordNumber;
    mark(format("+{} {}", rounded(amount), runs_[0].network().problem.classNames[item]));
    sample();
    keepCopy();
}

void Playback::measureWaits(bool on) {
    on = on || folds_;
    if (runs_[0].settings().waits == on) return;
    runs_[0].measureWaits(on);
    keepCopy();
}

bool Playback::retune(const Facts& facts, const Stop& stop) {
    const Problem& problem = facts.problem();
    learning_.reset();
    if (!std::ranges::all_of(runs_, [&](Simulation& run) { return run.retune(facts, stop); })) return false;
    for (int k = 0; k < count(runs_); ++k)
        if (runs_[k].policy().stale()) learning_ = std::make_unique<Learning>(k, runs_[k], facts);
    for (Simulation& run : runs_) run.measureAfresh(facts, stop);
    folds_ = commonPeriod(problem).has_value();
    measureWaits(runs_[0].settings().waits);
    std::vector<std::pair<std::string, std::string>> changes;
    for (const auto& [name, value] : problem.parameters)
        if (parameters_.contains(name) && parameters_.at(name) != value)
            changes.emplace_back(name, rounded(toDouble(value.number)));
    const bool byParameter = !changes.empty();
    for (int v = 0; v < problem.classes() && !byParameter; ++v)
        if (problem.rates[v] != rates_[v])
            changes.emplace_back(problem.classNames[v], rounded(toDouble(problem.rates[v])));
    if (changes.size() != 1) changes = {{"arrivals", "changed"}};
    mark(format("{} → {}", changes[0].first, changes[0].second), changes[0].first);
    rates_ = problem.rates;
    parameters_ = problem.parameters;
    copies_.clear(); // they would go on at the old rates
    keepCopy();
    return true;
}

bool Playback::takeNewPrices(const Stop& stop) {
    if (!learning_ || learning_->plan.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return false;
    const std::unique_ptr<Learning> learnt = std::move(learning_);
    runs_[learnt->run].adopt(learnt->plan.get());
    for (Simulation& run : runs_) run.measureAfresh(learnt->facts, stop);
    mark("new prices");
    copies_.clear(); // they would go on with the old prices
    keepCopy();
    return true;
}

Frame Playback::frame() const {
    Frame frame = shown_;
    for (int k = 0; k < count(runs_); ++k) frame.runs.push_back(runs_[k].view(histories_[k]));
    frame.piles = runs_[0].policy().piles(runs_[0].network());
    return frame;
}

Film shootFilm(const Facts& facts, RunSettings settings, std::int64_t steps, int shots, const Stop& stop) {
    settings.steps = steps;
    settings.warmUp = 0;
    Simulation simulation(facts, settings, stop);
    Film film;
    History history;
    simulation.addTo(history);
    for (int shot = 1; shot <= shots && !simulation.finished(); ++shot) {
        const std::int64_t until = steps * shot / shots;
        if (until == simulation.steps()) continue;
        while (simulation.steps() < until && !simulation.finished()) {
            throwIfStopped(stop);
            simulation.advance(
                std::min(until - simulation.steps(), std::clamp<std::int64_t>(steps / 1000, 1, 1 << 12)));
            simulation.addTo(history);
        }
        film.shots.push_back({simulation.time(), simulation.result().finalQueue});
    }
    film.run = simulation.view(std::move(history));
    if (film.shots.empty()) throw InputError("the run made no step");
    return film;
}

} // namespace hm

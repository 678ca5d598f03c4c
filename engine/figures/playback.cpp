#include "engine/figures/playback.h"

#include "engine/experiments/experiments.h"

namespace hm {
namespace {

constexpr std::size_t bytesForCopies = std::size_t{64} << 20;
constexpr std::size_t mostCopies = 32;
constexpr std::size_t mostMarkers = 12;
/// A slider that is dragged changes the rates many times. Changes closer than this share of the run get one mark.
constexpr double markerGap = 0.08;

} // namespace

Playback::Playback(const Problem& problem, const RunSettings& settings, const Strings& rivals, const Stop& stop)
    : rates_(problem.rates), parameters_(problem.parameters) {
    lanes_.emplace_back(problem, settings, stop);
    Experiment race{settings, rivals};
    race.policies.push_back(settings.policy);
    for (const std::string& rival : rivals) {
        try {
            if (rival != settings.policy) lanes_.emplace_back(problem, settingsFor(race, rival), stop);
        } catch (const InputError& error) {
            shown_.refusals.emplace_back(error.what());
        }
    }
    histories_.resize(lanes_.size());
    sample();
    keepCopy();
}

void Playback::sample() {
    for (int lane = 0; lane < count(lanes_); ++lane) histories_[lane].sample(lanes_[lane]);
}

void Playback::keepCopy() {
    std::size_t bytes = 1;
    for (const Simulation& lane : lanes_) bytes += lane.memory();
    // Copying must stay a small part of the work, however much a policy remembers.
    stepsBetweenCopies_ = std::max<std::int64_t>(1 << 16, static_cast<std::int64_t>(bytes / 4));
    while (!copies_.empty() && (copies_.back()[0].steps() == lanes_[0].steps())) copies_.pop_back();
    while (!copies_.empty() && (copies_.size() >= mostCopies || copies_.size() * bytes > bytesForCopies))
        copies_.pop_front();
    copies_.push_back(lanes_);
}

void Playback::advance(std::int64_t steps) {
    if (lanes_[0].steps() - copies_.back()[0].steps() >= stepsBetweenCopies_) keepCopy();
    for (Simulation& lane : lanes_) lane.advance(steps);
    shown_.record.reset();
    sample();
}

void Playback::step() {
    if (finished()) return;
    shown_.record = lanes_[0].stepRecorded();
    ++shown_.recordNumber;
    for (int lane = 1; lane < count(lanes_); ++lane) lanes_[lane].advance(1);
    sample();
}

bool Playback::stepBack() {
    const std::int64_t target = lanes_[0].steps() - 1;
    if (copies_.front()[0].steps() > target) return false;
    while (copies_.back()[0].steps() > target) copies_.pop_back();
    lanes_ = copies_.back();
    shown_.record.reset();
    if (const std::int64_t ahead = target - lanes_[0].steps(); ahead > 0) {
        for (Simulation& lane : lanes_) {
            lane.advance(ahead - 1);
            lane.takeExtents();
        }
        step();
    }
    for (History& history : histories_) history.rewind(target - 1);
    sample();
    std::erase_if(shown_.markers, [&](const Marker& marker) { return marker.x > lanes_[0].time(); });
    return true;
}

void Playback::mark(std::string label) {
    auto& markers = shown_.markers;
    const double now = lanes_[0].time();
    const auto subject = [](const std::string& text) { return text.substr(0, text.rfind(" → ")); };
    if (!markers.empty() && now - markers.back().x <= markerGap * now && label.find(" → ") != std::string::npos &&
        subject(markers.back().label) == subject(label))
        markers.pop_back();
    if (markers.size() == mostMarkers) markers.erase(markers.begin());
    markers.push_back({now, std::move(label)});
}

void Playback::inject(int item, double amount) {
    for (int lane = count(lanes_) - 1; lane >= 0; --lane) shown_.record = lanes_[lane].inject(item, amount);
    ++shown_.recordNumber;
    mark(format("+{} {}", rounded(amount), lanes_[0].network().problem.classNames[item]));
    sample();
    keepCopy();
}

bool Playback::retune(const Problem& problem, const Stop& stop) {
    if (!std::ranges::all_of(lanes_, [&](Simulation& lane) { return lane.retune(problem, stop); })) return false;
    Strings changes;
    for (const auto& [name, value] : problem.parameters)
        if (parameters_.contains(name) && parameters_.at(name) != value)
            changes.push_back(format("{} → {}", name, rounded(toDouble(value.number))));
    const bool byParameter = !changes.empty();
    for (int v = 0; v < problem.classes() && !byParameter; ++v)
        if (problem.rates[v] != rates_[v])
            changes.push_back(format("{} → {}", problem.classNames[v], rounded(toDouble(problem.rates[v]))));
    mark(changes.size() == 1 ? changes[0] : "arrivals → changed");
    rates_ = problem.rates;
    parameters_ = problem.parameters;
    copies_.clear(); // they would go on at the old rates
    keepCopy();
    return true;
}

Frame Playback::frame() const {
    Frame frame = shown_;
    for (int lane = 0; lane < count(lanes_); ++lane)
        frame.runs.push_back({lanes_[lane].settings(), histories_[lane], lanes_[lane].result(),
                              lanes_[lane].policy().potential().has_value()});
    frame.piles = lanes_[0].policy().piles(lanes_[0].network());
    return frame;
}

} // namespace hm

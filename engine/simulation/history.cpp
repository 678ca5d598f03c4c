#include "engine/simulation/history.h"

namespace hm {
namespace {

constexpr std::size_t mostWhole = 700;
constexpr std::size_t mostRecent = 300;

std::string times(double amount, const std::string& name) {
    return amount == 1 ? name : format("{} × {}", rounded(amount), name);
}

} // namespace

void History::append(std::deque<Sample>& samples, Sample sample) const {
    const auto stretch = [&](const Sample& of) { return (of.step + stepsPerSample_ - 1) / stepsPerSample_; };
    if (!samples.empty() && stretch(samples.back()) == stretch(sample)) {
        const float share = sample.shareOf(samples.back().span);
        for (int c = 0; c < count(sample.curves); ++c) sample.curves[c].include(samples.back().curves[c], share);
        sample.span += samples.back().span;
        samples.pop_back();
    }
    samples.push_back(std::move(sample));
}

void History::sample(Simulation& simulation) {
    const double span = whole_.empty() ? 0 : simulation.time() - whole_.back().time;
    recent_.push_back({simulation.steps(), simulation.time(), simulation.takeExtents(), span});
    append(whole_, recent_.back());
    if (recent_.size() > mostRecent) recent_.pop_front();
    while (whole_.size() > mostWhole) {
        stepsPerSample_ *= 2;
        std::deque<Sample> thinned;
        for (Sample& old : whole_) append(thinned, std::move(old));
        whole_ = std::move(thinned);
    }
}

void History::rewind(std::int64_t step) {
    for (auto* samples : {&whole_, &recent_})
        while (!samples->empty() && samples->back().step > step) samples->pop_back();
}

std::string describeStep(const Problem& problem, const StepRecord& record) {
    Strings arrived;
    for (const auto& [v, amount] : record.arrived) arrived.push_back(times(amount, problem.classNames[v]));
    std::map<int, double> made;
    for (const auto& [e, count] : record.matchings) made[e] += count;
    Strings matched;
    for (const auto& [e, count] : made) matched.push_back(times(count, problem.edgeNames[e]));
    Strings reasons;
    for (const std::string& reason : record.reasons)
        if (reasons.size() < 3 && std::ranges::find(reasons, reason) == reasons.end()) reasons.push_back(reason);
    if (reasons.empty() && matched.empty()) reasons.emplace_back("no hyperedge has all that it needs");
    std::map<int, double> gone;
    for (const auto& [v, amount] : record.lost) gone[v] += amount;
    Strings lost;
    for (const auto& [v, amount] : gone) lost.push_back(times(amount, problem.classNames[v]));
    return format("{} arrived. Matched {}{}{}.{}", arrived.empty() ? "Nothing" : listed(arrived, 4),
                  matched.empty() ? "nothing" : listed(matched, 4), reasons.empty() ? "" : ": ", join(reasons, "; "),
                  lost.empty() ? "" : format(" Lost {}.", listed(lost, 4)));
}

} // namespace hm

#include "engine/results/history.h"

namespace hm {
namespace {

constexpr std::size_t mostWhole = 700;
constexpr std::size_t mostRecent = 300;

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

void History::add(std::int64_t step, double time, std::vector<Extent> curves) {
    const double span = whole_.empty() ? 0 : time - whole_.back().time;
    recent_.push_back({step, time, std::move(curves), span});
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

} // namespace hm

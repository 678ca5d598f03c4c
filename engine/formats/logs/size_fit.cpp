#include "engine/formats/logs/size_fit.h"

#include "engine/model/laws.h"

namespace hm {
namespace {

constexpr std::size_t mostSizesKept = 1000;
constexpr std::size_t mostTableValues = 100;
constexpr int tableBins = 32;
constexpr double fewestForLaw = 30;
constexpr int drawsOfLaw = 20000;

/// Kolmogorov's distance, against draws from the law, so that no law needs a distribution function.
double distanceTo(const Distribution& law, const SizeSample& sample) {
    Random random = randomStream(1, 0);
    const Sampler draw = samplerFor(law);
    std::vector<double> draws(drawsOfLaw);
    for (double& size : draws) size = draw(random);
    std::ranges::sort(draws);
    double seen = 0;
    double distance = 0;
    for (const auto& [size, times] : sample.counts()) {
        const auto [from, to] = std::ranges::equal_range(draws, size);
        distance = std::max(distance, std::abs(seen - static_cast<double>(from - draws.begin()) / drawsOfLaw));
        seen += times / sample.number();
        distance = std::max(distance, std::abs(seen - static_cast<double>(to - draws.begin()) / drawsOfLaw));
    }
    return distance;
}

/// By the method of moments.
std::vector<NumberOrLaw> candidatesFor(const SizeSample& sample, bool meanMayMove) {
    const double mean = sample.mean();
    const double variance = sample.variance();
    const double least = sample.counts().begin()->first;
    const double most = sample.counts().rbegin()->first;
    std::vector<NumberOrLaw> laws;
    const auto add = [&](const char* law, std::initializer_list<double> arguments) {
        NumberOrLaw& size = laws.emplace_back(NumberOrLaw{.law = law});
        std::ranges::transform(arguments, std::back_inserter(size.arguments), measuredNumber);
    };
    if (sample.whole()) {
        add("poisson", {mean});
        if (least >= 1) add("geometric", {mean});
        if (meanMayMove) add("uniform-int", {least, most});
        if (const double n = std::max(most, std::round(mean * mean / (mean - variance))); variance < 0.9 * mean)
            add("binomial", {n, mean / n});
        return laws;
    }
    add("exponential", {mean});
    add("gamma", {mean, variance});
    add("lognormal", {mean, variance});
    if (const double half = (most - least) / 2; half <= mean) add("uniform", {mean - half, mean + half});
    return laws;
}

/// The least size of the bin, and one more that gives the two the bin's mean and variance.
void addTwoSizesFor(const SizeSample& bin, double variance, std::map<double, double>& sizes) {
    const double least = bin.counts().begin()->first;
    const double above = bin.mean() - least;
    if (bin.counts().size() == 1 || !(above > 0 && variance > 0)) {
        sizes[bin.mean()] += bin.number();
        return;
    }
    const double shareOfGreater = above * above / (above * above + variance);
    sizes[least] += bin.number() * (1 - shareOfGreater);
    sizes[bin.mean() + variance / above] += bin.number() * shareOfGreater;
}

/// By size, how often it is to come.
std::map<double, double> binned(const SizeSample& sample) {
    SizeSample kept;
    for (const auto& [size, times] : sample.counts()) kept.add(size, times);
    // A long log's sizes were counted with their neighbours, which moved their mean and variance a little. The first
    // is mended by a factor, and the second in the last bin, whose sizes are the furthest apart.
    const double scale = sample.mean() / kept.mean();
    const double lacking = sample.number() * (sample.variance() - scale * scale * kept.variance());
    std::map<int, SizeSample> bins;
    double left = sample.number();
    for (auto size = sample.counts().rbegin(); size != sample.counts().rend(); left -= size++->second) {
        const bool amongGreatest = std::distance(sample.counts().rbegin(), size) < 2; // so that it holds two or more
        bins[amongGreatest ? tableBins - 1 : static_cast<int>(tableBins * (left - 0.5) / sample.number())].add(
            scale * size->first, size->second);
    }
    std::map<double, double> sizes;
    for (const auto& [index, bin] : bins)
        addTwoSizesFor(bin, bin.variance() + (index == tableBins - 1 ? lacking / bin.number() : 0), sizes);
    return sizes;
}

/// Kolmogorov's distance hardly sees a few huge batches, and the queues do.
bool hasVarianceOf(const Distribution& law, const SizeSample& sample) {
    const double ratio = sample.variance() / toDouble(law.variance.value_or(0));
    // A sample's variance has a relative error of √((kurtosis − 1)/n), and this allows three times that of the
    // exponential law.
    return std::abs(std::log(ratio)) <= 0.02 + 3 * std::sqrt(8 / sample.number());
}

} // namespace

void SizeSample::add(double size, double times) {
    if (number_ > 0) squares_ += (size - mean()) * (size - mean()) * times * number_ / (number_ + times);
    number_ += times;
    total_ += size * times;
    whole_ = whole_ && size == std::floor(size);
    auto place = counts_.lower_bound(size);
    const bool inside = place != counts_.end() && (place != counts_.begin() || place->first == size);
    if (counts_.size() < mostSizesKept || (!inside && counts_.size() < 2 * mostSizesKept))
        place = counts_.try_emplace(place, size);
    else if (place == counts_.end() ||
             (place != counts_.begin() && size - std::prev(place)->first < place->first - size))
        --place;
    place->second += times;
}

Number measuredNumber(double value) {
    return Number::typed(format("{:.{}g}", value, value == std::floor(value) ? 15 : 9));
}

Distribution distributionOf(const NumberOrLaw& size) {
    return compile({.classes = {{.id = 1, .name = "a"}}, .sources = {{.id = 2, .rate = {"1"}, .items = {{1, size}}}}})
        .streams[0]
        .items[0]
        .size;
}

NumberOrLaw tableFor(const SizeSample& sample) {
    if (sample.counts().size() == 1) return {.fixed = measuredNumber(sample.mean())};
    NumberOrLaw table{.law = "table"};
    for (const auto& [size, times] : sample.counts().size() > mostTableValues ? binned(sample) : sample.counts()) {
        table.values.push_back(measuredNumber(size));
        table.weights.push_back(measuredNumber(times));
    }
    return table;
}

std::optional<NumberOrLaw> lawFor(const SizeSample& sample, bool meanMayMove) {
    if (sample.number() < fewestForLaw || sample.counts().size() < 3 || sample.mean() > 1e9 || sample.mean() < 1e-9)
        return std::nullopt;
    // A test at about the 5 % level for a law that was itself fitted, and room for the error of the draws.
    double nearest = 1 / std::sqrt(sample.number()) + 1.4 / std::sqrt(drawsOfLaw);
    std::optional<NumberOrLaw> best;
    for (const NumberOrLaw& size : candidatesFor(sample, meanMayMove)) {
        // A law with a second number must be clearly nearer than one without.
        const double handicap =
            best && size.arguments.size() > best->arguments.size() ? 0.6 / std::sqrt(sample.number()) + 0.005 : 0;
        const Distribution law = distributionOf(size);
        const double distance = distanceTo(law, sample);
        if (distance + handicap >= nearest || !hasVarianceOf(law, sample)) continue;
        nearest = distance;
        best = size;
    }
    return best;
}

} // namespace hm

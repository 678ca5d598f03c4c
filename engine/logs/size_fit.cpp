#include "engine/logs/size_fit.h"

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
std::vector<Size> candidatesFor(const SizeSample& sample, bool meanMayMove) {
    const double mean = sample.mean();
    const double variance = sample.variance();
    const double least = sample.counts().begin()->first;
    const double most = sample.counts().rbegin()->first;
    std::vector<Size> laws;
    const auto add = [&](const char* law, std::initializer_list<double> arguments) {
        Size& size = laws.emplace_back(Size{.law = law});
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

} // namespace

void SizeSample::add(double size, double times) {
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

double SizeSample::variance() const {
    double squares = 0;
    for (const auto& [size, times] : counts_) squares += times * (size - mean()) * (size - mean());
    return squares / number_;
}

Number measuredNumber(double value) {
    return Number::typed(format("{:.{}g}", value, value == std::floor(value) ? 15 : 9));
}

Distribution distributionOf(const Size& size) {
    return compile({.classes = {{.id = 1, .name = "a"}}, .sources = {{.id = 2, .rate = {"1"}, .items = {{1, size}}}}})
        .streams[0]
        .items[0]
        .size;
}

Size tableFor(const SizeSample& sample) {
    if (sample.counts().size() == 1) return {.fixed = measuredNumber(sample.mean())};
    const bool binned = sample.counts().size() > mostTableValues;
    std::map<int, std::pair<double, double>> bins; // the total and the number of the sizes in each
    double seen = 0;
    double total = 0;
    for (const auto& [size, times] : sample.counts()) {
        auto& [sum, number] = bins[binned ? static_cast<int>(tableBins * seen / sample.number()) : count(bins)];
        sum += size * times;
        number += times;
        seen += times;
        total += size * times;
    }
    const double scale = binned ? sample.mean() * sample.number() / total : 1;
    Size table{.law = "table"};
    for (const auto& [index, bin] : bins) {
        table.values.push_back(measuredNumber(scale * bin.first / bin.second));
        table.weights.push_back(measuredNumber(bin.second));
    }
    return table;
}

std::optional<Size> lawFor(const SizeSample& sample, bool meanMayMove) {
    if (sample.number() < fewestForLaw || sample.counts().size() < 3 || sample.mean() > 1e9 || sample.mean() < 1e-9)
        return std::nullopt;
    // A test at about the 5 % level for a law that was itself fitted, and room for the error of the draws.
    double nearest = 1 / std::sqrt(sample.number()) + 1.4 / std::sqrt(drawsOfLaw);
    std::optional<Size> best;
    for (const Size& size : candidatesFor(sample, meanMayMove)) {
        // A law with a second number must be clearly nearer than one without.
        const double handicap =
            best && size.arguments.size() > best->arguments.size() ? 0.6 / std::sqrt(sample.number()) + 0.005 : 0;
        const double distance = distanceTo(distributionOf(size), sample);
        if (distance + handicap >= nearest) continue;
        nearest = distance;
        best = size;
    }
    return best;
}

} // namespace hm

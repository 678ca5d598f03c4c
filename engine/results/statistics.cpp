#include "engine/results/statistics.h"

#include <boost/math/distributions/students_t.hpp>

#include <numeric>

namespace hm {
namespace {

double meanOf(const std::vector<double>& samples) {
    return samples.empty() ? 0
                           : std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

void centre(std::vector<double>& samples) {
    const double mean = meanOf(samples);
    for (double& sample : samples) sample -= mean;
}

double sumOfProducts(const std::vector<double>& centred, std::size_t lag) {
    double total = 0;
    for (std::size_t i = lag; i < centred.size(); ++i) total += centred[i] * centred[i - lag];
    return total;
}

} // namespace

Estimate estimateMean(const std::vector<double>& samples) {
    if (samples.size() < 2) return {meanOf(samples), std::nullopt};
    const auto size = static_cast<double>(samples.size());
    const double t = boost::math::quantile(boost::math::students_t(size - 1), 0.975);
    std::vector<double> centred = samples;
    centre(centred);
    return {meanOf(samples), t * std::sqrt(sumOfProducts(centred, 0) / (size - 1) / size)};
}

std::optional<double> Moments::spread() const {
    return size_ < 2 ? std::nullopt : std::optional(std::sqrt(squares_ / (size_ - 1)));
}

Estimate Moments::estimate() const {
    if (size_ == 0) return {std::nan("")};
    if (size_ < 2 || !(squares_ > 0)) return {mean_};
    thread_local std::pair<double, double> last; // a study asks for thousands of one size
    if (last.first != size_) last = {size_, boost::math::quantile(boost::math::students_t(size_ - 1), 0.975)};
    return {mean_, last.second * std::sqrt(squares_ / (size_ - 1) / size_)};
}

Estimate Moments::chance() const {
    if (size_ < 2) return {mean_};
    constexpr double z = 1.959964;
    const double centre = (mean_ * size_ + z * z / 2) / (size_ + z * z);
    const double reach = z * std::sqrt(std::max(0.0, mean_ * (1 - mean_)) * size_ + z * z / 4) / (size_ + z * z);
    return {mean_, std::abs(centre - mean_) + reach};
}

double effectiveSamples(std::vector<double> series) {
    const auto size = static_cast<double>(series.size());
    const double rounding = 1e-9 * meanOf(series);
    centre(series);
    const double spread = sumOfProducts(series, 0);
    if (spread <= size * rounding * rounding) return size;
    double total = -spread;
    for (std::size_t lag = 0; lag + 1 < series.size(); lag += 2) {
        const double pair = sumOfProducts(series, lag) + sumOfProducts(series, lag + 1);
        if (pair <= 0) break;
        total += 2 * pair;
    }
    return size * spread / std::max(total, spread);
}

} // namespace hm

#include "engine/simulation/statistics.h"

#include <boost/math/distributions/students_t.hpp>

#include <numeric>

namespace hm {
namespace {

double meanOf(const std::vector<double>& samples) {
    return samples.empty() ? 0
                           : std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

double sumOfProducts(const std::vector<double>& samples, std::size_t lag) {
    const double mean = meanOf(samples);
    double total = 0;
    for (std::size_t i = lag; i < samples.size(); ++i) total += (samples[i] - mean) * (samples[i - lag] - mean);
    return total;
}

} // namespace

Estimate estimateMean(const std::vector<double>& samples) {
    if (samples.size() < 2) return {meanOf(samples), std::nullopt};
    const auto size = static_cast<double>(samples.size());
    const double t = boost::math::quantile(boost::math::students_t(size - 1), 0.975);
    return {meanOf(samples), t * std::sqrt(sumOfProducts(samples, 0) / (size - 1) / size)};
}

double lagOneCorrelation(const std::vector<double>& samples) {
    const double spread = sumOfProducts(samples, 0);
    return spread > 0 ? sumOfProducts(samples, 1) / spread : 0;
}

} // namespace hm

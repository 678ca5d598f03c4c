#pragma once

#include <numeric>
#include <optional>
#include <vector>

namespace hm {

struct Estimate {
    double mean = 0;
    /// Half the width of a 95 % confidence interval; nothing if there is too little to go on.
    std::optional<double> margin;
    bool operator==(const Estimate&) const = default;
};

inline double totalOf(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// From independent samples, by Student's t.
Estimate estimateMean(const std::vector<double>& samples);

/// How many independent samples would fix the mean as well as this series does: at most its length. By Geyer's
/// initial positive sequence of autocorrelations.
double effectiveSamples(std::vector<double> series);

} // namespace hm

#pragma once

#include <optional>
#include <vector>

namespace hm {

struct Estimate {
    double mean = 0;
    /// Half the width of a 95 % confidence interval; nothing if there is too little to go on.
    std::optional<double> margin;
    bool operator==(const Estimate&) const = default;
};

/// From independent samples, by Student's t.
Estimate estimateMean(const std::vector<double>& samples);

/// The correlation of each sample with the next.
double lagOneCorrelation(const std::vector<double>& samples);

} // namespace hm

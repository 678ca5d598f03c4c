#pragma once

#include <cmath>
#include <numeric>
#include <optional>
#include <vector>

namespace hm {

struct Estimate {
    double mean = 0;
    /// Half the width of a 95 % confidence interval; nothing if there is too little to go on.
    std::optional<double> margin;

    /// A mean of NaN stands for no value, as for the utilisation of a class that is no resource.
    [[nodiscard]] bool known() const { return !std::isnan(mean); }
    bool operator==(const Estimate& other) const {
        return known() ? mean == other.mean && margin == other.margin : !other.known();
    }
};

inline double totalOf(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// From independent samples, by Student's t.
Estimate estimateMean(const std::vector<double>& samples);

/// The mean and spread of independent samples, in constant memory, by Welford's method.
class Moments {
public:
    /// NaN is passed over.
    void add(double sample) {
        if (std::isnan(sample)) return;
        const double gap = sample - mean_;
        mean_ += gap / ++size_;
        squares_ += gap * (sample - mean_);
    }
    /// The standard deviation; nothing for fewer than two.
    [[nodiscard]] std::optional<double> spread() const;
    /// Samples that are all the same have no margin, since they cannot show how rare another value is.
    [[nodiscard]] Estimate estimate() const;
    /// For samples that are 0 or 1. The margin covers Wilson's interval, which holds for a rare event too.
    [[nodiscard]] Estimate chance() const;

private:
    double size_ = 0;
    double mean_ = 0;
    double squares_ = 0;
};

/// How many independent samples would fix the mean as well as this series does: at most its length. By Geyer's
/// initial positive sequence of autocorrelations.
double effectiveSamples(std::vector<double> series);

} // namespace hm

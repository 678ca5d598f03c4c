#pragma once

#include "engine/model/problem.h"

namespace hm {

/// The sizes of the batches that were seen, in bounded memory.
class SizeSample {
public:
    void add(double size, double times = 1);

    [[nodiscard]] double number() const { return number_; }
    [[nodiscard]] double mean() const { return total_ / number_; }
    [[nodiscard]] double variance() const { return squares_ / number_; }
    /// How often each size was seen. Past a thousand sizes, a new one is counted with the nearest.
    [[nodiscard]] const std::map<double, double>& counts() const { return counts_; }
    [[nodiscard]] bool whole() const { return whole_; }

private:
    std::map<double, double> counts_;
    double number_ = 0;
    double total_ = 0;
    /// The sum of squares about the mean.
    double squares_ = 0;
    bool whole_ = true;
};

/// The sizes as they were seen: one amount, a table of them or, if they are many, a table of 32 bins with two sizes for
/// each. It has their mean and variance.
NumberOrLaw tableFor(const SizeSample& sample);

/// The named law that is nearest to the sizes, if one is within their sampling error. It has their variance to within
/// that error too, and their mean, unless `meanMayMove` lets it be a law such as uniform-int, which cannot have just
/// any.
std::optional<NumberOrLaw> lawFor(const SizeSample& sample, bool meanMayMove);

/// A size on its own, in numbers.
Distribution distributionOf(const NumberOrLaw& size);

/// To nine digits, which keeps a rate to within rounding of the log's.
Number measuredNumber(double value);

} // namespace hm

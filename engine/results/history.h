#pragma once

#include "engine/base/text.h"

#include <deque>

namespace hm {

/// The least, greatest and mean value of a curve over some steps, and its last.
struct Extent {
    float low = 0;
    float high = 0;
    float mean = 0;
    float last = 0;

    /// Takes in the steps before, which make up this share of the two stretches together.
    void include(const Extent& earlier, float share) {
        low = std::min(low, earlier.low);
        high = std::max(high, earlier.high);
        mean += share * (earlier.mean - mean);
    }
};

/// A value along the axis of a plot, such as a time, with a label.
struct Marker {
    double x = 0;
    std::string label;
};

/// The queues over time, for plotting, in bounded memory. Thinning keeps each stretch's mean, and its least and
/// greatest value, so peaks survive.
class History {
public:
    struct Sample {
        std::int64_t step = 0;
        double time = 0;
        /// Each queue, their total, and L₊.
        std::vector<Extent> curves;
        /// The time that it covers.
        double span = 0;

        /// The share of the two stretches that an earlier one of this span makes up.
        [[nodiscard]] float shareOf(double earlier) const {
            return earlier > 0 ? static_cast<float>(earlier / (earlier + span)) : 0;
        }
    };

    /// Takes in what has happened since the last call.
    void add(std::int64_t step, double time, std::vector<Extent> curves);
    /// Forgets what came after this step.
    void rewind(std::int64_t step);

    [[nodiscard]] const std::deque<Sample>& whole() const { return whole_; }
    /// The latest samples, not thinned.
    [[nodiscard]] const std::deque<Sample>& recent() const { return recent_; }

private:
    void append(std::deque<Sample>& samples, Sample sample) const;

    std::deque<Sample> whole_;
    std::deque<Sample> recent_;
    std::int64_t stepsPerSample_ = 1;
};

} // namespace hm

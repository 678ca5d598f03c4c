#pragma once

#include <optional>
#include <vector>

namespace hm {

/// A run's measures, folded over the period of its schedules: each part of the period gathers all its returns.
/// Amounts are the model's.
struct Folded {
    struct Sums {
        /// The area under the queue.
        double queued = 0;
        double lost = 0;
        /// Of the items that came in this part and have left: their amount, and the sum of their waits.
        double left = 0;
        double waited = 0;

        Sums& operator+=(const Sums& more);
        bool operator==(const Sums&) const = default;
    };
    struct Part {
        /// For how long it has been measured.
        double time = 0;
        std::vector<Sums> classes;

        [[nodiscard]] std::optional<double> queue(int v) const { return over(classes[v].queued, time); }
        [[nodiscard]] std::optional<double> lossRate(int v) const { return over(classes[v].lost, time); }
        [[nodiscard]] std::optional<double> wait(int v) const { return over(classes[v].waited, classes[v].left); }
        bool operator==(const Part&) const = default;

    private:
        static std::optional<double> over(double total, double size) {
            return size > 0 ? std::optional(total / size) : std::nullopt;
        }
    };

    /// Of each part, in the model's time.
    double width = 0;
    /// Whether each part is an hour, and the period is whole days.
    bool hourly = false;
    /// None if nothing was folded.
    std::vector<Part> parts;

    /// For an hourly one, with all its days folded onto one.
    [[nodiscard]] Folded overADay() const;
    bool operator==(const Folded&) const = default;
};

} // namespace hm

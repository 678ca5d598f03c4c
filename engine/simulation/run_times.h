#pragma once

#include "engine/requests/run_settings.h"
#include "engine/simulation/flow_steps.h"

namespace hm {

/// When a run acts, starts to measure and ends: its settings, checked and made definite for one problem.
struct RunTimes {
    static constexpr std::int64_t forEver = std::numeric_limits<std::int64_t>::max();
    static constexpr double never = std::numeric_limits<double>::infinity();

    /// Throws InputError.
    RunTimes(const Problem& problem, const RunSettings& settings);

    /// 0 is at every batch.
    Rational review;
    bool irregular = false;
    /// If matchings take time, the policy need not wait for the first batch to start some.
    bool actsAtStart = false;
    /// With reviews at every batch, the policy also acts once it has waited this long.
    double longestGap = never;
    /// The mean time between two steps.
    double stepLength = 1;
    // In continuous time, a run that is for a time has the two times; any other has the two steps.
    std::int64_t warmUpStep = forEver;
    std::int64_t lastStep = forEver;
    double warmUpTime = never;
    double endTime = never;

    /// Of a periodic review, if there is one.
    [[nodiscard]] std::optional<Rational> period() const {
        return review > 0 && !irregular ? std::optional(review) : std::nullopt;
    }
};

/// Says so if the review period distorts what some class holds and loses; else empty.
std::string reviewCaveat(const Problem& problem, const Rational& review);

} // namespace hm

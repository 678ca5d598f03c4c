#pragma once

#include "engine/base/text.h"

#include <cstdint>

namespace hm {

/// What the figure and the sentences of a study are about. It can change with no new runs.
struct StudyView {
    /// A key such as "value_rate" or "mean_queue.a". Empty for the one that policies are ranked by.
    std::string measure;
    /// Another measure, to plot the first against.
    std::string against;
    bool operator==(const StudyView&) const = default;
};

/// A study as it was typed, and as it is saved with the model.
struct StudyPlan {
    struct Range {
        /// As `Axis` takes it.
        std::string name;
        std::string from;
        std::string to;
        int points = 2;
        bool logarithmic = false;
        bool operator==(const Range&) const = default;
    };

    std::string name;
    Strings policies;
    /// The first is the baseline. With none, it is of the model that is drawn.
    Strings scenarios;
    std::vector<Range> ranges;
    int replications = 5;
    /// Of each run. With 0, runs are lengthened until they reach the precision, or the time is up.
    std::int64_t steps = 0;
    double precision = 0.02;
    int seconds = 60;
    StudyView view;
    /// If it is given, each run lasts for just this time, from the initial amounts.
    std::string horizon;
    /// With a horizon, the chance that a queue passes this level is measured too.
    std::string passes;
    bool operator==(const StudyPlan&) const = default;
};

} // namespace hm

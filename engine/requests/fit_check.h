#pragma once

#include "engine/base/report.h"
#include "engine/formats/logs/fit.h"
#include "engine/requests/study.h"

// Whether a fitted model behaves as its log did. engine/experiments implements this.
namespace hm {

struct FitCheck {
    struct Row {
        /// A measure's key.
        std::string measure;
        double replay = 0;
        /// The mean of the fitted model's runs. The margin is that of one such run, since the log is only one.
        Estimate fitted;

        [[nodiscard]] bool agrees() const { return std::abs(replay - fitted.mean) <= fitted.margin.value_or(0); }
    };
    std::string policy;
    int replications = 0;
    /// Totals, and then classes.
    std::vector<Row> rows;
    /// Why there are no rows.
    std::string obstacle;
};

/// Runs `fitted`, which has the sources of `fit`, for as long as the log and from the same time of the week, under the
/// policy of `choice`. It replays the log under that policy too.
FitCheck checkFit(const Model& fitted, const Fit& fit, const ArrivalLog& log, const RunChoice& choice,
                  const Stop& stop = {}, const std::function<void(double)>& progress = {});

Section fitCheckSection(const FitCheck& check);

} // namespace hm

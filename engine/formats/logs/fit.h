#pragma once

#include "engine/base/report.h"
#include "engine/formats/logs/schedule_fit.h"
#include "engine/formats/logs/size_fit.h"
#include "engine/model/arrival_log.h"

// From a log to sources. Each class's mean rate is its total over the time from the first row to the last.
namespace hm {

/// The batches that bring one set of classes.
struct FittedSource {
    struct Part {
        std::string name;
        SizeSample sizes;
        /// A named law that fits the sizes, if one does.
        std::optional<NumberOrLaw> law;
        bool usesLaw = true;

        [[nodiscard]] NumberOrLaw size() const { return law && usesLaw ? *law : tableFor(sizes); }
    };
    std::vector<Part> parts;
    FittedSchedule schedule;

    [[nodiscard]] double batches() const { return parts[0].sizes.number(); }
    /// In the long run, if the log has this length.
    [[nodiscard]] double rate(double span) const {
        return schedule.pattern == Pattern::None ? batches() / span : schedule.meanRate;
    }
    [[nodiscard]] std::string label() const;
};

struct Fit {
    /// The most frequent first.
    std::vector<FittedSource> sources;
    Strings classes;
    double span = 1;
    /// Empty if the log does not say.
    std::string unit;
    std::vector<Warning> warnings;
    /// If schedules were sought, and the log allows them.
    std::optional<WeekSlots> calendar;

    [[nodiscard]] bool scheduled() const {
        return std::ranges::any_of(sources,
                                   [](const FittedSource& source) { return source.schedule.pattern != Pattern::None; });
    }
};

/// Of the log's classes that are among `classes`. Throws InputError if none is.
/// Its sources get schedules where the log shows one of the `allowed` patterns.
Fit fitLog(const ArrivalLog& log, const Strings& classes, const Stop& stop = {}, Pattern allowed = Pattern::Both);

/// For someone who asked for schedules; with no text if one was made.
Warning whyNoSchedule(const Fit& fit, Pattern allowed);

/// Replaces the model's arrivals, converts it to the fit's unit of time, and adds any class that it lacks.
void setArrivals(Model& model, const Fit& fit);

Section fitSection(const Fit& fit, const std::string& unit);

/// "poisson, mean 2.01".
std::string sizeText(const NumberOrLaw& size);

} // namespace hm

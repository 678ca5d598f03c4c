#pragma once

#include "engine/model/problem.h"

#include <memory>

namespace hm {

/// What arrived when, in order of time. A copy shares the rows, so renaming classes is cheap.
struct ArrivalLog {
    struct Row {
        /// In the model's unit, from the first row.
        double time = 0;
        double amount = 0;
        /// Rows that follow each other with the same key, other than 0, are one batch.
        std::uint64_t key = 0;
        std::int32_t line = 0;
        std::int16_t item = 0;
        /// How far the row's own clock is ahead of UTC.
        std::int16_t minutesAhead = 0;
    };
    struct Class {
        /// As the file has it.
        std::string logged;
        /// In a model. Classes with one name are merged, and one with none is left out.
        std::string name;
        std::int64_t rows = 0;
        double total = 0;
        /// Its amounts have at most this many decimals; nothing if they have too many to count in.
        std::optional<int> decimals = 0;
    };

    std::shared_ptr<const std::vector<Row>> rows;
    std::vector<Class> classes;
    /// From the first row to the last.
    double span = 0;
    /// "unit of time", if the times are plain numbers.
    std::string unit;
    /// The unit that a model of this log has; empty if nothing says.
    std::string modelUnit;
    double secondsInUnit = 1;
    /// A day, if the log has dates but no times of day; else 0.
    double resolution = 0;
    /// The first row's seconds since 1970, if the times are dates.
    std::optional<double> start;
    /// Otherwise the first row's time as the file has it, in the model's unit.
    double firstTime = 0;
    /// The file's name, without its folder.
    std::string title;

    /// Those that are not left out, each once.
    [[nodiscard]] Strings names() const;
    /// By class of the log, its index among `known`, or −1.
    [[nodiscard]] std::vector<int> placesIn(const Strings& known) const;
    /// Gives a class another name. Throws InputError if the log lacks it.
    void rename(const std::string& logged, const std::string& name);
};

/// Reads a log batch by batch.
class LogCursor {
public:
    struct Part {
        int item = 0;
        double amount = 0;
    };

    /// Batches hold indices into `names`, each at most once and in rising order. Those that would be empty are skipped.
    LogCursor(const ArrivalLog& log, const Strings& names);

    /// Of the next batch; infinite at the end.
    [[nodiscard]] double time() const;
    [[nodiscard]] bool ended() const { return next_ == rows_->size(); }
    [[nodiscard]] int minutesAhead() const { return (*rows_)[next_].minutesAhead; }
    /// Valid until the next call.
    std::span<const Part> take();

private:
    void skipLeftOut();

    std::shared_ptr<const std::vector<ArrivalLog::Row>> rows_;
    std::vector<int> places_;
    std::size_t next_ = 0;
    std::vector<Part> batch_;
};

/// The problem in continuous time, with sources that have the log's mean rates and can count its amounts exactly.
/// Throws InputError if the two have no class in common.
Problem withRatesOf(Problem problem, const ArrivalLog& log);

/// Says which classes of the log a model with these classes lacks; empty if none.
std::string classesUnknown(const ArrivalLog& log, const Strings& known);

} // namespace hm

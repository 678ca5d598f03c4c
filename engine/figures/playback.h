#pragma once

#include "engine/figures/queue_figures.h"

namespace hm {

/// What the window shows of a live run at one moment.
struct Frame {
    /// The chosen policy's run, then its rivals'.
    std::vector<RunView> runs;
    std::vector<Pile> piles;
    std::vector<Marker> markers;
    /// The last step or batch by hand, if it was watched.
    std::optional<StepRecord> record;
    /// Counts the records, so that each is animated once.
    int recordNumber = 0;
    /// Why a rival is not in the race.
    Strings refusals;

    [[nodiscard]] const RunResult& result() const { return runs.front().result; }
};

/// A run that a person drives: forwards and back, with rates that change and batches brought by hand, and with
/// rival policies on the same arrivals.
class Playback {
public:
    /// Throws InputError if the chosen policy cannot run.
    Playback(const Problem& problem, const RunSettings& settings, const Strings& rivals, const Stop& stop = {});

    void advance(std::int64_t steps);
    /// One step, with its record.
    void step();
    /// Replays from an earlier copy. False at the start, and at the last change of rates.
    bool stepBack();
    void inject(int item, double amount);
    /// Under the chosen policy.
    void measureWaits(bool on);
    /// False if the run cannot go on with these arrivals. Else the measures start again.
    bool retune(const Problem& problem, const Stop& stop = {});

    [[nodiscard]] bool finished() const { return runs_.front().finished(); }
    [[nodiscard]] Frame frame() const;

private:
    void sample();
    void keepCopy();
    void mark(std::string label);

    std::vector<Simulation> runs_;
    std::vector<History> histories_;
    /// In rising order of step. No batch by hand or change of rates lies between one and the next.
    std::deque<std::vector<Simulation>> copies_;
    std::int64_t stepsBetweenCopies_ = 1 << 16;
    Vector rates_;
    Scope parameters_;
    Frame shown_;
};

} // namespace hm

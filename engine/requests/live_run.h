#pragma once

#include "engine/requests/run_settings.h"
#include "engine/results/step_record.h"

// Runs that are watched as they go. engine/experiments implements this.
namespace hm {

class Simulation;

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
    Playback(const Facts& facts, const RunSettings& settings, const std::vector<PolicyChoice>& rivals,
             const Stop& stop = {});
    Playback(const Playback&) = delete;
    Playback& operator=(const Playback&) = delete;
    ~Playback();

    void advance(std::int64_t steps);
    /// One step, with its record.
    void step();
    /// Replays from an earlier copy. False at the start, and at the last change of rates.
    bool stepBack();
    void inject(int item, double amount);
    /// Under the chosen policy.
    void measureWaits(bool on);
    /// False if the run cannot go on with these arrivals. Else the measures start again.
    bool retune(const Facts& facts, const Stop& stop = {});

    /// After a change of rates, prices are learnt again on another thread while the run goes on.
    [[nodiscard]] bool learning() const { return learning_ != nullptr; }
    /// True if they were ready. The measures then start again. Throws what the learning threw.
    bool takeNewPrices(const Stop& stop = {});

    [[nodiscard]] bool finished() const;
    [[nodiscard]] Frame frame() const;

private:
    struct Learning;

    void sample();
    void keepCopy();
    /// A change of the thing that was last changed may take the place of its mark.
    void mark(std::string label, const std::string& changed = {});

    std::vector<Simulation> runs_;
    std::vector<History> histories_;
    /// In rising order of step. No batch by hand or change of rates lies between one and the next.
    std::deque<std::vector<Simulation>> copies_;
    std::int64_t stepsBetweenCopies_ = 1 << 16;
    Vector rates_;
    Scope parameters_;
    std::string lastChanged_;
    /// With a schedule that repeats, waits are always measured, so that the measures can be folded over its period.
    bool folds_ = false;
    Frame shown_;
    std::unique_ptr<Learning> learning_;
};

/// A run with its queues at even steps.
struct Film {
    struct Shot {
        double time = 0;
        std::vector<double> queues;
    };
    std::vector<Shot> shots;
    RunView run;
};

/// Runs the model for `steps`, and takes at most `shots` evenly spaced looks at it.
Film shootFilm(const Facts& facts, RunSettings settings, std::int64_t steps, int shots, const Stop& stop = {});

} // namespace hm

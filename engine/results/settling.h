#pragma once

#include "engine/analysis/facts.h"
#include "engine/results/rare_losses.h"
#include "engine/results/statistics.h"

namespace hm {

/// Whether a policy keeps the queues bounded: by a theorem, by an argument that is not one, or not for sure.
enum class Guarantee { Proved, Argued, None };

/// Whether the mean queue of a run, or of several like it, stands for the long-run mean, so that its interval can be
/// trusted.
struct Settling {
    /// Why no length of run would do; empty if some may.
    std::string obstacle;
    /// How many independent looks at the total queue the run is worth.
    double samples = 0;
    /// How often its rarest source is expected to have fired.
    double rarestFirings = 0;
    /// The most looks that it can be worth, so near the boundary. Unlike `samples`, no luck can raise this.
    double samplesByModel = 0;
    /// Whether the total was still rising at the end, or is known to rise for ever.
    bool growing = false;
    /// Averaging more runs narrows the interval, but leaves the error of starting empty, so each must be longer.
    int runs = 1;
    /// The share of the mean that it owes to its first twentieth, in which the queues were filling.
    double startUpError = 0;
    /// What is known of the policy on this model. Under a theorem, a rising queue is only warming up.
    Guarantee guarantee = Guarantee::None;
    RareLosses losses;
    /// Whether ever longer runs have shown its queues to grow in proportion to time. `obstacle` then says so.
    bool diverges = false;
    /// How many times over it has covered its schedules.
    double schedulesCovered = 1e100;

    [[nodiscard]] bool settled() const { return obstacle.empty() && shortfall() <= 1; }
    /// How many times as long it would have to be, at least.
    [[nodiscard]] double shortfall() const;
    /// A run that only just counts as settled is likely to be one whose queues stayed low by luck, so its interval is
    /// widened, by up to a factor of 4. The start-up error is added.
    [[nodiscard]] Estimate allowedFor(Estimate estimate) const;
    /// "warming up", "diverging", "still growing" or "not settled", for a run that has not settled.
    [[nodiscard]] std::string stage() const;
    /// "2.31 ± 0.02", or "2829 (still growing)".
    [[nodiscard]] std::string text(const Estimate& estimate) const;
    /// Why it is not settled, and how much longer to run; empty if it is.
    [[nodiscard]] std::string advice() const;
    bool operator==(const Settling&) const = default;
};

/// What is known of a run before it starts, with its counts for one unit of time.
Settling settlingOutlook(const Facts& facts, const Stop& stop = {});

/// That outlook, after a run of this measured time whose total queue had these batch means.
Settling settlingAfter(Settling outlook, double time, const std::vector<double>& means);

Settling pooled(const std::vector<Settling>& runs);

/// By how many times to lengthen a run, to bring its margin down to the share `precision` of its mean. 1 if it is
/// there, or if there is no hope. `lengthened` is the product of the earlier answers.
int lengtheningFor(double precision, const Estimate& estimate, const Settling& settling, int lengthened);

/// Says so if the margin is more than that share of the mean; else empty.
std::string precisionMissed(double precision, const Estimate& estimate, const Settling& settling);

/// "12 % (from 6 to 18)".
std::string chanceText(const Estimate& chance);

/// "2.31 ± 0.02".
std::string estimateText(const Estimate& estimate);

} // namespace hm

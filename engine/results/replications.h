#pragma once

#include "engine/results/performance.h"

namespace hm {

/// The runs of one policy on one problem, added in the order of their seeds. Each joins the running means, and only
/// what is needed to set it beside another policy's run on the same seed is kept.
class Replications {
public:
    /// What is taken from one run.
    struct Sample {
        std::vector<double> values;
        /// To a finite horizon, the values that get a curve, at each earlier point.
        std::vector<std::vector<double>> earlier;
        RunResult run;
    };

    Replications() = default;
    /// With `keepsParts`, the measures of each class and hyperedge can be compared too.
    Replications(const Problem& problem, std::optional<Objective> objective, std::optional<FiniteHorizon> horizon = {},
                 bool keepsParts = false);

    // Any thread may call these three, while another adds.
    [[nodiscard]] Sample sampleOf(const RunResult& run, const Regrets& regrets) const;
    [[nodiscard]] std::vector<double> curvedValuesOf(const RunResult& run, const Regrets& regrets) const;
    [[nodiscard]] bool regretsHaveCurves() const { return regretsHaveCurves_; }

    void add(const Sample& sample);
    [[nodiscard]] int size() const { return size_; }

    /// Its intervals come from the differences between the runs. `times` are those of a horizon's points.
    [[nodiscard]] Performance performance(std::vector<double> times = {}) const;
    /// By how much a total is greater here than there, on the seeds that both have run.
    [[nodiscard]] Estimate excessOver(const Replications& other, std::string_view total) const;
    /// Fills in how `performance`, which is of these runs, differs from a baseline.
    void addChanges(Performance& performance, const Performance& baseline, const Replications& baselineRuns) const;

private:
    /// A measure, of the whole model or of one class or hyperedge.
    struct Place {
        const MeasureInfo* info;
        int part = -1;
        bool tellsAnything = true;
    };

    [[nodiscard]] std::string keyAt(int place) const;
    [[nodiscard]] Estimate estimateOf(const Moments& moments, const MeasureInfo& info) const;
    /// `otherPlace` is −1 if the other has no such measure.
    [[nodiscard]] Estimate differenceOf(int place, const Replications& other, int otherPlace) const;
    static void allowForShortRuns(Performance& performance);

    /// With its names, and what the first run said.
    Performance blank_;
    std::optional<FiniteHorizon> horizon_;
    bool regretsHaveCurves_ = false;
    /// The totals come first.
    std::vector<Place> places_;
    std::vector<int> curved_;
    int size_ = 0;
    std::vector<Moments> moments_;
    /// By point, and then as `curved_`.
    std::vector<std::vector<Moments>> earlier_;
    /// Of each run, the values of the first `width_` places.
    std::vector<double> kept_;
    int width_ = 0;
    std::vector<Settling> settlings_;
};

/// Of one run. Its intervals come from the run itself, by batch means.
Performance performanceOf(const Problem& problem, const RunResult& run, const Regrets& regrets = {});

/// Best first, with their excesses. A policy that was chosen as the best on other arrivals may be put first. Where runs
/// differ in length, a short one flatters a policy whose queues are still growing, and `growingLast` puts those behind
/// the rest.
std::vector<Performance> ranked(std::vector<std::pair<Performance, const Replications*>> entries,
                                std::string_view first = {}, bool growingLast = false);

} // namespace hm

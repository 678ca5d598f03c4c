#pragma once

#include "engine/analysis/bottlenecks.h"
#include "engine/analysis/conditions.h"
#include "engine/analysis/facts.h"
#include "engine/analysis/repairs.h"
#include "engine/analysis/rushes.h"
#include "engine/analysis/structure.h"
#include "engine/analysis/type_search.h"

#include <functional>

namespace hm {

/// All that is known of one problem. The parts are filled in order, the quick ones first.
struct Analysis {
    enum class Stage { Verdict, Stock, Trial, Ranges, Reduction, Repairs, Conditions, Structure, HilbertBasis };

    Stage reached = Stage::Verdict;
    /// Whether everything could be matched, whatever the losses.
    Verdict verdict;
    std::optional<Losses> losses;
    /// Only where no theorem decides whether the queues can be kept bounded.
    std::optional<Trial> trial;
    /// With the stage Stock, if resources or fleets fall short: initial amounts that would be enough.
    SparseVector enoughUnits;
    std::vector<Warning> warnings;
    /// Says so if a loop's lack of stock keeps the model from doing as well as its verdict; else empty.
    std::string shortage;
    /// With such a shortage, the verdict on the model with the stock that it has.
    std::optional<Stability> withItsStock;
    /// With the stage Stock, if any rate follows a schedule.
    std::optional<Rushes> rushes;
    /// For a model that is not stabilisable, the Hilbert basis takes its place with the conditions, if it can.
    Reduction reduction;
    /// Of the model as it is drawn, with any losses.
    std::vector<Repair> repairs;
    /// The rates at which everything could be matched and, if there are losses, at which it could be matched or lost.
    std::vector<std::optional<Interval>> rateRanges;
    std::vector<std::optional<Interval>> rateRangesWithLosses;
    /// Some are known before their stage is reached.
    std::vector<bool> rangeKnown;
    /// Of the model as it is drawn, unless its queues must grow. In a large model, those with under half their rate
    /// to spare come ahead of their stage.
    std::optional<std::vector<Bottleneck>> bottlenecks;
    /// Of the reduced hypergraph.
    Conditions conditions;
    Structure structure;
    std::optional<BestReward> reward;
    std::optional<MatchingTypes> hilbertBasis;

    /// The verdict that says whether a run can be bounded: with any losses, that of the model with outlets.
    [[nodiscard]] const Verdict& verdictOnRuns() const { return losses ? losses->verdict : verdict; }
    /// The verdict whose certificate is shown to a reader who asks why.
    [[nodiscard]] const Verdict& verdictToProve() const {
        return losses && losses->answer == WithLosses::Grows ? losses->verdict : verdict;
    }
    [[nodiscard]] const auto& rangesAsDrawn() const { return losses ? rateRangesWithLosses : rateRanges; }
    /// Whether no theorem says if the queues can be kept bounded.
    [[nodiscard]] bool undecided() const {
        return losses ? losses->answer == WithLosses::Undecided : !verdict.proved();
    }
    /// Whether the model as it is drawn is known, or was seen in a trial, to be in trouble.
    [[nodiscard]] bool needsRepair() const;
    [[nodiscard]] bool has(Stage stage) const { return reached >= stage; }
    [[nodiscard]] bool hasRangeOf(int item) const { return item < count(rangeKnown) && rangeKnown[item]; }
    /// False after their stage too, if they were over budget.
    [[nodiscard]] bool hasAllRanges() const { return has(Stage::Ranges) && std::ranges::count(rangeKnown, false) == 0; }
    /// Whether the types of the reduction are generators.
    [[nodiscard]] bool hasGenerators() const {
        return has(Stage::Reduction) && reduction.complete() && reduction.verdict.stabilisable();
    }
};

struct AnalysisRequest {
    Analysis::Stage last = Analysis::Stage::HilbertBasis;
    Rational margin{1, 10};
    ConeBudget budget;
    /// To be left for other work.
    int spareCores = 0;
    /// Makes the trial of a model that is undecided. Without it there is none.
    std::function<Trial(const Facts&, const Stop&)> runTrial;
    /// Called after each stage, and when the ranges in view or the bottlenecks are known.
    std::function<void(const Analysis&)> onStage;
    /// Called with the share of the ranges that is known, since they are the longest part.
    std::function<void(double)> onRanges;
    /// The classes whose ranges are wanted first. It is asked again and again.
    std::function<std::vector<int>()> classesInView;
};

Analysis analyse(const Facts& facts, const AnalysisRequest& request = {}, const Stop& stop = {});

/// What is being worked out once `reached` is done; empty after the last stage.
std::string nextStageName(Analysis::Stage reached);

} // namespace hm

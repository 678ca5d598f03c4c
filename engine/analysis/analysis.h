#pragma once

#include "engine/analysis/conditions.h"
#include "engine/analysis/losses.h"
#include "engine/analysis/repairs.h"
#include "engine/analysis/structure.h"
#include "engine/analysis/type_search.h"

#include <functional>

namespace hm {

/// All that is known of one problem. The parts are filled in order, the quick ones first.
struct Analysis {
    enum class Stage { Verdict, Stock, Ranges, Reduction, Repairs, Conditions, Structure, HilbertBasis };

    Stage reached = Stage::Verdict;
    Verdict verdict;
    std::string explanation;
    std::optional<Losses> losses;
    std::vector<Warning> warnings;
    /// Says so if a loop's lack of stock keeps the model from doing as well as its verdict; else empty.
    std::string shortage;
    /// For a model that is not stabilisable, the Hilbert basis takes its place with the conditions, if it can.
    Reduction reduction;
    std::vector<Repair> repairs;
    std::vector<std::optional<Interval>> rateRanges;
    /// Some are known before their stage is reached.
    std::vector<bool> rangeKnown;
    /// Of the reduced hypergraph.
    Conditions conditions;
    Structure structure;
    std::optional<BestReward> reward;
    std::optional<MatchingTypes> hilbertBasis;

    /// The verdict that says whether a run can be bounded: with any losses, that of the model with outlets.
    [[nodiscard]] const Verdict& verdictOnRuns() const { return losses ? losses->verdict : verdict; }
    [[nodiscard]] bool has(Stage stage) const { return reached >= stage; }
    [[nodiscard]] bool hasRangeOf(int item) const { return item < count(rangeKnown) && rangeKnown[item]; }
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
    /// Called after each stage, and when the ranges in view are known.
    std::function<void(const Analysis&)> onStage;
    /// The classes whose ranges are wanted first. It is asked again and again.
    std::function<std::vector<int>()> classesInView;
};

Analysis analyse(const Problem& problem, const AnalysisRequest& request = {}, const Stop& stop = {});

/// What is being worked out once `reached` is done; empty after the last stage.
std::string nextStageName(Analysis::Stage reached);

} // namespace hm

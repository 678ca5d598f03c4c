#pragma once

#include "engine/results/over_time.h"
#include "engine/results/regret.h"

// The measures that a study can show. A key is a measure's name in JSON. For one class or hyperedge, a dot and its name
// follow: "mean_queue.a".
namespace hm {

/// What a measure is read from.
struct Measured {
    const RunResult& run;
    Regrets regrets;
    /// The level whose passing is counted.
    double level = 0;
};

struct MeasureInfo {
    enum class Of : char { Model, Classes, LeakyClasses, ModelAndLeakyClasses, Resources, Hyperedges };
    /// What a model must have for the measure to tell anything.
    enum class Needs : char { Nothing, Costs, Penalties, Losses, Rewards, Durations };

    std::string name;
    std::string label;
    /// Its value for a class or a hyperedge, or with −1 for the whole model. It is NaN if there is none.
    double (*read)(const Measured&, int part);
    Of of = Of::Model;
    Needs needs = Needs::Nothing;
    bool moreIsBetter = false;
    /// False for one that grows with the length of the run.
    bool longRun = true;
    /// For one that only a study with a finite horizon has.
    bool finiteOnly = false;

    [[nodiscard]] bool isChance() const { return name.starts_with("chance"); }
    [[nodiscard]] bool isRegret() const { return name.find("regret") != std::string::npos; }
    [[nodiscard]] bool measuredWith(const std::optional<FiniteHorizon>& horizon) const {
        return !finiteOnly || (horizon && (horizon->passes || !isChance()));
    }
    [[nodiscard]] bool hasTotal() const { return of == Of::Model || of == Of::ModelAndLeakyClasses; }
    [[nodiscard]] bool suits(const Problem& problem) const;
    /// Whether it tells anything of this class or hyperedge.
    [[nodiscard]] bool appliesTo(const Problem& problem, int part) const;
    /// The names that may follow the dot.
    [[nodiscard]] Strings partsIn(const Problem& problem) const;
};

/// Every column of a table, and every key of an answer about runs, comes from this list.
const std::vector<MeasureInfo>& measures();

double measureOf(const RunResult& run, std::string_view total);

struct MeasureKey {
    /// Throws InputError if it names no measure.
    explicit MeasureKey(std::string_view key);

    /// "mean total queue", or "mean queue of a".
    [[nodiscard]] std::string label() const;
    /// Whether it stands for every class or hyperedge.
    [[nodiscard]] bool ofAllParts() const { return !info->hasTotal() && part.empty(); }

    const MeasureInfo* info;
    std::string part;
};

} // namespace hm

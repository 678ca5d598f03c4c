#pragma once

#include "engine/analysis/analysis.h"

// What the user is told first. It is about the model as it is drawn, with its patience and capacity.
namespace hm {

struct Judgement {
    enum class Level { Unknown, Good, Balanced, Doubtful, Bad };

    Level level = Level::Unknown;
    /// "Stabilisable", "Bounded, with losses" and so on.
    std::string headline;
    std::string explanation;
};

/// For the stages that the analysis has reached.
Judgement judgementOf(const Problem& problem, const Analysis& analysis);

/// The part of that explanation that is about schedules; empty if there are none.
std::string scheduleText(const Problem& problem, const Analysis& analysis);

/// The exact reason, for a reader who asks why.
std::string proofText(const Problem& problem, const Analysis& analysis);

/// A word for a table: "overloaded", or with losses "bounded", "undecided" or "grows".
std::string verdictWord(Stability stability, std::optional<WithLosses> withLosses);

} // namespace hm

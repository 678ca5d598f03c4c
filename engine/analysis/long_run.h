#pragma once

#include "engine/model/problem.h"

// What is left of a model once the stock that nothing replaces has been used up.
namespace hm {

struct LongRun {
    /// By hyperedge: whether what arrives lets it be matched again and again.
    std::vector<bool> lasting;
    /// The classes with an initial amount that only the other hyperedges can take.
    std::vector<int> usedUp;
};

LongRun longRunOf(const Problem& problem, const Stop& stop = {});

} // namespace hm

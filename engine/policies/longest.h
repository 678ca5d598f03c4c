#pragma once

#include "engine/policies/greedy.h"

namespace hm {

/// Makes the possible matching with the largest Z·G[:,e].
class Longest final : public LongestFirst<Longest> {
public:
    using LongestFirst::LongestFirst;

    void runOnBitsets(BitsetGraph& graph) override;
};

} // namespace hm

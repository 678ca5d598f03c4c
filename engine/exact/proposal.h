#pragma once

#include "engine/exact/simplex.h"

// Floating-point guesses, never to be trusted unchecked. lp_solve stays behind this header.
namespace hm {

struct Proposal {
    /// Empty if lp_solve had none to offer.
    Basis basis;
    bool looksInfeasible = false;
};

Proposal proposeBasis(const LinearProgram& program, const Stop& stop = {});

/// A good solution in whole numbers, if a bounded search finds one.
std::optional<Vector> proposeIntegers(const LinearProgram& program, const Stop& stop = {});

} // namespace hm

#pragma once

#include "engine/policies/policy.h"
#include "engine/requests/solve.h"
#include "engine/solver/markov/dynamics.h"

namespace hm {

/// An answer whose error is a greater share of it is no answer.
inline constexpr double worstError = 0.02;

struct ChainAnswer {
    Stationary::Answer answer;
    int states = 0;
};

/// The queues under a policy that looks only at them, as a Markov chain whose moves the policy itself makes. If it did
/// not settle, the error says so. With `polish`, a small chain is taken well past the precision that is asked for.
ChainAnswer solveChain(Policy& policy, const Dynamics& dynamics, const Budget& budget, bool polish, const Stop& stop);

} // namespace hm

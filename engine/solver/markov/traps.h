#pragma once

#include "engine/solver/markov/optimum.h"

namespace hm {

/// Near the edge of its states, a table's choices can be poor for want of better ones. They can then hold the queues
/// there for ever, for example by scrapping each raw item before a second has come. This forgets the choices that lead
/// to such a trap, so that `guide`, a stable policy, acts in their place. `home` has the likeliest states.
void forgetTraps(OptimalTable& table, const Dynamics& dynamics, const Dynamics::Rule& guide,
                 const std::vector<int>& home, const Stop& stop);

} // namespace hm

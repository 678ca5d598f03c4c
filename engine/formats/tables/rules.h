#pragma once

#include "engine/model/model.h"

// Rules, one a line, such as "lace wheel: rim + 3 spoke -> wheel" and
// "test: motor + rig -> rig after 5 min | pass: 95% -> good motor | scrap: 5% reward -3".
namespace hm {

/// Whether most of the lines hold an arrow.
bool looksLikeRules(std::string_view text);

/// A class that the model has is used again. A rule with the name of one of its hyperedges replaces that one's arcs,
/// duration and outcomes, and "-> a @ 2" sets the rate of a's single arrivals. Throws InputError, naming the line.
std::vector<Warning> addRules(Model& model, std::string_view text);

/// As a rule must spell it: in quotes if it could be taken for anything else.
std::string nameInRule(const std::string& name);

} // namespace hm

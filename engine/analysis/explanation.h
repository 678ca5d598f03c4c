#pragma once

#include "engine/analysis/verdict.h"

// A verdict in the model's own words.
namespace hm {

/// If the problem has losses, `verdict` is that of the problem with outlets, and must be overloaded or critical.
std::string explain(const Problem& problem, const Verdict& verdict);

/// The usual mistakes, the hyperedges that can never run, and a verdict too close to call. If the problem has losses,
/// `verdict` is that of the problem with outlets.
std::vector<Warning> remarksOn(const Problem& problem, const Verdict& verdict, const Stop& stop = {});

/// "2 × a + b − c".
std::string linearText(const SparseVector& terms, const Strings& names, int most = 12);

} // namespace hm

#pragma once

#include "engine/base/report.h"
#include "engine/model/problem.h"

namespace hm {

/// For the classes that one source brings: the mean and variance of its sizes, and what it adds to μ.
Section sourceMoments(const Problem& problem, int source);

/// The mean and variance of two classes' arrivals in a unit of time, from all sources, and their correlation.
Section pairMoments(const Problem& problem, int first, int second);

/// The correlation of two classes' arrivals: in one step of discrete time, or over any span of continuous time.
/// Nothing if either does not vary, or varies infinitely.
std::optional<double> arrivalCorrelation(const Problem& problem, int first, int second);

} // namespace hm

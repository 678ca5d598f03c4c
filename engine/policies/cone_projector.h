#pragma once

#include "engine/policies/network/network.h"

namespace hm {

/// The point of the cone of G's allowed columns that is nearest a target.
struct Projection {
    /// The columns with a positive coefficient, and those coefficients.
    std::vector<int> columns;
    std::vector<double> coefficients;
    /// The target less that point, and its squared length V.
    std::vector<double> residual;
    double squaredDistance = 0;
};

/// Non-negative least squares by Lawson and Hanson's active-set method, on Eigen.
/// `projection` comes in as the starting guess: the answer for a nearby target makes it quick.
void project(const Network& network, const std::vector<double>& target, Projection& projection);

} // namespace hm

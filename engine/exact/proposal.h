#pragma once

#include "engine/exact/simplex.h"

#include <memory>

// Floating-point guesses, never to be trusted unchecked. lp_solve stays behind this header.
namespace hm {

struct Proposal {
    /// Empty if lp_solve had none to offer.
    Basis basis;
    bool looksInfeasible = false;
};

Proposal proposeBasis(const LinearProgram& program, const Stop& stop = {});

/// A good solution in whole numbers, if a bounded search finds one. Its pivots are taken off `pivotsLeft`.
std::optional<Vector> proposeIntegers(const LinearProgram& program, long long& pivotsLeft, const Stop& stop = {});

struct IntegerSearch {
    std::optional<Vector> best;
    /// Whether the search came to its end, so that no solution is better.
    bool finished = false;
};
/// The best solution in whole numbers. Nothing limits the search but `steps`, which counts its pivots and branches.
IntegerSearch bestIntegers(LinearProgram program, long long steps, const Stop& stop = {});

/// One program in doubles, solved again and again from its last basis. Its entries should be of about size 1.
class RoughProgram {
public:
    RoughProgram(const LinearProgram& program, const Stop& stop);
    RoughProgram(const RoughProgram&) = delete;
    RoughProgram& operator=(const RoughProgram&) = delete;
    ~RoughProgram();

    void addVariable(const SparseVector& column);
    /// The greatest value, up to `most`, of a variable that is otherwise held at 0. Nothing if lp_solve fails.
    std::optional<double> greatest(int variable, double most);
    /// By row, the dual of the last solution, up to its sign.
    [[nodiscard]] std::vector<double> prices() const;

private:
    struct Warm;
    std::unique_ptr<Warm> solver_;
    int raised_ = -1;
};

} // namespace hm

#pragma once

#include "engine/model/problem.h"

namespace hm {

/// Resources that are linked by the hyperedges that hold them. A packing is a set of matchings that fit at once.
struct Pool {
    /// Hyperedges that hold the same amounts of the same resources.
    struct Kind {
        SparseVector holds;
        std::vector<int> edges;
    };
    std::vector<int> resources;
    std::vector<Kind> kinds;
    /// Each counts matchings by their kind.
    Columns packings;
    /// Whether every packing is among those, or inside one of them.
    bool hasAllPackings = true;
    /// Whether it is whole units of one resource, held one at a time, so that counting hours is enough.
    bool plain = false;
};

/// Those in which some matching takes time. No hyperedge may hold more than there is.
std::vector<Pool> poolsOf(const Problem& problem);

struct PackingSearch {
    SparseVector best;
    /// Whether no packing is worth more.
    bool finished = false;
};

/// The packing that is worth most, at these values for a matching of each kind.
PackingSearch bestPacking(const Problem& problem, const Pool& pool, const Vector& values, const Stop& stop);

} // namespace hm

#pragma once

#include "engine/model/problem.h"

#include <functional>

// What every reader takes and gives, and what every writer gives.
namespace hm {

struct ReadOptions {
    /// For a matrix: hyperedges are the rows.
    bool transpose = false;
    /// Chemistry's convention: what is consumed is negative.
    bool flipSigns = false;
    // Each of these is worked out from the file if it is empty.
    /// The name of one of `tableShapes()`.
    std::string shape;
    /// By its role in that shape, a column's heading or its number from 1.
    Options columns;
    std::string sheet;
    /// UTF-8 if it is empty.
    std::string encoding;
    /// Whether a workbook's hidden rows and columns are left out.
    bool skipHidden = false;
};

/// A model that has been checked, and what the reader has to say about it.
struct Loaded {
    Model model;
    std::vector<Warning> warnings;
    /// How the file was taken, in a sentence; empty for our own.
    std::string reading;
};

struct Written {
    std::string bytes;
    /// What the format could not hold, a sentence each.
    Strings dropped;
};

/// Whether it has durations or gaps, either of which makes time continuous in a format that holds them.
bool hasDelays(const Problem& problem);

/// What a format drops if it keeps only G, μ and perhaps the initial buffer and the rewards.
Strings droppedBeyondMatrix(const Model& model, const Problem& problem);

} // namespace hm

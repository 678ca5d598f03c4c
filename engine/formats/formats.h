#pragma once

#include "engine/model/problem.h"

#include <functional>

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
    std::string encoding;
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
    Strings losses;
};

/// File dialogs and `convert` are made from a list of these.
struct Format {
    std::string name;
    Strings extensions;
    /// Empty if it cannot be read.
    std::function<Loaded(std::string_view bytes, const ReadOptions&)> read;
    std::function<Written(const Model&, const Stop&)> write;
};

/// The formats that need no drawing.
const std::vector<Format>& dataFormats();

/// By the extension of `path`, or null.
const Format* formatFor(const std::vector<Format>& formats, const std::string& path);

/// The same, but throws InputError if there is none.
const Format& writerFor(const std::vector<Format>& formats, const std::string& path);

/// Reads `bytes`, which came from `path`, by its extension or else by their look. Errors name the path.
Loaded readModel(const std::string& path, std::string_view bytes, const ReadOptions& options = {});

/// Whether `readModel` would take it for a table or rules.
bool isTable(const std::string& path, std::string_view bytes);

/// A file of any readable format, or `example:NAME`.
Loaded loadModel(const std::string& path, const ReadOptions& options = {});

Loaded readHmatch(std::string_view bytes);
std::string writeHmatch(const Model& model);
/// A table of any shape, or rules, as text or as a workbook.
Loaded readTable(std::string_view bytes, const ReadOptions& options = {});
/// The same, taken for a matrix whatever it looks like.
Loaded readMatrix(std::string_view bytes, const ReadOptions& options = {});
Written writeRules(const Model& model);
Loaded readHif(std::string_view bytes);
Written writeHif(const Model& model);
Written writeMatrix(const Model& model, char delimiter);
Loaded readPnml(std::string_view bytes);
Written writePnml(const Model& model);
Written writeDot(const Model& model);
Written writePeerScript(const Model& model);

/// What is lost when only G, μ and perhaps the initial buffer and rewards are kept.
Strings lossesBeyondMatrix(const Model& model, const Problem& problem);

} // namespace hm

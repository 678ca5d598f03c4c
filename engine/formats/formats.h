#pragma once

#include "engine/formats/tables/table.h"

#include <functional>

namespace hm {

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
/// JSON and XML that are sound UTF-8 ignore `options.encoding`, which may be meant for a log beside them.
Loaded readModel(const std::string& path, std::string_view bytes, const ReadOptions& options = {});

/// Whether `readModel` would take it for a table or rules.
bool isTable(const std::string& path, std::string_view bytes);

/// A file of any readable format, or `example:NAME`.
Loaded loadModel(const std::string& path, const ReadOptions& options = {});

Loaded readHmatch(std::string_view bytes);
std::string writeHmatch(const Model& model);
Loaded readHif(std::string_view bytes);
Written writeHif(const Model& model);
Loaded readPnml(std::string_view bytes);
Written writePnml(const Model& model);
Written writeDot(const Model& model);
Written writePeerScript(const Model& model);

} // namespace hm

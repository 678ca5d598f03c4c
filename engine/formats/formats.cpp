#include "engine/formats/formats.h"

#include "engine/formats/examples.h"
#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/json.h"
#include "engine/formats/parsing/workbook.h"
#include "engine/model/edits.h"

namespace hm {
namespace {

/// Our own files may be called .json too.
Loaded readJson(std::string_view bytes, const ReadOptions&) {
    const std::string text = decodeText(bytes);
    const bool isHif = text.find("\"incidences\"") != std::string::npos && !parseJson(text).find("format");
    return isHif ? readHif(bytes) : readHmatch(bytes);
}

Loaded readRules(std::string_view bytes, ReadOptions options) {
    if (options.shape.empty()) options.shape = "rules";
    return readTable(bytes, options);
}

/// The first letter that is not a space or the byte-order mark; "{" if there is none.
char openingOf(std::string_view bytes) {
    const auto first = bytes.find_first_not_of(" \t\r\n\uFEFF");
    return first == std::string_view::npos ? '{' : bytes[first];
}

Loaded readByLook(std::string_view bytes, const ReadOptions& options) {
    if (openingOf(bytes) == '{') return readJson(bytes, options);
    return openingOf(bytes) == '<' ? readPnml(bytes) : readTable(bytes, options);
}

} // namespace

const std::vector<Format>& dataFormats() {
    static const std::vector<Format> all{
        {"Hypermatch model",
         {"hmatch"},
         [](std::string_view bytes, const ReadOptions&) { return readHmatch(bytes); },
         [](const Model& model, const Stop&) { return Written{writeHmatch(model), {}}; }},
        {"Matrix with commas",
         {"csv"},
         readTable,
         [](const Model& model, const Stop&) { return writeMatrix(model, ','); }},
        {"Matrix with tabs",
         {"tsv"},
         readTable,
         [](const Model& model, const Stop&) { return writeMatrix(model, '\t'); }},
        {"Workbook", {"xlsx", "xlsm"}, readTable, {}},
        {"Rules", {"rules"}, readRules, [](const Model& model, const Stop&) { return writeRules(model); }},
        {"Rules as text", {"txt"}, readByLook, [](const Model& model, const Stop&) { return writeRules(model); }},
        {"Hypergraph Interchange Format",
         {"hif", "json"},
         readJson,
         [](const Model& model, const Stop&) { return writeHif(model); }},
        {"Petri net",
         {"pnml", "xml"},
         [](std::string_view bytes, const ReadOptions&) { return readPnml(bytes); },
         [](const Model& model, const Stop&) { return writePnml(model); }},
        {"Graphviz drawing", {"dot"}, {}, [](const Model& model, const Stop&) { return writeDot(model); }},
        {"stochastic_matching script",
         {"py"},
         {},
         [](const Model& model, const Stop&) { return writePeerScript(model); }},
    };
    return all;
}

const Format* formatFor(const std::vector<Format>& formats, const std::string& path) {
    const std::string extension = extensionOf(path);
    const auto found = std::ranges::find_if(
        formats, [&](const Format& format) { return std::ranges::count(format.extensions, extension) > 0; });
    return found == formats.end() ? nullptr : &*found;
}

const Format& writerFor(const std::vector<Format>& formats, const std::string& path) {
    if (const Format* found = formatFor(formats, path); found && found->write) return *found;
    Strings extensions;
    for (const Format& known : formats)
        if (known.write) extensions.push_back("." + known.extensions[0]);
    throw InputError(format("{}: the extension names no format that can be written. The formats are {}", path,
                            listed(extensions, 20)));
}

Loaded readModel(const std::string& path, std::string_view bytes, const ReadOptions& options) {
    return within(path, [&] {
        const Format* known = formatFor(dataFormats(), path);
        if (known && !known->read) throw InputError(format("a {} can be written, but not read", known->name));
        const bool recoded =
            !options.encoding.empty() && !isWorkbook(bytes) && (isTable(path, bytes) || !isUtf8Text(bytes));
        const std::string text = recoded ? decodeText(bytes, options.encoding) : std::string(bytes);
        ReadOptions inUtf8 = options;
        inUtf8.encoding.clear();
        Loaded loaded = known ? known->read(text, inUtf8) : readByLook(text, inUtf8);
        if (!options.flipSigns) return loaded;
        for (Hyperedge& edge : loaded.model.hyperedges)
            for (Arc& arc : edge.arcs) arc.weight = negated(arc.weight);
        loaded.reading += " The signs of the weights were flipped.";
        return loaded;
    });
}

bool isTable(const std::string& path, std::string_view bytes) {
    return isAmong(extensionOf(path), "csv tsv rules") || (openingOf(bytes) != '{' && openingOf(bytes) != '<');
}

Loaded loadModel(const std::string& path, const ReadOptions& options) {
    if (path.starts_with("example:")) return {exampleNamed(path.substr(8)).model(), {}};
    return readModel(path, readNamedFile(path), options);
}

} // namespace hm

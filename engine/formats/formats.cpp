#include "engine/formats/formats.h"

#include "engine/formats/examples.h"
#include "engine/formats/files.h"
#include "engine/formats/json.h"
#include "engine/formats/sheet.h"
#include "engine/model/edits.h"

namespace hm {
namespace {

/// Our own files may be called .json too.
Loaded readJson(std::string_view bytes, const ReadOptions&) {
    std::vector<Warning> ignored;
    const std::string text = decodeText(bytes, ignored);
    const bool isHif = text.find("\"incidences\"") != std::string::npos && !parseJson(text).find("format");
    return isHif ? readHif(bytes) : readHmatch(bytes);
}

Loaded readRules(std::string_view bytes, ReadOptions options) {
    if (options.shape.empty()) options.shape = "rules";
    return readTable(bytes, options);
}

/// The first letter that is not a space or a mark of the encoding; "{" if there is none.
char openingOf(std::string_view bytes) {
    const auto first = bytes.find_first_not_of(std::string_view(" \t\r\n\0\xEF\xBB\xBF\xFF\xFE", 10));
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
        Loaded loaded = known ? known->read(bytes, options) : readByLook(bytes, options);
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

Strings lossesBeyondMatrix(const Model& model, const Problem& problem) {
    Strings lost;
    const auto note = [&](bool present, const char* what) {
        if (present) lost.emplace_back(what);
    };
    const auto any = [](const auto& list, const auto& test) {
        return std::ranges::any_of(list, [&](const auto& part) { return static_cast<bool>(std::invoke(test, part)); });
    };
    const auto placed = [](const auto& node) { return node.position.has_value(); };
    const auto hasExtras = [](const auto& part) { return !part.extras.empty(); };
    note(!model.title.empty(), "the title");
    note(!model.notes.empty(), "the notes");
    note(!model.parameters.empty(), "the parameters (their values are filled in)");
    note(model.continuous, "continuous time");
    note(!isZero(problem.priorities), "the priorities");
    note(any(model.classes, &ItemClass::cost), "the costs");
    note(any(model.classes, &ItemClass::patience), "the patiences");
    note(any(model.classes, &ItemClass::capacity), "the capacities");
    note(any(model.classes, &ItemClass::penalty), "the penalties");
    note(any(model.classes, placed) || any(model.hyperedges, placed), "the positions");
    note(any(model.classes, [](const ItemClass& item) { return !item.colour.empty(); }), "the colours");
    note(any(model.sources, [](const Source& source) { return !source.name.empty(); }), "the names of sources");
    note(model.run != RunChoice(), "the choice of policy and seed");
    note(hasExtras(model) || any(model.classes, hasExtras) || any(model.hyperedges, hasExtras) ||
             any(model.sources, hasExtras),
         "the unknown keys");
    Strings losses;
    const auto single = [](const Source& source) {
        return source.kind == SourceKind::Batch && source.items.size() == 1 && source.items[0].size == Size();
    };
    if (!std::ranges::all_of(model.sources, single))
        losses.emplace_back("Batches, laws and flows are lost: each class gets single arrivals at its mean rate. That "
                            "can turn a balanced model into a critical one.");
    if (!lost.empty()) losses.push_back(format("This format loses {}.", listed(lost, 12)));
    return losses;
}

} // namespace hm

// hypermatch._engine. The package's typed layer is its only user, and _engine.pyi describes it.

#include "app/python/native/labelled_table.h"
#include "app/python/native/python_policy.h"
#include "app/python/native/threads.h"
#include "app/python/native/values.h"
#include "engine/base/system/atomic_file.h"
#include "engine/formats/hmatch_upgrade.h"
#include "engine/formats/unit_change.h"
#include "engine/model/edits.h"
#include "engine/model/source_edits.h"

#include <nanobind/stl/tuple.h>

namespace hm::python {
namespace {

template <class List>
Id idCalled(const List& list, const std::string& name, const std::string& kind) {
    if (const auto* part = findByName(list, name)) return part->id;
    throw InputError(format("no {} is called {}.{}", kind, inQuotes(name), suggestion(name, namesOf(list))));
}

Id partCalled(const Model& model, const std::string& kind, const std::string& name) {
    if (kind == "class") return idCalled(model.classes, name, kind);
    if (kind == "hyperedge") return idCalled(model.hyperedges, name, kind);
    return kind == "parameter" ? idCalled(model.parameters, name, kind) : idCalled(model.sources, name, kind);
}

Model checkedModel(Model model) {
    compile(model);
    return model;
}

std::pair<Model, Strings> withWarnings(const Loaded& loaded) {
    Strings warnings;
    for (const Warning& warning : loaded.warnings) warnings.push_back(commands::withFlag(warning, asKeyword));
    return {loaded.model, warnings};
}

std::vector<std::pair<std::string, std::string>> resourcesOf(const Model& model) {
    const Problem problem = compile(model);
    std::vector<std::pair<std::string, std::string>> units;
    for (const int v : problem.resources) units.emplace_back(problem.classNames[v], problem.initial[v].get_str());
    return units;
}

Strings meanDurationsOf(const Model& model) {
    const Problem problem = compile(model);
    Strings means(problem.edges(), "0");
    for (const auto& [e, process] : problem.processes) means[e] = process.duration.mean.get_str();
    return means;
}

/// Models are values here. Each edit gives a new one, which has been checked.
void defineModel(nb::module_& module) {
    nb::class_<Model>(module, "Model")
        .def_static("read",
                    [](const std::string& name, const std::string& text) {
                        return withWarnings(writerFor(dataFormats(), name).read(text, {}));
                    })
        .def_static("read_table",
                    [](const Strings& rows, const Strings& columns, const std::vector<TableCell>& cells) {
                        return withWarnings(readLabelledTable(rows, columns, cells));
                    })
        .def_static("parse",
                    [](const std::string& text) {
                        try {
                            return readHmatch(text).model;
                        } catch (
                            const InputError& error) { // the user never sees this text, so its lines would mean nothing
                            Diagnostic reason = error.reason();
                            if (reason.place.starts_with("line "))
                                reason.place = reason.place.find(": ") == std::string::npos
                                                   ? ""
                                                   : reason.place.substr(reason.place.find(": ") + 2);
                            throw InputError(reason);
                        }
                    })
        .def("text", &writeHmatch)
        .def_ro("title", &Model::title)
        .def_ro("unit", &Model::unit)
        .def("names",
             [](const Model& model) {
                 return std::map<std::string, Strings>{{"class", namesOf(model.classes)},
                                                       {"hyperedge", namesOf(model.hyperedges)},
                                                       {"parameter", namesOf(model.parameters)},
                                                       {"source", namesOf(model.sources)}};
             })
        .def("incidence", [](const Model& model) { return incidenceOf(compile(model)); })
        .def("rates",
             [](const Model& model) {
                 Strings rates;
                 for (const Rational& rate : compile(model).rates) rates.push_back(rate.get_str());
                 return rates;
             })
        .def("parameters",
             [](const Model& model) {
                 std::map<std::string, std::string> values;
                 for (const auto& [name, value] : compile(model).parameters) values[name] = value.number.get_str();
                 return values;
             })
        .def("resources", &resourcesOf)
        .def("durations", &meanDurationsOf)
        .def("layout", &layoutOf)
        .def("in_unit",
             [](Model model, const std::string& unit) {
                 secondsIn(unit); // refuses any other word
                 convertToUnit(model, unit);
                 return checkedModel(std::move(model));
             })
        .def("with_rate",
             [](Model model, const std::string& name, const std::string& rate) {
                 setRate(model, partCalled(model, "class", name), Number::typed(rate));
                 return checkedModel(std::move(model));
             })
        .def("with_parameter",
             [](Model model, const std::string& name) {
                 addParameter(model, {.name = name});
                 return checkedModel(std::move(model));
             })
        .def("renamed",
             [](Model model, const std::string& kind, const std::string& name, const std::string& newName) {
                 const Model before = model;
                 renamePart(model, partCalled(model, kind, name), newName);
                 model.run = withNamesFollowed(model.run, before, model);
                 for (StudyPlan& plan : model.studies) followNames(plan, before, model);
                 return checkedModel(std::move(model));
             })
        .def("without", [](Model model, const std::string& kind, const std::string& name) {
            const Model before = model;
            removeParts(model, {partCalled(model, kind, name)});
            model.run = withNamesFollowed(model.run, before, model);
            for (StudyPlan& plan : model.studies) followNames(plan, before, model);
            return checkedModel(std::move(model));
        });
}

void defineCall(nb::module_& module) {
    nb::class_<Call>(module, "Call")
        .def(nb::init<const std::string&, const nb::dict&, nb::object>())
        .def_rw("keeps_traces", &Call::keepsTraces)
        .def_rw("plots_later", &Call::plotsLater)
        .def("give_model",
             [](Call& call, const std::string& name, const Model& model) { call.givenModels[name] = model; })
        .def("give_table",
             [](Call& call, const std::string& name, const std::string& table) { call.givenTables[name] = table; })
        .def("give_origin", [](Call& call, const std::string& role,
                               const nb::bytes& path) { call.origins.push_back({role, bytesOf(path)}); })
        .def("give_policy",
             [](Call& call, const std::string& name, nb::object choose, bool looksOnlyAtQueues) {
                 call.givenPolicies.push_back(
                     pythonPolicy(name, std::move(choose), looksOnlyAtQueues, call.interruption));
             })
        .def("run",
             [](Call& call) {
                 const Busy busy;
                 call.interruptibly([&] { call.runCommand(); });
                 return toPython(std::exchange(call.json, {}));
             })
        .def("unfinished", [](Call& call) { return toPython(std::exchange(call.json, {})); })
        .def("load",
             [](Call& call) {
                 const Busy busy;
                 call.interruptibly([&] {
                     call.load();
                     call.madeModel = call.model;
                     call.answer(Json::object(), {});
                 });
                 return toPython(call.json);
             })
        .def("write_plot",
             [](const Call& call, const nb::bytes& bytes) {
                 const Busy busy;
                 const GilReleased released;
                 writeFile(call.arguments.plot, {bytes.c_str(), bytes.size()});
             })
        .def("text", [](const Call& call) { return toPython(Json(toText(call.report))); })
        .def("html", [](const Call& call) { return toPython(Json(toHtml(call.report, 60))); })
        .def("table", [](const Call& call) { return call.makeTable ? call.makeTable() : ""; })
        .def("take_traces",
             [](Call& call) {
                 nb::list runs;
                 for (TracedRun& run : std::exchange(call.traces, {})) runs.append(toPython(std::move(run)));
                 return runs;
             })
        .def("model", [](const Call& call) { return call.madeModel; })
        .def("figure", [](Call& call, const std::string& kind, const std::string& measure, const std::string& against) {
            const Busy busy;
            return toPython(call.figure({kind, {measure, against}}));
        });
}

void raiseInputError(const std::exception_ptr& thrown, void*) {
    try {
        std::rethrow_exception(thrown);
    } catch (const InputError& error) {
        PyErr_SetObject(nb::module_::import_("hypermatch._records").attr("InputError").ptr(),
                        toPython(Json(commands::withFlag(error.reason(), asKeyword))).ptr());
    }
}

} // namespace
} // namespace hm::python

NB_MODULE(_engine, module) { // NOLINT(performance-unnecessary-value-param)
    using namespace hm::python;
    nb::set_leak_warnings(false); // a notebook keeps its answers until the very end
    nb::register_exception_translator(raiseInputError);
    watchForExit();
    defineState(module);
    defineModel(module);
    defineCall(module);
    module.attr("version") = HYPERMATCH_VERSION;
    module.attr("format_version") = hm::hmatch::newestVersion;
    module.attr("corner_words") = std::string(hm::cornerWords);
    module.def("name_for_label", &nameForLabel);
    module.def("keywords_of", &keywordsOf);
    module.def("policy_names", [] { return hm::namesOf(hm::policies()); });
}

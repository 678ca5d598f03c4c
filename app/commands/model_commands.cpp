#include "app/cli/console.h"
#include "engine/answers/answers.h"
#include "engine/api/analyse.h"
#include "engine/api/policies.h"
#include "engine/formats/examples.h"
#include "engine/system/files.h"
#include "widgets/export/model_export.h"

namespace hm::cli {
namespace {

Support namedSupport(const Problem& reduced, const Strings& pairs) {
    Support support = emptySupport(reduced);
    for (const std::string& text : pairs) {
        if (text.empty()) continue;
        const auto pair = namedPair(text, ':', reduced.classNames, reduced.edgeNames);
        if (!pair)
            throw InputError(format(
                "--support {}: this is not CLASS:HYPEREDGE. The fed classes are {}, and the hyperedges or types {}",
                inQuotes(text), listed(reduced.classNames), listed(reduced.edgeNames)));
        const SparseVector& column = reduced.columns[pair->second];
        const auto arc = std::ranges::find(column, pair->first, &Entry::index);
        if (arc == column.end())
            throw InputError(format("--support {}: that hyperedge does not use that class", inQuotes(text)));
        support[pair->second][arc - column.begin()] = true;
    }
    return support;
}

} // namespace

void check(Console& console) {
    console.load();
    const Analysis analysis = analyseWithTrial(console.problem, {.last = Analysis::Stage::Trial});
    console.warn(analysis.warnings);
    console.answer(analysisAnswer(console.problem, analysis), toText(fullReport(console.problem, analysis)));
}

void analyse(Console& console) {
    console.load();
    const Arguments& arguments = console.arguments;
    const Problem& problem = console.problem;
    const auto plane = console.twoClasses("--region", arguments.region);
    AnalysisRequest request{.margin = console.number("--margin", arguments.margin)};
    if (request.margin <= 0 || request.margin > 1) throw InputError("--margin must be more than 0 and at most 1");
    request.budget.time = std::chrono::seconds(console.whole("--budget", arguments.budget, 1, 1000000));
    request.onStage = [&](const Analysis& soFar) { console.progress(nextStageName(soFar.reached)); };
    request.onRanges = [&](double share) { console.progress(format("rate ranges: {:.0f} %", 100 * share)); };
    const Analysis analysis = analyseWithTrial(problem, request);
    console.warn(analysis.warnings);
    Json json = analysisAnswer(problem, analysis);
    Report report = fullReport(problem, analysis);
    if (!arguments.support.empty()) {
        const Problem& reduced = analysis.reduction.reduced;
        const Support support = namedSupport(reduced, arguments.support);
        Json answers = Json::object();
        for (const Condition condition : {Condition::Online, Condition::General}) {
            const SupportAnswer answer = examine(reduced, support, condition);
            answers.add(condition == Condition::Online ? "online" : "general", supportAnswer(reduced, answer));
            report.push_back(supportSection(analysis.reduction, support, condition, answer));
        }
        json.add("support", std::move(answers));
    }
    if (plane) {
        const Region region = stabilityRegion(problem, plane->first, plane->second);
        json.add("region", regionAnswer(problem, plane->first, plane->second, region));
        report.push_back(regionSection(problem, plane->first, plane->second, region));
    }
    console.answer(std::move(json), toText(report));
}

void convert(Console& console) {
    const std::string& path = console.arguments.out;
    const std::vector<Format> formats = allFormats();
    const Format& target = writerFor(formats, path);
    console.load();
    console.write(console.model, target);
    console.answer(Json::object({{"output", path}, {"format", target.name}}),
                   format("Wrote {} ({}).\n", path, target.name));
}

void listExamples(Console& console) {
    Table table{{"name", "title"}};
    for (const Example& example : examples()) table.push_back({example.name, example.model().title});
    const auto entry = [](const Strings& row) { return Json::object({{"name", row[0]}, {"title", row[1]}}); };
    console.answer(Json::object({{"examples", Json::arrayOf(std::span(table).subspan(1), entry)}}),
                   toText({{"Give one as example:NAME", {table}}}));
}

void listPolicies(Console& console) {
    Report report;
    Json list = Json::array();
    for (const PolicyInfo& info : policies()) {
        Table table{{"option", "default", ""}};
        for (const OptionInfo& option : info.options)
            table.push_back({option.name, option.fallback.empty() ? "off" : option.fallback, option.description});
        report.push_back({format("{}: {}", info.name, guaranteeText(info.guarantee)),
                          {info.title + ". " + info.description, table}});
        const auto optionJson = [](const OptionInfo& option) {
            return Json::object({{"name", option.name},
                                 {"default", option.fallback.empty() ? Json() : Json(option.fallback)},
                                 {"description", option.description}});
        };
        list.children.push_back(Json::object({{"name", info.name},
                                              {"description", info.description},
                                              {"stable_wherever_possible", info.guarantee != Guarantee::None},
                                              {"proved", info.guarantee == Guarantee::Proved},
                                              {"options", Json::arrayOf(info.options, optionJson)}}));
    }
    console.answer(Json::object({{"policies", list}}), toText(report));
}

} // namespace hm::cli

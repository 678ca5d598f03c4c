#include "app/commands/console.h"
#include "engine/base/system/files.h"
#include "engine/formats/examples.h"
#include "engine/presentation/answers/answers.h"
#include "engine/presentation/figures/study_figures.h"
#include "engine/requests/analyse.h"
#include "engine/requests/policies.h"

namespace hm::commands {
namespace {

Support namedSupport(const Console& console, const Problem& reduced) {
    const std::string flag = console.spelt("support");
    Support support = emptySupport(reduced);
    for (const Strings& parts : console.arguments.support) {
        const std::string text = join(parts, ":");
        if (text.empty()) continue;
        const auto pair = namedPair(parts, ":", reduced.classNames, reduced.edgeNames);
        if (!pair)
            throw InputError(format(
                "{} {}: these are not a class and a hyperedge. The fed classes are {}, and the hyperedges or types {}",
                flag, inQuotes(text), listed(reduced.classNames), listed(reduced.edgeNames)));
        const SparseVector& column = reduced.columns[pair->second];
        const auto arc = std::ranges::find(column, pair->first, &Entry::index);
        if (arc == column.end())
            throw InputError(format("{} {}: that hyperedge does not use that class", flag, inQuotes(text)));
        support[pair->second][arc - column.begin()] = true;
    }
    return support;
}

} // namespace

void check(Console& console) {
    console.load();
    const Analysis analysis =
        analyseWithTrial(console.problem, {.last = Analysis::Stage::Trial}, console.stop(), console.model.run);
    console.warn(analysis.warnings);
    console.answer(analysisAnswer(console.problem, analysis), fullReport(console.problem, analysis));
}

void analyse(Console& console) {
    console.load();
    const Arguments& arguments = console.arguments;
    const Problem& problem = console.problem;
    const auto plane = console.twoClasses("region", arguments.region);
    AnalysisRequest request{.margin = console.number("margin", arguments.margin)};
    if (request.margin <= 0 || request.margin > 1)
        throw InputError(console.spelt("margin") + " must be more than 0 and at most 1");
    request.budget.time = std::chrono::seconds(console.whole("budget", arguments.budget, 1, 1000000));
    request.onStage = [&](const Analysis& soFar) { console.progress(nextStageName(soFar.reached)); };
    request.onRanges = [&](double share) { console.progress("rate ranges", share); };
    const Analysis analysis = analyseWithTrial(problem, request, console.stop(), console.model.run);
    console.warn(analysis.warnings);
    Json json = analysisAnswer(problem, analysis);
    Report report = fullReport(problem, analysis);
    if (arguments.given.contains("support")) {
        const Problem& reduced = analysis.reduction.reduced;
        const Support support = namedSupport(console, reduced);
        Json answers = Json::object();
        for (const Condition condition : {Condition::Online, Condition::General}) {
            const SupportAnswer answer = examine(reduced, support, condition);
            answers.add(condition == Condition::Online ? "online" : "general", supportAnswer(reduced, answer));
            report.push_back(supportSection(analysis.reduction, support, condition, answer));
        }
        json.add("support", std::move(answers));
    }
    if (plane) {
        const Region region = stabilityRegion(problem, plane->first, plane->second, console.stop());
        console.offerPlot([=, &console](const PlotRequest&, const Stop&) {
            return regionFigure(console.model, console.problem, plane->first, plane->second, region);
        });
        json.add("region", regionAnswer(problem, plane->first, plane->second, region));
        report.push_back(regionSection(problem, plane->first, plane->second, region));
    }
    console.answer(std::move(json), report);
}

void convert(Console& console) {
    const std::string& path = console.arguments.out;
    const std::vector<Format> formats = console.formats();
    const Format& target = writerFor(formats, path);
    console.load();
    console.write(console.model, target);
    console.answer(Json::object({{"output", path}, {"format", target.name}}), {},
                   format("Wrote {} ({}).\n", path, target.name));
}

void listExamples(Console& console) {
    Table table{{"name", "title"}};
    for (const Example& example : examples()) table.push_back({example.name, example.model().title});
    const auto entry = [](const Strings& row) { return Json::object({{"name", row[0]}, {"title", row[1]}}); };
    console.answer(Json::object({{"examples", Json::arrayOf(std::span(table).subspan(1), entry)}}),
                   {{"Give one as example:NAME", {table}}});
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
    console.answer(Json::object({{"policies", list}}), report);
}

} // namespace hm::commands

#include "engine/presentation/answers/sweep_table.h"

#include "engine/base/limits.h"
#include "engine/base/system/digest.h"
#include "engine/formats/formats.h"
#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/sheet.h"
#include "engine/presentation/figures/study_plot.h"

namespace hm {
namespace {

/// A model with costs or losses has more, after these.
const Strings& columnNames() {
    static const Strings names{"point",  "name",        "value",         "verdict",      "policy", "mean_total_queue",
                               "margin", "reward_rate", "reward_margin", "replications", "seed",   "note",
                               "row",    "rows",        "study"};
    return names;
}
constexpr int rowColumn = 12;
constexpr int rowsColumn = 13;
constexpr int studyColumn = 14;

std::string fingerprint(const Model& model, const Sweep& sweep, const Experiment& experiment, const Strings& added) {
    const RunSettings& run = experiment.run;
    const Axis& first = sweep.axes[0];
    const Id factor = first.kind == Axis::Kind::OfModel ? Factor::named(model, first.name).id : 0;
    std::string text =
        writeHmatch(model) + format("{} {} {} {} {} {} {} {} {} {} {} {}", factor, first.stretch.from.get_str(),
                                    first.stretch.to.get_str(), first.points, join(namesOf(experiment.policies), ","),
                                    experiment.replications, run.seed, run.steps.value_or(-1),
                                    run.time.value_or(-1).get_str(), run.warmUp.get_str(),
                                    run.review.value_or(-1).get_str(), run.irregular);
    for (const auto& [name, value] : run.options) text += format(" {}={}", name, value);
    if (experiment.precision) text += format(" precision {}", *experiment.precision);
    if (run.brief.objective) text += " " + nameOf(*run.brief.objective);
    for (const Axis& axis : sweep.axes) // a sweep that release 2 could make keeps its fingerprint
        if (factor == 0 || first.logarithmic || sweep.axes.size() > 1)
            text += format(" {} {} {} {} {}", axis.label(model), axis.stretch.from.get_str(), axis.stretch.to.get_str(),
                           axis.points, axis.logarithmic);
    if (experiment.finite) text += format(" finite {}", experiment.finite->passes.value_or(-1));
    text += join(added, " ") + (experiment.exactWhereCheap ? " exact" : "");
    return "s" + digestOf(text, 5);
}

/// With the heading.
std::vector<Strings> rowsOf(const NamedText& shard) {
    std::vector<Warning> ignored;
    const Sheet sheet(decodeText(shard.text, ignored), ',', 1000002);
    std::vector<Strings> rows;
    for (const Sheet::Row& row : sheet.rows) {
        rows.emplace_back(sheet.rows[0].back().column + 1);
        if (row.back().column < studyColumn || row.back().column >= count(rows.back()))
            refuseLine(row[0].line, "this is not a row that sweep wrote");
        for (const Sheet::Cell& cell : row) rows.back()[cell.column] = sheet.text(cell);
    }
    if (rows.empty() || !std::ranges::equal(std::span(rows[0]).first(studyColumn + 1), columnNames()))
        throw InputError("line 1: this is not a table that sweep wrote");
    return rows;
}

int wholeNumber(const std::string& text) {
    int value = 0;
    if (readNumber(text, value).ec != std::errc() || value < 1)
        throw InputError(format("{} is not a row number", inQuotes(text)));
    return value;
}

} // namespace

std::string sweepTable(const StudyResult& result) {
    const Model& model = *result.study.model;
    const Sweep& sweep = *result.study.sweep;
    const Experiment& experiment = result.study.runs;
    const bool byValue = experiment.run.brief.objective == Objective::Value;
    Strings added = byValue ? Strings{"value_rate"} : Strings();
    if (experiment.finite) added.emplace_back("total_queue");
    if (experiment.finite && experiment.finite->passes) added.emplace_back("chance_of_passing");
    const int policies = count(experiment.policies);
    const bool extended = std::ranges::any_of(model.classes, &ItemClass::needsVersion2);
    Strings heading = columnNames();
    if (extended)
        heading.insert(heading.end(), {"mean_cost", "mean_cost_margin", "total_cost", "total_cost_margin", "loss_rate",
                                       "loss_rate_margin"});
    for (const ItemClass& item : model.classes)
        if (item.leaky()) heading.push_back("loss_rate: " + item.name);
    const bool leaky = std::ranges::any_of(model.classes, &ItemClass::leaky);
    if (leaky) heading.emplace_back("with_losses");
    const std::size_t olderColumns = heading.size();
    for (const std::string& measure : {result.study.view.measure, result.study.view.against})
        for (const std::string& key :
             measure.empty() ? Strings() : MeasuresShown(result, measure, limits::hyperedges).keys)
            if (std::ranges::count(heading, key) + std::ranges::count(added, key) == 0) added.push_back(key);
    for (const std::string& key : added) heading.insert(heading.end(), {key, key + "_margin"});
    if (sweep.axes.size() > 1) heading.insert(heading.end(), {"name_2", "value_2"});
    if (experiment.exactWhereCheap) heading.emplace_back("exact");
    const std::string study = fingerprint(model, sweep, experiment, added);
    std::string text = sheetLine(heading);
    for (const auto& [point, values, contender, verdict, performance, withLosses] : result.rows) {
        const auto cell = [ran = performance.answered()](std::optional<double> number) {
            return number && ran ? shortest(*number) : "";
        };
        Strings row{std::to_string(point),
                    guardedName(sweep.axes[0].label(model)),
                    shortest(toDouble(values[0])),
                    verdict,
                    performance.policy,
                    cell(performance.total("mean_total_queue").mean),
                    cell(performance.total("mean_total_queue").margin),
                    cell(performance.total("reward_rate").mean),
                    cell(performance.total("reward_rate").margin),
                    std::to_string(performance.replications),
                    std::to_string(experiment.run.seed),
                    guardedName(performance.note()),
                    std::to_string(static_cast<long>(point - 1) * policies + contender + 1),
                    std::to_string(sweep.points() * policies),
                    study};
        for (const Estimate& estimate :
             {performance.total("mean_cost"), performance.total("total_cost"), performance.total("loss_rate")})
            row.insert(row.end(), {cell(estimate.mean), cell(estimate.margin)});
        for (int v = 0; v < count(performance.classes.rows); ++v)
            row.push_back(cell(performance.classes.at("loss_rates", v).mean));
        row.resize(olderColumns);
        if (withLosses) row.back() = nameOf(*withLosses);
        for (const std::string& key : added) {
            const std::optional<Estimate> found = performance.measure(key);
            row.insert(row.end(), {found ? cell(found->mean) : "", found ? cell(found->margin) : ""});
        }
        if (sweep.axes.size() > 1)
            row.insert(row.end(), {guardedName(sweep.axes[1].label(model)), shortest(toDouble(values[1]))});
        if (experiment.exactWhereCheap) row.emplace_back(performance.exactTo ? "true" : "false");
        text += sheetLine(row);
    }
    return forSpreadsheets(std::move(text));
}

std::string mergeSweeps(const std::vector<NamedText>& shards) {
    std::map<int, Strings> merged;
    Strings heading;
    for (const NamedText& shard : shards) {
        try {
            const std::vector<Strings> rows = rowsOf(shard);
            if (heading.empty() || rows.size() > 1) heading = rows[0];
            for (const Strings& row : std::span(rows).subspan(1)) {
                if (!merged.empty() && row[studyColumn] != merged.begin()->second[studyColumn])
                    throw InputError("it comes from another sweep: the model or the settings differ");
                const auto [place, added] = merged.emplace(wholeNumber(row[rowColumn]), row);
                if (!added) throw InputError(format("point {} is in another shard too", row[0]));
            }
        } catch (const InputError& error) {
            throw error.within(shard.name);
        }
    }
    const int expected = merged.empty() ? 1 : wholeNumber(merged.begin()->second[rowsColumn]);
    if (count(merged) != expected)
        throw InputError(format("a shard is missing, or was cancelled: these files hold {} of the sweep's {}",
                                merged.size(), counted(expected, "row", "rows")));
    std::string text = sheetLine(heading);
    for (const auto& [number, row] : merged) text += sheetLine(row);
    return forSpreadsheets(std::move(text));
}

} // namespace hm

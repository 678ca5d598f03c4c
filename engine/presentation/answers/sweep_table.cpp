#include "engine/presentation/answers/sweep_table.h"

#include "engine/base/system/digest.h"
#include "engine/formats/formats.h"
#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/sheet.h"

namespace hm {
namespace {

/// Of all that the numbers depend on, so that `merge` can tell the shards of one sweep from another's.
std::string fingerprint(const Study& study, const Sweep& sweep, const Strings& heading) {
    const Experiment& experiment = study.runs;
    const RunSettings& run = experiment.run;
    std::string text = writeHmatch(*study.model) + join(heading, ",") + join(study.contenders(), ",");
    text += format(" {} {} {} {} {} {} {} {} {} {}", experiment.replications, run.seed, run.steps.value_or(-1),
                   run.time.value_or(-1).get_str(), run.warmUp.get_str(), experiment.review, run.irregular,
                   experiment.precision.value_or(-1), study.measureShown({}),
                   experiment.finite ? experiment.finite->passes.value_or(-1) : -2);
    for (const auto& [name, value] : run.options) text += format(" {}={}", name, value);
    for (const Axis& axis : sweep.axes)
        text += format(" {} {} {} {} {}", axis.label(*study.model), axis.stretch.from.get_str(),
                       axis.stretch.to.get_str(), axis.points, axis.logarithmic);
    return "s" + digestOf(text, 5);
}

/// Every total, the losses of each class, and whatever else was asked for.
Strings keysIn(const StudyResult& result) {
    const Study& study = result.study;
    Strings keys;
    for (const MeasureInfo& info : measures())
        if (info.hasTotal() && info.measuredWith(study.runs.finite)) keys.push_back(info.name);
    for (const std::string& measure : {std::string("loss_rates"), study.view.measure, study.view.against}) {
        if (measure.empty()) continue;
        const MeasureKey asked(measure);
        for (const std::string& part : asked.ofAllParts() ? asked.info->partsIn(study.facts.problem()) : Strings{""})
            if (const std::string key = part.empty() ? measure : format("{}.{}", measure, part);
                std::ranges::count(keys, key) == 0)
                keys.push_back(key);
    }
    return keys;
}

/// With the heading.
std::vector<Strings> rowsOf(const NamedText& shard) {
    const Sheet sheet(decodeText(shard.text), ',', 1000002);
    std::vector<Strings> rows;
    for (const Sheet::Row& row : sheet.rows) {
        rows.emplace_back(sheet.rows[0].back().column + 1);
        if (row.back().column >= count(rows.back())) refuseLine(row[0].line, "this is not a row that sweep wrote");
        for (const Sheet::Cell& cell : row) rows.back()[cell.column] = sheet.text(cell);
    }
    for (const char* name : {"point", "row", "rows", "study"})
        if (rows.empty() || std::ranges::count(rows[0], name) == 0)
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
    const Study& study = result.study;
    const Sweep& sweep = *study.sweep;
    const Strings keys = keysIn(result);
    const int policies = count(study.contenders());
    Strings heading{"point", "name", "value"};
    if (sweep.axes.size() > 1) heading.insert(heading.end(), {"name_2", "value_2"});
    heading.insert(heading.end(), {"verdict", "with_losses", "policy"});
    for (const std::string& key : keys) heading.insert(heading.end(), {key, key + "_margin"});
    heading.insert(heading.end(), {"exact", "ranked_by", "replications", "seed", "note", "row", "rows", "study"});
    const std::string mark = fingerprint(study, sweep, heading) + (study.runs.exactWhereCheap ? "e" : "");
    const std::string rankedBy = study.measureShown({});
    std::string text = sheetLine(heading);
    for (const auto& [point, values, contender, verdict, performance, withLosses] : result.rows) {
        Strings row{std::to_string(point)};
        for (int k = 0; k < count(sweep.axes); ++k)
            row.insert(row.end(), {guardedName(sweep.axes[k].label(*study.model)), shortest(toDouble(values[k]))});
        row.insert(row.end(), {verdict, withLosses ? nameOf(*withLosses) : "", guardedName(performance.policy)});
        for (const std::string& key : keys) {
            const std::optional<Estimate> found = performance.measure(key);
            row.insert(row.end(),
                       {found ? shortest(found->mean) : "", found && found->margin ? shortest(*found->margin) : ""});
        }
        row.insert(row.end(),
                   {performance.exactTo ? "true" : "false", rankedBy, std::to_string(performance.replications),
                    std::to_string(study.runs.run.seed), guardedName(performance.note()),
                    std::to_string(static_cast<long>(point - 1) * policies + contender + 1),
                    std::to_string(sweep.points() * policies), mark});
        text += sheetLine(row);
    }
    return forSpreadsheets(std::move(text));
}

std::string mergeSweeps(const std::vector<NamedText>& shards) {
    std::map<int, Strings> merged;
    Strings heading;
    const auto cell = [&](const Strings& row, const char* name) {
        const auto column = std::ranges::find(heading, name) - heading.begin();
        return column < count(row) ? row[column] : "";
    };
    for (const NamedText& shard : shards) {
        try {
            const std::vector<Strings> rows = rowsOf(shard);
            if (heading.empty() || rows.size() > 1) heading = rows[0];
            for (const Strings& row : std::span(rows).subspan(1)) {
                if (!merged.empty() && cell(row, "study") != cell(merged.begin()->second, "study"))
                    throw InputError("it comes from another sweep: the model or the settings differ");
                const auto [place, added] = merged.emplace(wholeNumber(cell(row, "row")), row);
                if (!added) throw InputError(format("point {} is in another shard too", cell(row, "point")));
            }
        } catch (const InputError& error) {
            throw error.within(shard.name);
        }
    }
    const int expected = merged.empty() ? 1 : wholeNumber(cell(merged.begin()->second, "rows"));
    if (count(merged) != expected)
        throw InputError(format("a shard is missing, or was cancelled: these files hold {} of the sweep's {}",
                                merged.size(), counted(expected, "row", "rows")));
    std::string text = sheetLine(heading);
    for (const auto& [number, row] : merged) text += sheetLine(row);
    return forSpreadsheets(std::move(text));
}

} // namespace hm

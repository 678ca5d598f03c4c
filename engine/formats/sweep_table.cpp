#include "engine/formats/sweep_table.h"

#include "engine/formats/files.h"
#include "engine/formats/formats.h"
#include "engine/formats/sheet.h"

#include <QCryptographicHash>

#include <charconv>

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

std::string fingerprint(const Model& model, const Sweep& sweep, const Experiment& experiment) {
    const RunSettings& run = experiment.run;
    std::string text =
        writeHmatch(model) + format("{} {} {} {} {} {} {} {} {} {} {} {}", sweep.factor.id,
                                    sweep.stretch.from.get_str(), sweep.stretch.to.get_str(), sweep.points,
                                    join(experiment.policies, ","), experiment.replications, run.seed,
                                    run.steps.value_or(-1), run.time.value_or(-1).get_str(), run.warmUp.get_str(),
                                    run.review.value_or(-1).get_str(), run.irregular);
    for (const auto& [name, value] : run.options) text += format(" {}={}", name, value);
    if (experiment.precision) text += format(" precision {}", *experiment.precision);
    return "s" + QCryptographicHash::hash(QByteArray::fromStdString(text), QCryptographicHash::Sha256)
                     .toHex()
                     .left(10)
                     .toStdString();
}

/// With the heading.
std::vector<Strings> rowsOf(const NamedText& shard) {
    std::vector<Warning> ignored;
    const Sheet sheet(decodeText(shard.text, ignored), ',', 1000002);
    std::vector<Strings> rows;
    for (const Sheet::Row& row : sheet.rows) {
        rows.emplace_back(sheet.rows[0].back().column + 1);
        if (row.back().column < studyColumn || row.back().column >= count(rows.back()))
            throw InputError(format("line {}: this is not a row that sweep wrote", row[0].line));
        for (const Sheet::Cell& cell : row) rows.back()[cell.column] = sheet.text(cell);
    }
    if (rows.empty() || !std::ranges::equal(std::span(rows[0]).first(studyColumn + 1), columnNames()))
        throw InputError("line 1: this is not a table that sweep wrote");
    return rows;
}

int wholeNumber(const std::string& text) {
    int value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc() || value < 1)
        throw InputError(format("{} is not a row number", inQuotes(text)));
    return value;
}

} // namespace

std::string sweepTable(const Model& model, const Sweep& sweep, const Experiment& experiment,
                       const std::vector<SweepRow>& rows) {
    const std::string study = fingerprint(model, sweep, experiment);
    const int policies = count(experiment.policies);
    const bool extended = std::ranges::any_of(model.classes, &ItemClass::needsVersion2);
    Strings heading = columnNames();
    if (extended)
        heading.insert(heading.end(), {"mean_cost", "mean_cost_margin", "total_cost", "total_cost_margin", "loss_rate",
                                       "loss_rate_margin"});
    for (const ItemClass& item : model.classes)
        if (item.leaky()) heading.push_back("loss_rate: " + item.name);
    std::string text = sheetLine(heading);
    for (const auto& [point, value, verdict, outcome] : rows) {
        const auto cell = [ran = outcome.replications > 0](std::optional<double> number) {
            return number && ran ? shortest(*number) : "";
        };
        const auto place = std::ranges::find(experiment.policies, outcome.policy) - experiment.policies.begin();
        Strings row{std::to_string(point),
                    guardedName(sweep.factor.label(model)),
                    shortest(toDouble(value)),
                    verdict,
                    outcome.policy,
                    cell(outcome.meanTotalQueue.mean),
                    cell(outcome.meanTotalQueue.margin),
                    cell(outcome.rewardRate.mean),
                    cell(outcome.rewardRate.margin),
                    std::to_string(outcome.replications),
                    std::to_string(experiment.run.seed),
                    guardedName(outcome.note()),
                    std::to_string(static_cast<long>(point - 1) * policies + place + 1),
                    std::to_string(sweep.points * policies),
                    study};
        for (const Estimate& estimate : {outcome.holdingCost, outcome.cost, outcome.lossRate})
            row.insert(row.end(), {cell(estimate.mean), cell(estimate.margin)});
        for (const auto& [name, rate] : outcome.lossRates) row.push_back(cell(rate));
        row.resize(heading.size());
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
            throw InputError(format("{}: {}", shard.name, error.what()));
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

#include "engine/formats/sweep_table.h"

#include "engine/formats/files.h"
#include "engine/formats/formats.h"
#include "engine/formats/sheet.h"

#include <QCryptographicHash>

#include <charconv>

namespace hm {
namespace {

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

std::vector<Strings> rowsOf(const NamedText& shard) {
    std::vector<Warning> ignored;
    const Sheet sheet(decodeText(shard.text, ignored), ',', 1000002);
    std::vector<Strings> rows;
    for (const Sheet::Row& row : sheet.rows) {
        rows.emplace_back(columnNames().size());
        if (row.back().column != studyColumn)
            throw InputError(format("line {}: this is not a row that sweep wrote", row[0].line));
        for (const Sheet::Cell& cell : row) rows.back()[cell.column] = sheet.text(cell);
    }
    if (rows.empty() || rows[0] != columnNames()) throw InputError("line 1: this is not a table that sweep wrote");
    rows.erase(rows.begin());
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
    std::string text = sheetLine(columnNames());
    for (const auto& [point, value, verdict, outcome] : rows) {
        const auto cell = [ran = outcome.replications > 0](std::optional<double> number) {
            return number && ran ? shortest(*number) : "";
        };
        const auto place = std::ranges::find(experiment.policies, outcome.policy) - experiment.policies.begin();
        text +=
            sheetLine({std::to_string(point), guardedName(sweep.factor.label(model)), shortest(toDouble(value)),
                       verdict, outcome.policy, cell(outcome.meanTotalQueue.mean), cell(outcome.meanTotalQueue.margin),
                       cell(outcome.rewardRate.mean), cell(outcome.rewardRate.margin),
                       std::to_string(outcome.replications), std::to_string(experiment.run.seed),
                       guardedName(outcome.note()), std::to_string(static_cast<long>(point - 1) * policies + place + 1),
                       std::to_string(sweep.points * policies), study});
    }
    return forSpreadsheets(std::move(text));
}

std::string mergeSweeps(const std::vector<NamedText>& shards) {
    std::map<int, Strings> merged;
    for (const NamedText& shard : shards) {
        try {
            for (const Strings& row : rowsOf(shard)) {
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
    std::string text = sheetLine(columnNames());
    for (const auto& [number, row] : merged) text += sheetLine(row);
    return forSpreadsheets(std::move(text));
}

} // namespace hm

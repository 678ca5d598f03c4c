#include "engine/formats/sketch.h"

#include "engine/formats/tables/patience_cells.h"

namespace hm {
namespace {

std::string amountLabel(const Rational& amount) {
    return amount == 1 ? "" : readable(amount);
}

/// By class, as in "2 (20 %) or 1 (80 %)".
std::map<int, std::string> productLabels(const Process& process) {
    std::map<int, std::map<Rational, Rational>> chances;
    for (const Process::Ending& ending : process.endings)
        for (const auto& [v, amount] : ending.makes) chances[v][amount] += ending.chance;
    std::map<int, std::string> labels;
    for (const auto& [v, byAmount] : chances) {
        Strings ways;
        for (const auto& [amount, chance] : byAmount)
            ways.push_back(chance == 1 ? amountLabel(amount)
                                       : format("{} ({} %)", readable(amount), rounded(100 * toDouble(chance))));
        labels[v] = join(ways, " or ");
    }
    return labels;
}

} // namespace

std::vector<SketchedArc> sketchedArcs(const Problem& problem, int e) {
    using Way = SketchedArc::Way;
    const Process* process = problem.process(e);
    std::vector<SketchedArc> arcs;
    for (const auto& [v, weight] : process ? process->takes : problem.columns[e])
        arcs.push_back({v, weight > 0 ? Way::Taken : Way::Made, amountLabel(abs(weight))});
    if (!process) return arcs;
    for (const auto& [v, amount] : process->holds) arcs.push_back({v, Way::Held, amountLabel(amount)});
    for (const auto& [v, label] : productLabels(*process)) arcs.push_back({v, Way::Made, label});
    return arcs;
}

std::string durationCaption(const Problem& problem, int e) {
    const Process* process = problem.process(e);
    if (!process || !process->lasts()) return {};
    return "after " + durationText(patienceCell(process->duration), problem.unit);
}

} // namespace hm

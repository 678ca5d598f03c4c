#include "widgets/drawing/captions.h"

#include "engine/model/source_edits.h"
#include "widgets/common/text.h"

namespace hm {
namespace {

/// In the unit that it was typed in.
std::string meanTimeCaption(const Model& model, const Problem& problem, SizePlace place) {
    const std::string typed = meanTimeText(model, problem, place);
    const Distribution& time = place.valueIn(model, problem);
    const bool drawn = !time.values.empty(); // its mean is worked out, and may have any number of digits
    return hasOwnUnit(typed)
               ? typed
               : durationText(drawn ? Number::of(roundToDigits(time.mean, 3)).text : problem.text(time.mean),
                              problem.unit);
}

} // namespace

QString oneLine(const std::string& text) {
    QString line = qs(text);
    for (QChar& letter : line)
        if (letter.unicode() < ' ' || letter.unicode() >= 0xFFFE) letter = ' ';
    return line;
}

QString weightText(const Number& typed, const Rational& value) {
    if (abs(value) == 1) return {};
    const bool brief = typed.text.size() <= 12 && typed.text.find_first_of("+-", 1) == std::string::npos &&
                       typed.text.starts_with('-') == (value < 0);
    return brief ? oneLine(typed.text.substr(value < 0 ? 1 : 0)) : qs(readable(abs(value)));
}

std::string rateCaption(const Problem& problem, const Rational& rate) {
    return problem.text(rate) + (problem.unit.empty() ? "" : "/" + problem.unit);
}

std::string unitsCaption(const Problem& problem, int resource) {
    return problem.text(problem.initial[resource]) + (problem.initial[resource] == 1 ? " unit" : " units");
}

std::string chanceCaption(const Rational& chance) {
    return format("{:.4g} %", toDouble(100 * chance));
}

QString classCaption(const Model& model, const Problem& problem, int v, bool scheduled, const DiagramOptions& options) {
    Strings parts;
    if (problem.isResource(v)) parts.push_back(unitsCaption(problem, v));
    if (problem.costs[v] != (problem.isResource(v) ? 0 : 1)) parts.push_back("cost " + readable(problem.costs[v]));
    if (const auto& patience = problem.patiences[v])
        parts.push_back((patience->random() ? "mean patience " : "patience ") +
                        meanTimeCaption(model, problem, {.item = problem.classIds[v]}));
    if (const auto& capacity = problem.capacities[v]) parts.push_back("capacity " + readable(*capacity));
    // The rate comes last, beside its batch law.
    if (const auto now = options.ratesNow.find(problem.classIds[v]); now != options.ratesNow.end())
        parts.push_back("rate now " + rateCaption(problem, roundToDigits(now->second, 3)));
    else if (problem.fed(v) || scheduled)
        parts.push_back((scheduled ? "mean rate " : "rate ") + rateCaption(problem, problem.rates[v]));
    return qs(join(parts, ", "));
}

QString hyperedgeCaption(const Model& model, const Problem& problem, int e) {
    constexpr int longestFormula = 24;
    const Hyperedge& edge = model.hyperedges[e];
    const Process* process = problem.process(e);
    const Rational& reward = process ? process->startReward : problem.rewards[e]; // an outcome shows its own
    QStringList parts;
    if (process && process->lasts())
        parts << qs((process->duration.random() ? "lasts about " : "lasts ") +
                    meanTimeCaption(model, problem, {.edge = edge.id}));
    if (reward != 0) parts << qs("reward " + readable(reward));
    if (const QString text = oneLine((edge.when ? edge.when : edge.score).value_or(Number{""}).text); !text.isEmpty())
        parts << (text.size() > longestFormula ? "own rule" : (edge.when ? "when " : "score ") + text);
    return parts.join(", ");
}

QString outcomeCaption(const Outcome& outcome, const Problem& problem) {
    const Rational reward = evaluate(outcome.reward.value_or(Number()).text, problem.parameters).number;
    return qs(chanceCaption(evaluate(outcome.chance.text, problem.parameters).number) +
              (reward == 0 ? "" : ", reward " + readable(reward)));
}

} // namespace hm

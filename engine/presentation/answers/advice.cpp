#include "engine/presentation/answers/advice.h"

#include "engine/model/time_units.h"
#include "engine/presentation/answers/reports.h"

namespace hm {
namespace {

constexpr int mostChoicesListed = 8;
constexpr int mostPlainRulesListed = 6;

std::string shareText(double part, double whole) {
    return whole == 0 ? ""
                      : format(" ({} %)",
                               readable(roundToDigits(Rational(100 * std::abs(part / whole)), 2), Notation::Decimals));
}

std::string againstPresent(const Recommendation& best, const char* measure) {
    if (!best.present) return "The present policy cannot run on this model.";
    if (best.present == 0) return "That is the present policy.";
    const Performance& present = best.performances[*best.present];
    const std::string name = format("the present policy, {}", split(present.policy, ',')[0]);
    if (present.settling.growing || !present.stopped.empty())
        return format("Under {}, {}.", name,
                      present.stopped.empty() ? "the queues kept growing" : "the runs could not go on");
    if (best.gain.mean <= best.gain.margin.value_or(0)) return format("It is too close to tell from {}.", name);
    return format("That is {}{} {} than under {}.", estimateText(best.gain),
                  shareText(best.gain.mean, present.total(measure).mean),
                  best.objective == Objective::Value ? "more" : "less", name);
}

std::string againstTheBestPossible(const Recommendation& best, const Estimate& score) {
    const bool byValue = best.objective == Objective::Value;
    if (best.optimum) {
        const double optimum = byValue ? best.optimum->value() : best.optimum->totalCost();
        const double gap = byValue ? optimum - score.mean : score.mean - optimum;
        if (gap <= score.margin.value_or(0) + best.optimum->error)
            return format(" It is too close to tell from the optimum, {}.", rounded(optimum));
        return format(" The optimum is {}, so it falls short by {}{}.", rounded(optimum), rounded(gap),
                      shareText(gap, optimum));
    }
    if (!byValue && best.bound == 0) return " The model is too large for its optimum to be found quickly.";
    return format(" No policy can {} {}, even if no item ever had to wait.", byValue ? "pass" : "cost less than",
                  rounded(best.bound));
}

/// Why a policy with a better figure has not won.
std::string passedOver(const Recommendation& best, const char* measure) {
    const double sign = best.objective == Objective::Value ? 1 : -1;
    Strings names;
    for (const Performance& other : best.performances)
        if ((other.settling.growing || !other.stopped.empty()) &&
            sign * (other.total(measure).mean - best.performances[0].total(measure).mean) > 0)
            names.push_back(other.policy);
    return names.empty() ? ""
                         : format(" Under {} the figure was better, but the queues kept growing or the runs could not "
                                  "go on.",
                                  listed(names));
}

} // namespace

std::string choiceText(const std::string& policy, const Options& options) {
    Strings set;
    for (const auto& [name, value] : options) set.push_back(format("{}={}", name, value));
    return set.empty() ? policy : format("{} with {}", policy, listed(set));
}

std::string adviceText(const Problem& problem, const Recommendation& best) {
    const char* measure = best.objective == Objective::Value ? "value_rate" : "total_cost";
    const Performance& winner = best.performances[0];
    const bool plain = winner.criterion == Criterion::Queue;
    const Performance* second = best.performances.size() > 1 && best.present != 1 ? &best.performances[1] : nullptr;
    const bool tied = second && !second->settling.growing && second->stopped.empty() &&
                      second->total("excess_score").mean <= second->total("excess_score").margin.value_or(0);
    Strings values;
    for (const auto& [name, value] : best.parameters) values.push_back(equation(name, value, Notation::Decimals));
    return format(
        "The best policy {} is {}{}. Its {} is {}{}. {}{}{}{}", best.finished ? "found" : "so far",
        choiceText(best.policy, best.options), tied ? format(", with {} too close to tell", second->policy) : "",
        nameOf(winner.criterion), winner.settling.text(winner.total(measure)), plain ? "" : " " + perUnit(problem.unit),
        againstPresent(best, measure), passedOver(best, measure),
        best.finished ? againstTheBestPossible(best, winner.total(measure)) : "",
        values.empty() ? "" : format(" Your own rules (custom) were tuned, and did best with {}.", listed(values, 12)));
}

Report recommendationReport(const Problem& problem, const Recommendation& best) {
    Report report{{"Recommendation", {adviceText(problem, best)}}, comparisonSection(best.performances, false)};
    if (const auto& prices = best.performances[0].prices) report.insert(report.begin() + 1, rulesSection(*prices));
    return report;
}

Section rulesSection(const PriceList& prices) {
    Table table{{"hyperedge", "match it"}};
    bool starred = false;
    const auto isPlain = [](const auto& rule) { return rule.second.starts_with(alwaysMatched); };
    const bool lumped = std::ranges::count_if(prices.rules, isPlain) > mostPlainRulesListed;
    for (const auto& rule : prices.rules) {
        if (!lumped || !isPlain(rule)) table.push_back({rule.first, rule.second});
        starred = starred || rule.second.ends_with('*');
    }
    if (lumped) table.push_back({table.size() > 1 ? "every other" : "every one", format("{} *", alwaysMatched)});
    starred = starred || lumped;
    Section section{"The rules that follow from the prices", {std::move(table)}};
    Table choices{{"when this arrives", "prefer, in this order *"}};
    for (const auto& [item, edges] : prices.preferences) {
        Strings first(edges.begin(), edges.begin() + std::min(count(edges), mostChoicesListed));
        if (first.size() < edges.size()) first.emplace_back("the others");
        choices.push_back({item, join(first, ", then ")});
    }
    if (choices.size() > 1) section.blocks.emplace_back(std::move(choices));
    if (starred || !prices.preferences.empty())
        section.say("* While the other queues are at their usual lengths. The policy itself weighs them all.");
    return section;
}

} // namespace hm

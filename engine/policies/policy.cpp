#include "engine/policies/policy.h"

#include "engine/analysis/solutions.h"
#include "engine/analysis/type_search.h"
#include "engine/policies/in_rounds.h"
#include "engine/policies/registry.h"

namespace hm {

std::vector<StepRecord::Matching> asMatchings(const std::vector<Entry>& counts) {
    std::vector<StepRecord::Matching> matchings;
    for (const auto& [e, times] : counts) matchings.push_back({e, toDouble(times)});
    return matchings;
}

PolicySetup::PolicySetup(const Problem& problem, const PolicyInfo& info, Options options,
                         std::optional<Rational> period, Stop stop)
    : info_(info), options_(std::move(options)), period_(std::move(period)), stop_(std::move(stop)) {
    checkOptions();
    network_ = std::make_shared<const Network>(problem, std::vector<bool>(problem.edges(), true), period_, stop_);
    keepToUsableIfNeeded();
}

PolicySetup::PolicySetup(const Problem& problem, const PolicyInfo& info, Options options, const Network& like,
                         Stop stop)
    : info_(info), options_(std::move(options)), stop_(std::move(stop)),
      network_(std::make_shared<const Network>(problem, std::vector<bool>(problem.edges(), true), like, stop_)) {
    keepToUsableIfNeeded();
}

void PolicySetup::checkOptions() const {
    for (const auto& [name, value] : options_) {
        const OptionInfo* option = findByName(info_.options, name);
        if (!option)
            refuse(format("it has no option {}.{} Its options are {}", inQuotes(name),
                          suggestion(name, namesOf(info_.options)), listed(namesOf(info_.options))));
        if (!option->choices.empty() && std::ranges::find(option->choices, text(name)) == option->choices.end())
            refuse(format("option {} must be {}, not {}", name, join(option->choices, " or "), inQuotes(value)));
    }
}

void PolicySetup::keepToUsableIfNeeded() {
    // In a model with a loop, a hyperedge that is not usable could burn the working stock for good.
    const bool asked = text("usable") == "true";
    if (!asked && (info_.guarantee == Guarantee::None || !network_->hasLoop || !verdict().stabilisable())) return;
    if (!verdict().solvable()) refuse("option usable needs a model that is not overloaded, or no hyperedge is usable");
    std::vector<bool> allowed;
    for (const Rational& rate : verdict().matchingRates) allowed.push_back(rate > 0);
    network_ = std::make_shared<const Network>(problem(), allowed, network(), stop_);
}

std::unique_ptr<Policy> PolicySetup::build() {
    if (info_.guarantee == Guarantee::None || !network().hasLoop) return info_.make(*this);
    if (info_.assigns) smallBasis_ = smallBasisOf(network().allowedProblem(), stop_);
    const bool keptToUsable = text("usable") == "true" && !verdict().stabilisable();
    const auto plan = smallBasis_ ? std::nullopt
                                  : planRounds(keptToUsable ? network().allowedProblem() : problem(), verdict(), stop_);
    if (!plan) return info_.make(*this);
    // With too little stock the run only says so, and any policy can do that.
    PolicySetup inner(plan->problem, plan->degraded ? policyNamed("longest") : info_,
                      plan->degraded ? Options() : options_, network(), stop_);
    inner.period_ = period_;
    return std::make_unique<InRounds>(network(), *plan, inner);
}

const Verdict& PolicySetup::verdict() {
    if (!verdict_) verdict_ = decide(problem(), stop_);
    return *verdict_;
}

std::string PolicySetup::text(const std::string& option) const {
    const OptionInfo* known = findByName(info_.options, option);
    if (!known) return {};
    const auto given = options_.find(option);
    if (given == options_.end() || given->second.empty()) return known->fallback;
    static const Options synonyms{{"1", "true"},  {"yes", "true"}, {"on", "true"},
                                  {"0", "false"}, {"no", "false"}, {"off", "false"}};
    const bool isSwitch = known->choices == Strings{"false", "true"};
    return isSwitch && synonyms.contains(given->second) ? synonyms.at(given->second) : given->second;
}

std::optional<double> PolicySetup::number(const std::string& option, double most, bool mayBeZero) const {
    if (text(option).empty()) return std::nullopt;
    double value = 0;
    try {
        value = toDouble(evaluate(text(option), problem().parameters).number);
    } catch (const InputError& error) {
        refuse(format("option {}: {}", option, error.what()));
    }
    if (value < 0 || (value == 0 && !mayBeZero))
        refuse(format("option {} must be {}", option, mayBeZero ? "0 or more" : "more than 0"));
    if (value > most) refuse(format("option {} must be at most {}", option, rounded(most)));
    return value;
}

void PolicySetup::refuse(const std::string& why) const {
    throw InputError(format("{} cannot run: {}", info_.name, why));
}

const std::optional<BestReward>& PolicySetup::bestReward() {
    if (!std::exchange(rewardKnown_, true)) bestReward_ = hm::bestReward(problem(), stop_);
    return bestReward_;
}

Vector PolicySetup::reducedRewards() {
    const auto& best = bestReward();
    if (!best)
        refuse("there is no best reward to seek, since the model is overloaded or a cycle of hyperedges earns without "
               "limit");
    Vector reduced;
    for (int e = 0; e < problem().edges(); ++e)
        reduced.emplace_back(problem().rewards[e] - dot(best->prices, problem().columns[e]));
    return reduced;
}

std::vector<bool> PolicySetup::outsideOptimum() {
    const Vector reduced = reducedRewards();
    Columns candidates = problem().columns;
    for (int e = 0; e < problem().edges(); ++e)
        if (reduced[e] != 0) candidates[e].clear();
    std::vector<bool> outside = findUsable(candidates, problem().rates, stop_).columns;
    outside.flip();
    return outside;
}

TypePlan PolicySetup::types() {
    if (smallBasis_) return *smallBasis_;
    try {
        return planTypes(network().allowedProblem(), stop_);
    } catch (const InputError& error) {
        refuse(error.what());
    }
}

std::vector<double> PolicySetup::catalysts() {
    std::vector<double> kept(problem().classes());
    if (!network().hasLoop) return kept;
    for (const MatchingType& type : findReduction(problem(), stop_).types)
        for (const Entry& need : type.stock)
            if (problem().fed(need.index) && std::ranges::find(type.net, need.index, &Entry::index) == type.net.end())
                kept[need.index] = std::max(kept[need.index], network().inUnits(need.value));
    return kept;
}

} // namespace hm

#include "engine/policies/policy_setup.h"

#include "engine/analysis/losses.h"
#include "engine/analysis/solutions.h"
#include "engine/analysis/type_search.h"
#include "engine/policies/in_rounds.h"
#include "engine/policies/registry.h"

namespace hm {

OptionValues PolicyInfo::evaluate(const Options& given, const Scope& parameters) const {
    return within(name + " cannot run", [&] { return OptionValues(name, options, given, parameters); });
}

PolicySetup::PolicySetup(const Problem& problem, const PolicyInfo& info, OptionValues options,
                         std::optional<Rational> period, Stop stop)
    : info_(info), options_(std::move(options)), period_(std::move(period)), stop_(std::move(stop)) {
    network_ = std::make_shared<const Network>(problem, std::vector<bool>(problem.edges(), true), period_, stop_);
    keepToUsableIfNeeded();
}

PolicySetup::PolicySetup(const Problem& problem, const PolicyInfo& info, OptionValues options, const Network& like,
                         Stop stop)
    : info_(info), options_(std::move(options)), stop_(std::move(stop)),
      network_(std::make_shared<const Network>(problem, std::vector<bool>(problem.edges(), true), like, stop_)) {
    keepToUsableIfNeeded();
}

void PolicySetup::keepToUsableIfNeeded() {
    // In a model with a loop, a hyperedge that is not usable could burn the working stock for good.
    const bool asked = options_.text("usable") == "true";
    // From an empty buffer, any other hyperedge leaves something behind for good.
    const bool pointless = info_.tabulates && !problem().leaky() && isZero(problem().initial) && verdict().solvable();
    if (!asked && !pointless &&
        (info_.guarantee == Guarantee::None || !network_->hasLoop || !verdict().stabilisable() || problem().leaky()))
        return;
    if (!verdict().solvable()) refuse("option usable needs a model that is not overloaded, or no hyperedge is usable");
    std::vector<bool> allowed;
    for (const Rational& rate : verdict().matchingRates) allowed.push_back(rate > 0);
    network_ = std::make_shared<const Network>(problem(), allowed, network(), stop_);
}

std::unique_ptr<Policy> PolicySetup::build() {
    if (info_.guarantee == Guarantee::None || info_.tabulates || !network().hasLoop) return info_.make(*this);
    if (info_.assigns) smallBasis_ = smallBasisOf(network().allowedProblem(), stop_);
    const bool keptToUsable = options_.text("usable") == "true" && !verdict().stabilisable();
    const auto plan = smallBasis_ ? std::nullopt
                                  : planRounds(keptToUsable ? network().allowedProblem() : problem(), verdict(), stop_);
    if (!plan) return info_.make(*this);
    // With too little stock the run only says so, and any policy can do that.
    PolicySetup inner(plan->problem, plan->degraded ? policyNamed("longest") : info_,
                      plan->degraded ? OptionValues() : options_, network(), stop_);
    inner.period_ = period_;
    return std::make_unique<InRounds>(network(), *plan, inner);
}

const Verdict& PolicySetup::verdict() {
    if (!verdict_) verdict_ = decide(problem(), stop_);
    return *verdict_;
}

void PolicySetup::refuse(const std::string& why) const {
    throw InputError(format("{} cannot run: {}", info_.name, why));
}

const std::optional<BestReward>& PolicySetup::bestReward() {
    if (!std::exchange(rewardKnown_, true)) bestReward_ = bestRewardWithLosses(problem(), stop_);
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
    for (int v = 0; v < problem().classes(); ++v)
        if (problem().leaky(v) && bestReward().value_or(BestReward()).prices[v] == 0) candidates.push_back({{v, 1}});
    std::vector<bool> outside = findUsable(candidates, problem().rates, stop_).columns;
    outside.resize(problem().edges());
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

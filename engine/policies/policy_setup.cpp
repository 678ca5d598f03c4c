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

PolicySetup::PolicySetup(const Facts& facts, const PolicyInfo& info, OptionValues options,
                         std::optional<Rational> period, Stop stop, PolicyBrief brief)
    : facts_(facts), info_(info), options_(std::move(options)), period_(std::move(period)), stop_(std::move(stop)),
      brief_(std::move(brief)) {
    network_ = std::make_shared<const Network>(facts.problem(), std::vector<bool>(facts.problem().edges(), true),
                                               period_, stop_);
    keepToUsableIfNeeded(true);
}

PolicySetup::PolicySetup(const Facts& facts, const PolicyInfo& info, OptionValues options, const Network& like,
                         Stop stop, PolicyBrief brief, std::optional<Rational> period)
    : facts_(facts), info_(info), options_(std::move(options)), period_(std::move(period)), stop_(std::move(stop)),
      brief_(std::move(brief)), network_(std::make_shared<const Network>(
                                    facts.problem(), std::vector<bool>(facts.problem().edges(), true), like, stop_)) {
    keepToUsableIfNeeded(
        std::ranges::any_of(like.edges, [](const Network::Edge& edge) { return !edge.allowed && !edge.arcs.empty(); }));
}

void PolicySetup::keepToUsableIfNeeded(bool mayBeBalanced) {
    const bool stable = info_.guarantee != Guarantee::None && !problem().leaky();
    // In a model with a loop, a hyperedge that is not usable could burn the working stock for good.
    const bool burnsStock = stable && network_->hasLoop && verdict().stabilisable();
    // In a balanced model, or from an empty buffer, it leaves something behind for good.
    const bool unbalances = stable && (info_.tabulates ? isZero(problem().initial) && verdict().solvable()
                                                       : mayBeBalanced && verdict().stability == Stability::Balanced);
    keptToUsable_ = options_.text("usable") == "true" || burnsStock || unbalances;
    if (!keptToUsable_) return;
    if (!verdict().solvable()) refuse("option usable needs a model that is not overloaded, or no hyperedge is usable");
    std::vector<bool> allowed;
    for (const Rational& rate : verdict().matchingRates) allowed.push_back(rate > 0);
    network_ = std::make_shared<const Network>(problem(), allowed, network(), stop_);
}

std::unique_ptr<Policy> PolicySetup::build() {
    Options given;
    for (const char* option : {"filter", "beta"})
        if (!options_.text(option).empty()) given[option] = options_.text(option);
    if (const std::string obstacle = info_.obstacleIn(problem(), given); !obstacle.empty()) refuse(obstacle);
    if (!network().actsAtOnce) return info_.make(*this);
    // Planning in rounds, below, would hide such a cycle from the learning.
    if (info_.name == "prices" && brief_.sought() == Objective::Value)
        within("prices cannot run", [&] { refuseEndlessEarnings(problem(), stop_); });
    if (info_.guarantee == Guarantee::None || info_.tabulates || !network().hasLoop) return info_.make(*this);
    const bool hasSmallBasis = info_.assigns && smallBasis();
    const bool keptToUsable = keptToUsable_ && !verdict().stabilisable();
    const auto plan = hasSmallBasis
                          ? std::nullopt
                          : planRounds(keptToUsable ? network().allowedProblem() : problem(), verdict(), stop_);
    if (!plan) return info_.make(*this);
    // With too little stock the run only says so, and any policy can do that.
    PolicySetup inner(plan->problem, plan->degraded ? policyNamed("longest") : info_,
                      plan->degraded ? OptionValues() : options_, network(), stop_, brief_, period_);
    return std::make_unique<InRounds>(network(), *plan, inner);
}

std::unique_ptr<Policy> PolicySetup::other(std::string_view name, bool guarded) const {
    const PolicyInfo& info = policyNamed(name);
    PolicySetup inner(network().allowedProblem(), info, info.evaluate({}, {}), network(), stop_);
    return guarded ? inner.build() : info.make(inner);
}

void PolicySetup::refuse(const std::string& why) const {
    throw InputError(format("{} cannot run: {}", info_.name, why));
}

FluidOptimum PolicySetup::fluid(Objective objective) const {
    return within(info_.name + " cannot run",
                  [&] { return fluidOptimum(network().allowedProblem(), objective, stop_); });
}

const Vector& PolicySetup::shadowPrices() {
    if (const auto& best = bestReward()) return best->prices;
    if (shadowPrices_) return *shadowPrices_;
    Problem unpenalised = problem();
    std::ranges::fill(unpenalised.penalties, 0);
    return shadowPrices_.emplace(
        within(info_.name + " cannot run", [&] { return fluidOptimum(unpenalised, Objective::Value, stop_).prices; }));
}

Vector PolicySetup::reducedRewards() {
    Vector reduced;
    for (int e = 0; e < problem().edges(); ++e)
        reduced.emplace_back(problem().rewards[e] - dot(shadowPrices(), problem().columns[e]));
    return reduced;
}

/// The hyperedges, and after them an outlet for each class: whether some best-reward solution uses it.
std::vector<bool> PolicySetup::inSomeOptimum() {
    const Vector reduced = reducedRewards();
    Columns candidates = problem().columns;
    for (int e = 0; e < problem().edges(); ++e)
        if (reduced[e] != 0) candidates[e].clear();
    for (int v = 0; v < problem().classes(); ++v)
        candidates.push_back((problem().leaky(v) || !bestReward()) && shadowPrices()[v] == 0 ? SparseVector{{v, 1}}
                                                                                             : SparseVector());
    return findUsable(candidates, problem().rates, stop_).columns;
}

std::vector<bool> PolicySetup::outsideOptimum() {
    std::vector<bool> outside = inSomeOptimum();
    outside.resize(problem().edges());
    outside.flip();
    return outside;
}

std::vector<bool> PolicySetup::leftovers() {
    if (bestReward()) return {};
    const std::vector<bool> used = inSomeOptimum();
    return {used.begin() + problem().edges(), used.end()};
}

const std::optional<TypePlan>& PolicySetup::smallBasis() {
    return smallBasis_ ? *smallBasis_
                       : smallBasis_.emplace(smallBasisOf(network().allowedProblem().meanModel(), stop_));
}

TypePlan PolicySetup::types() {
    try {
        if (const auto& basis = smallBasis()) return *basis;
        return planWithoutBasis(network().allowedProblem().meanModel(), stop_);
    } catch (const InputError& error) {
        refuse(error.what());
    }
}

std::vector<double> PolicySetup::catalysts() {
    std::vector<double> kept(problem().classes());
    if (!network().hasLoop) return kept;
    for (const MatchingType& type : findReduction(facts_.meanModel(), stop_).types)
        for (const Entry& need : type.stock)
            if (problem().fed(need.index) && std::ranges::find(type.net, need.index, &Entry::index) == type.net.end())
                kept[need.index] = std::max(kept[need.index], network().inUnits(need.value));
    return kept;
}

} // namespace hm

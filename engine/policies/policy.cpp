#include "engine/policies/policy.h"

#include "engine/analysis/solutions.h"

namespace hm {
namespace {

/// A larger Hilbert basis would spread the items over too many piles. The size of the weights decides whether to try,
/// so that a run does not depend on how quick the machine is; the time is only a backstop.
constexpr ConeBudget smallBasis{std::chrono::minutes(2), 40, 12};
constexpr int mostEdgesForBasis = 12;

/// Whether some class can be turned, through hyperedges, into itself.
bool hasLoop(const Network& network) {
    std::vector<int> makersLeft;
    std::vector<int> inputsLeft;
    std::vector<int> ready;
    for (const auto& item : network.items) makersLeft.push_back(count(item.makers));
    for (int e = 0; e < count(network.edges); ++e) {
        const auto& edge = network.edges[e];
        inputsLeft.push_back(static_cast<int>(
            std::ranges::count_if(edge.inputs, [&](const auto& input) { return makersLeft[input.item] > 0; })));
        if (edge.allowed && inputsLeft[e] == 0) ready.push_back(e);
    }
    for (int next = 0; next < count(ready); ++next)
        for (const Amount& product : network.edges[ready[next]].products)
            if (--makersLeft[product.item] == 0)
                for (const auto& use : network.items[product.item].uses)
                    if (--inputsLeft[use.edge] == 0) ready.push_back(use.edge);
    return std::ranges::any_of(makersLeft, [](int left) { return left > 0; });
}

/// Drops the types that can never start for lack of an intermediate class, if the others can do without them.
void dropStranded(const Problem& problem, MatchingTypes& types, const Stop& stop) {
    MatchingTypes runnable = types;
    std::erase_if(runnable, [&](const MatchingType& type) {
        return std::ranges::any_of(type.stock, [&](const Entry& need) {
            return !problem.fed(need.index) && need.value > problem.initial[need.index];
        });
    });
    if (runnable.size() == types.size()) return;
    const auto standing = [&](const MatchingTypes& some) {
        const Verdict verdict = decide(reduce(problem, some), stop);
        return std::pair(verdict.stability, verdict.growthRate);
    };
    if (standing(runnable) <= standing(types)) types = std::move(runnable);
}

} // namespace

PolicySetup::PolicySetup(const Problem& problem, const PolicyInfo& info, Options options,
                         std::optional<Rational> period, Stop stop)
    : info_(info), options_(std::move(options)), period_(std::move(period)), stop_(std::move(stop)) {
    for (const auto& [name, value] : options_) {
        const OptionInfo* option = findByName(info.options, name);
        if (!option)
            refuse(format("it has no option {}.{} Its options are {}", inQuotes(name),
                          suggestion(name, namesOf(info.options)), listed(namesOf(info.options))));
        if (!option->choices.empty() && std::ranges::find(option->choices, text(name)) == option->choices.end())
            refuse(format("option {} must be {}, not {}", name, join(option->choices, " or "), inQuotes(value)));
    }
    std::vector<bool> allowed(problem.edges(), true);
    network_ = std::make_shared<const Network>(problem, allowed, period_, stop_);
    // In a model with a loop, a hyperedge that is not usable could burn the working stock for good.
    const bool asked = text("usable") == "true";
    if (!asked && (info.guarantee == Guarantee::None || !hasLoop(*network_))) return;
    const Verdict verdict = decide(problem, stop_);
    if (!verdict.solvable() && asked)
        refuse("option usable needs a model that is not overloaded, or no hyperedge is usable");
    if (!verdict.stabilisable() && !asked) return;
    for (int e = 0; e < problem.edges(); ++e) allowed[e] = verdict.matchingRates[e] > 0;
    network_ = std::make_shared<const Network>(problem, allowed, period_, stop_);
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

MatchingTypes PolicySetup::types() {
    Problem allowed = problem();
    for (int e = 0; e < allowed.edges(); ++e)
        if (!network().edges[e].allowed) allowed.columns[e].clear();
    if (!allowed.produces()) {
        MatchingTypes types;
        const auto comes = [&](const Entry& arc) { return allowed.fed(arc.index) || allowed.initial[arc.index] > 0; };
        for (int e = 0; e < allowed.edges(); ++e)
            if (!allowed.columns[e].empty() && std::ranges::all_of(allowed.columns[e], comes))
                types.push_back(makeType(allowed, {{e, 1}}));
        return types;
    }
    std::optional<MatchingTypes> types;
    if (allowed.edges() <= mostEdgesForBasis && allowed.exact) types = findHilbertTypes(allowed, smallBasis, stop_);
    if (!types) {
        Reduction reduction = findReduction(allowed, stop_);
        if (!reduction.complete)
            refuse("an irrational ratio leaves no generalised matching with counts under 10⁶. Try virtual-queue or "
                   "projection");
        types = std::move(reduction.types);
    }
    dropStranded(allowed, *types, stop_);
    return std::move(*types);
}

std::vector<double> PolicySetup::catalysts() {
    std::vector<double> kept(problem().classes());
    if (!hasLoop(network())) return kept;
    for (const MatchingType& type : findReduction(problem(), stop_).types)
        for (const Entry& need : type.stock)
            if (problem().fed(need.index) && std::ranges::find(type.net, need.index, &Entry::index) == type.net.end())
                kept[need.index] = std::max(kept[need.index], network().inUnits(need.value));
    return kept;
}

} // namespace hm

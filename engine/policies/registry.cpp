#include "engine/policies/registry.h"

namespace hm {

const std::vector<PolicyInfo>& policies() {
    static const std::vector<PolicyInfo> all = [] {
        std::vector<PolicyInfo> list{
            maxweightPolicy(),  reassignPolicy(),   randomisedPolicy(),    virtualQueuePolicy(),   projectionPolicy(),
            plannerPolicy(),    optimalPolicy(),    longestPolicy(),       fcfmPolicy(),           priorityPolicy(),
            randomEdgePolicy(), randomItemPolicy(), epsilonFilterPolicy(), constantRegretPolicy(), pricesPolicy(),
            matchRunPolicy(),   customPolicy()};
        // By the theorems of Mairesse and Moyal, and of Moyal, Bušić and Mairesse.
        for (const char* name : {"longest", "fcfm"}) findByName(list, name)->stableOnPlainGraphs = true;
        for (const char* name : {"virtual-queue", "planner", "optimal", "longest", "fcfm", "priority", "random-edge",
                                 "random-item", "match-run", "custom"})
            findByName(list, name)->followsProcesses = true;
        for (PolicyInfo& info : list)
            info.options.push_back(
                {"usable",
                 "false",
                 "Keep to the usable hyperedges. The stable policies do so by themselves where it matters.",
                 {"false", "true"}});
        return list;
    }();
    return all;
}

const PolicyInfo& policyNamed(std::string_view name) {
    if (const PolicyInfo* info = findByName(policies(), name)) return *info;
    const Strings names = namesOf(policies());
    throw InputError(format("no policy is called {}.{} The policies are {}", inQuotes(name), suggestion(name, names),
                            listed(names, 20)));
}

std::string PolicyInfo::obstacleIn(const Problem& problem, const Options& given) const {
    if (problem.actsAtOnce()) return {};
    const bool seeksReward = given.contains("filter") || (given.contains("beta") && name == "virtual-queue");
    if (followsProcesses && !seeksReward) return {};
    Problem probe{.resources = problem.resources};
    std::string reason;
    for (auto entry = problem.processes.begin(); probe.actsAtOnce(); ++entry) {
        const auto& [e, process] = *(probe.processes = {*entry}).begin();
        reason =
            format("{} {}", problem.edgeNames[e],
                   !process.holds.empty() ? "holds " + problem.classNames[process.holds[0].index]
                                          : (process.lasts() ? "takes time to make its products" : "has outcomes"));
    }
    if (followsProcesses)
        return format("its option {} is for matchings that are instant and certain, but {}",
                      given.contains("filter") ? "filter" : "beta", reason);
    return format("it needs matchings that are instant and certain, but {}. Choose planner or virtual-queue", reason);
}

std::string labelOf(const PolicyInfo& info) {
    return format("{}: {}", info.name, info.title);
}

Strings usualPolicies(const Problem& problem) {
    constexpr int mostEdgesForProjection = 100;
    Strings usual{"maxweight", "virtual-queue", "projection", "planner", "longest"};
    if (problem.edges() > mostEdgesForProjection) std::erase(usual, "projection");
    std::erase_if(usual, [&](const std::string& name) { return !policyNamed(name).obstacleIn(problem).empty(); });
    return usual;
}

std::vector<PolicyGroup> policyGroups(const Strings& recommended) {
    std::vector<PolicyGroup> groups{
        {"The paper's: proved stable", {"maxweight", "maxweight-reassign", "randomised"}},
        {"For short queues", {"planner", "projection", "virtual-queue"}},
        {"For least cost or most value", {"prices", "optimal"}},
        {"Your own: can be unstable", {"custom"}},
        {"For rewards: can be unstable", {"match-run", "epsilon-filter", "constant-regret"}},
        {"Greedy: can be unstable", {"longest", "fcfm", "priority", "random-edge", "random-item"}}};
    for (PolicyGroup& group : groups)
        for (const std::string& name : recommended) std::erase(group.policies, name);
    groups.insert(groups.begin(), {"Recommended", recommended});
    std::erase_if(groups, [](const PolicyGroup& group) { return group.policies.empty(); });
    return groups;
}

std::string defaultPolicy(const Problem& problem) {
    if (!problem.formulas.empty()) return "custom";
    // With no arrivals, the best way to keep the queues short is to do nothing.
    if (!problem.actsAtOnce()) return isZero(problem.rates) && !problem.scheduled() ? "longest" : "planner";
    return problem.priced() || problem.leaky() || !isZero(problem.rewards) ? "prices" : "maxweight";
}

std::string summaryOf(const PolicyInfo& info) {
    return format("{} It {}{}.", info.description, info.guarantee == Guarantee::None ? "" : "is ",
                  guaranteeText(info.guarantee));
}

std::string guaranteeText(Guarantee guarantee) {
    static const Strings texts{"stable wherever possible",
                               "stable wherever possible, by an argument that is not a published theorem",
                               "can be unstable on a stabilisable model"};
    return texts[static_cast<int>(guarantee)];
}

} // namespace hm

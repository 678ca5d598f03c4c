#include "engine/policies/registry.h"

namespace hm {

const std::vector<PolicyInfo>& policies() {
    static const std::vector<PolicyInfo> all = [] {
        std::vector<PolicyInfo> list{
            maxweightPolicy(),  reassignPolicy(),   randomisedPolicy(),    virtualQueuePolicy(),  projectionPolicy(),
            plannerPolicy(),    optimalPolicy(),    longestPolicy(),       fcfmPolicy(),          priorityPolicy(),
            randomEdgePolicy(), randomItemPolicy(), epsilonFilterPolicy(), constantRegretPolicy()};
        for (PolicyInfo& info : list)
            info.options.push_back(
                {"usable", "false", "Keep to the usable hyperedges, as a balanced model needs.", {"false", "true"}});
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

std::string labelOf(const PolicyInfo& info) {
    return format("{}: {}", info.name, info.title);
}

Strings usualPolicies(const Problem& problem) {
    constexpr int mostEdgesForProjection = 100;
    Strings usual{"maxweight", "virtual-queue", "projection", "planner", "longest"};
    if (problem.edges() > mostEdgesForProjection) std::erase(usual, "projection");
    return usual;
}

std::string groupTitle(Guarantee guarantee) {
    static const Strings titles{"Proved stable wherever possible", "Argued to be stable", "Can be unstable"};
    return titles[static_cast<int>(guarantee)];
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

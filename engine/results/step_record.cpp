#include "engine/results/step_record.h"

namespace hm {

namespace {

std::string times(double amount, const std::string& name) {
    return amount == 1 ? name : format("{} × {}", rounded(amount), name);
}

} // namespace

std::string describeStep(const Problem& problem, const StepRecord& record) {
    Strings arrived;
    for (const auto& [v, amount] : record.arrived) arrived.push_back(times(amount, problem.classNames[v]));
    std::map<int, double> made;
    for (const auto& [e, count] : record.matchings) made[e] += count;
    Strings matched;
    for (const auto& [e, count] : made) matched.push_back(times(count, problem.edgeNames[e]));
    Strings reasons;
    for (const std::string& reason : record.reasons)
        if (reasons.size() < 3 && std::ranges::find(reasons, reason) == reasons.end()) reasons.push_back(reason);
    if (reasons.empty() && matched.empty()) reasons.emplace_back("no hyperedge has all that it needs");
    std::map<int, double> gone;
    for (const auto& [v, amount] : record.lost) gone[v] += amount;
    Strings lost;
    for (const auto& [v, amount] : gone) lost.push_back(times(amount, problem.classNames[v]));
    return format("{} arrived. Matched {}{}{}.{}", arrived.empty() ? "Nothing" : listed(arrived, 4),
                  matched.empty() ? "nothing" : listed(matched, 4), reasons.empty() ? "" : ": ", join(reasons, "; "),
                  lost.empty() ? "" : format(" Lost: {}.", listed(lost, 4)));
}

} // namespace hm

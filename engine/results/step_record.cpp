#include "engine/results/step_record.h"

namespace hm {

namespace {

std::string times(double amount, const std::string& name) {
    return amount == 1 ? name : format("{} × {}", rounded(amount), name);
}

/// "Ended cut and test (rework). ", for the matchings that took time or for those that did not. It is empty if there is
/// nothing to tell.
std::string endingsText(const Problem& problem, const StepRecord& record, bool lasted) {
    std::map<std::pair<int, int>, double> counts;
    for (const auto& [e, ending, count] : record.ended) counts[{e, ending}] += count;
    Strings ended;
    for (const auto& [which, count] : counts) {
        const Process& process = problem.processes.at(which.first);
        const std::string& outcome = process.endings[which.second].name;
        if (process.lasts() != lasted || (!lasted && outcome.empty())) continue;
        ended.push_back(times(count, problem.edgeNames[which.first]) +
                        (outcome.empty() ? "" : format(" ({})", outcome)));
    }
    return ended.empty() ? "" : format("{} {}.", lasted ? "Ended" : "Outcome:", listed(ended, 4));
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
    const std::string ended = endingsText(problem, record, true);
    Strings sentences{ended,
                      arrived.empty() ? (ended.empty() && !problem.timed() ? "Nothing arrived." : "")
                                      : listed(arrived, 4) + " arrived.",
                      format("{} {}{}{}.", problem.timed() ? "Started" : "Matched",
                             matched.empty() ? "nothing" : listed(matched, 4), reasons.empty() ? "" : ": ",
                             join(reasons, "; ")),
                      endingsText(problem, record, false), lost.empty() ? "" : format("Lost: {}.", listed(lost, 4))};
    std::erase(sentences, "");
    return join(sentences, " ");
}

} // namespace hm

#include "engine/analysis/judgement.h"

#include "engine/analysis/explanation.h"
#include "engine/analysis/workload.h"
#include "engine/model/timeline.h"

namespace hm {
namespace {

using Level = Judgement::Level;

Strings namesAt(const Strings& names, const std::vector<int>& indices) {
    Strings chosen;
    for (const int index : indices) chosen.push_back(names[index]);
    return chosen;
}

Judgement withoutLosses(const Problem& problem, const Analysis& analysis) {
    const std::string name = capitalised(nameOf(analysis.verdict.stability));
    constexpr std::array levels{Level::Good, Level::Balanced, Level::Doubtful, Level::Bad};
    const std::string explanation = explain(problem, analysis.verdict);
    if (!analysis.shortage.empty()) return {Level::Doubtful, name + ", with more stock", explanation};
    return {levels[static_cast<int>(analysis.verdict.stability)], name, explanation};
}

Judgement fromTrial(const Problem& problem, const Trial& trial) {
    const std::string caution =
        format("That is evidence, not proof{}.", problem.leaky() ? ": it depends on how long items wait" : "");
    if (trial.result == Trial::Result::Grows)
        return {Level::Doubtful, "Grew under the policies tried",
                format("{} grew in trial runs of {}. That shows only that these policies failed: another may keep the "
                       "queues bounded.",
                       listed(namesAt(problem.classNames, trial.growing), 4, trial.sameClassesGrew ? "and" : "or"),
                       listed(trial.tried, 8))};
    if (trial.result == Trial::Result::Unclear)
        return {Level::Doubtful, "Undecided, even by a trial",
                format("{}In trial runs {} neither settled nor clearly grew, so try a longer run.",
                       problem.leaky() ? "Whether the queues stay bounded depends on how long items wait. " : "",
                       problem.leaky() ? "they" : "the queues")};
    const std::string setAside =
        trial.setAside.empty() ? "" : " that never used " + listed(namesAt(problem.edgeNames, trial.setAside), 3, "or");
    return {Level::Good, "Settles, in a trial run",
            format("The total queue settles near {} in a trial run of {}{}. {}",
                   readable(roundToDigits(Rational(trial.meanTotalQueue), 2), Notation::Decimals), trial.policy,
                   setAside, caution)};
}

Judgement unproved(const Problem& problem, const Analysis& analysis) {
    Judgement judgement = analysis.trial ? fromTrial(problem, *analysis.trial) : Judgement{Level::Unknown, "Undecided"};
    judgement.explanation =
        trimmed(format("Counting time, the model is {}. That is no proof, since {}. {}",
                       nameOf(analysis.verdict.stability), analysis.verdict.doubt, judgement.explanation));
    return judgement;
}

Judgement withLosses(const Problem& problem, const Losses& losses, const std::optional<Trial>& trial) {
    if (losses.answer == WithLosses::Grows)
        return {Level::Bad, "Grows, even with losses", explain(problem, losses.verdict)};
    if (losses.answer == WithLosses::Bounded)
        return {Level::Good, "Bounded, with losses",
                allArrivalsLeak(withRatesWhileOpen(problem).value_or(problem))
                    ? "Every class that arrives can lose items, so the queues can be kept bounded."
                    : "With its losses, a good policy keeps the queues bounded."};
    if (trial) return fromTrial(problem, *trial);
    return {Level::Unknown, "Undecided", "Whether the queues stay bounded depends on how long items wait."};
}

/// The second question about a model with losses. It is empty if the first answer has said it all.
std::string whetherAllCouldBeMatched(const Problem& problem, const Verdict& verdict, const Losses& losses) {
    if (const Rational least = losses.leastRate.value_or(0); least > 0)
        return format(" Not everything can be matched: every policy loses at least {} {}.", problem.text(least),
                      perUnit(problem.unit));
    if (losses.answer == WithLosses::Grows || !verdict.proved()) return {};
    return verdict.stability == Stability::Critical
               ? " If no item were lost, the hyperedges could only just keep up."
               : " If no item were lost, everything that arrives could be matched.";
}

std::string certificateText(const Problem& model, const Verdict& found, std::string_view nothing) {
    const auto [problem, verdict] = witnessed(model, found);
    SparseVector terms = toSparse(verdict.certificate);
    std::ranges::stable_partition(terms, [](const Entry& term) { return term.value > 0; });
    const std::string start =
        format("Add up the queues as {}.{} {} lowers that sum{}, and arrivals ", linearText(terms, problem.classNames),
               limitsToBlame(found).empty()
                   ? ""
                   : " Here time is counted as a class too: it arrives steadily, and matchings use it up.",
               nothing, found.planned ? " on average" : "");
    if (!verdict.solvable())
        return start + format("raise it by {} {}.", readable(verdict.growthRate), perUnit(problem.unit));
    if (found.planned && verdict.stability == Stability::Critical)
        return start + "do not either. Chance makes it wander, with nothing to pull it back.";
    return start + (verdict.stability == Stability::Critical ? "make it wander, with nothing to pull it back."
                                                             : "leave it exactly as it is, so it never comes down.");
}

std::string reasonWithLosses(const Problem& problem, const Losses& losses) {
    if (losses.answer == WithLosses::Undecided)
        return "No theorem decides this model, since items that are needed together may be lost before they meet.";
    if (allArrivalsLeak(problem)) return "A patience or a capacity limits the queue of every class that arrives.";
    return "The classes that lose nothing can be taken away by hyperedges that need at most one item that can be lost. "
           "A policy that acts at every batch matches that item as it arrives.";
}

Judgement longRunJudgement(const Problem& problem, const Analysis& analysis) {
    if (isZero(problem.rates) && problem.scheduled())
        return {Level::Unknown, "Arrivals end", "Every source stops for good, so no queue can grow for ever."};
    if (isZero(problem.rates) && problem.timed() && !isZero(problem.initial))
        return {Level::Unknown, "No arrivals",
                "Nothing arrives, so no queue need grow. A run works on the initial amounts alone."};
    if (isZero(problem.rates)) return {Level::Unknown, "No arrivals", explain(problem, analysis.verdict)};
    if (!analysis.losses)
        return analysis.verdict.proved() ? withoutLosses(problem, analysis) : unproved(problem, analysis);
    Judgement judgement = withLosses(problem, *analysis.losses, analysis.trial);
    judgement.explanation += whetherAllCouldBeMatched(problem, analysis.verdict, *analysis.losses);
    return judgement;
}

} // namespace

Judgement judgementOf(const Problem& problem, const Analysis& analysis) {
    Judgement judgement = longRunJudgement(problem, analysis);
    if (!analysis.enoughUnits.empty())
        judgement.explanation +=
            format(" With {}, there would be time to spare.", moreUnitsText(problem, analysis.enoughUnits));
    if (analysis.rushes) judgement.explanation += " " + scheduleText(problem, analysis);
    return judgement;
}

std::string scheduleText(const Problem& problem, const Analysis& analysis) {
    return analysis.rushes ? "That is at the long-run rates. " + rushText(problem, *analysis.rushes) : "";
}

std::string proofText(const Problem& problem, const Analysis& analysis) {
    const Verdict& verdict = analysis.verdict;
    const auto& losses = analysis.losses;
    if (losses && losses->answer == WithLosses::Grows)
        return certificateText(problem, losses->verdict, "No matching or loss");
    if (losses && verdict.stabilisable()) return reasonWithLosses(problem, *losses);
    if (losses)
        return format("{} Now suppose that nothing were lost. {}", reasonWithLosses(problem, *losses),
                      certificateText(problem, verdict, "No matching"));
    if (!verdict.stabilisable()) return certificateText(problem, verdict, "No matching");
    if (!verdict.proved())
        return "At the rates λ, the hyperedges use exactly what arrives, and all that they need has time to spare. No "
               "model can keep up without that, but this one may need more.";
    if (verdict.planned && !verdict.planned->planning.limits.empty())
        return "At the rates λ, the hyperedges use exactly what arrives, and their matchings fit into the time that "
               "there is, with some to spare. A policy can use that to clear a surplus of any one class, and so steer "
               "every queue back down.";
    return "At the rates λ, the hyperedges use exactly what arrives. By matching a little differently, they can also "
           "clear a surplus of any "
           "one class, so a policy can steer every queue back down.";
}

std::string verdictWord(Stability stability, std::optional<WithLosses> withLosses) {
    return withLosses ? nameOf(*withLosses) : nameOf(stability);
}

} // namespace hm

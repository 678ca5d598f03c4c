#include "engine/analysis/objective.h"
#include "engine/exact/proposal.h"
#include "engine/policies/candidates.h"
#include "engine/policies/policy.h"
#include "engine/policies/policy_setup.h"
#include "engine/policies/registry.h"
#include "engine/policies/step_limits.h"

namespace hm {
namespace {

/// Makes the set of matchings of greatest total reward that the queues allow. That is an integer program.
class MatchRun final : public Copyable<MatchRun> {
public:
    explicit MatchRun(PolicySetup& setup)
        : budget_(static_cast<long long>(setup.options().number("budget").value_or(0))), stop_(setup.stop()) {
        const Problem& problem = setup.problem();
        for (int e = 0; e < problem.edges(); ++e)
            gains_.push_back(isZero(problem.rewards) ? sum(problem.columns[e]) : problem.rewards[e]);
        if (!problem.actsAtOnce()) preferStarts(setup.network());
        within("match-run cannot run", [&] { refuseEndlessEarnings(setup.network().allowedProblem(), setup.stop()); });
    }

    void act(Buffer& buffer, std::span<const Amount> arrived) override {
        makeBestSet(buffer, arrived);
        for (const int e : buffer.network().endlessEdges)
            if (isLateSupply(buffer.network(), e) && buffer.possible(e))
                if (const double times = timesWanted(buffer, e); times > 0) buffer.match(e, times);
    }
    void itemsLeft(const Buffer&, const Departure&) override {}
    [[nodiscard]] bool looksOnlyAtQueues() const override { return true; }
    [[nodiscard]] std::string caveat() const override {
        if (reviewsOverBudget_ == 0) return {};
        return format(
            "At {} the search for the best set of matchings passed its budget, so the best that had been found was "
            "made. A shorter review period, or a greater option budget, may help.",
            counted(reviewsOverBudget_, "review", "reviews"));
    }

private:
    /// What it makes cannot be counted on at this review, so it is no part of any set.
    static bool isLateSupply(const Network& network, int e) {
        return network.edges[e].supply && !isCertain(network, e);
    }
    static bool isCertain(const Network& network, int e) {
        const Network::Work* work = network.workOf(e);
        return !work || (!work->lasts && work->endings.size() == 1);
    }

    /// A first stage earns nothing itself, and the review does not see the later ones. So what it takes counts too: in
    /// full if there are no rewards, and else only to break ties.
    void preferStarts(const Network& network) {
        const Problem& problem = network.problem;
        const Rational share =
            isZero(problem.rewards) ? Rational(1) : Rational(largestMagnitude(toSparse(problem.rewards)) / 10000);
        for (const auto& [e, process] : problem.processes)
            if (!isCertain(network, e) && !network.edges[e].endless)
                gains_[e] = problem.rewards[e] + share * sum(process.takes);
    }

    void makeBestSet(Buffer& buffer, std::span<const Amount> arrived) {
        const Network& network = buffer.network();
        // No set gained anything after the last review, so one that does now uses something that has come since.
        for (const Amount& arrival : arrived) candidates_.addUsesOf(buffer, arrival.item);
        if (network.produces || !network.actsAtOnce) {
            for (int e = 0; e < count(network.edges); ++e)
                if (network.edges[e].allowed && !isLateSupply(network, e)) candidates_.add({&e, 1});
        } else {
            candidates_.keep([&](int e) { return gains_[e] > 0 && buffer.possible(e); });
        }
        candidates_.tidy();
        const std::vector<int> edges(candidates_.all().begin(), candidates_.all().end());
        candidates_.clear();
        if (std::ranges::none_of(edges, [&](int e) { return buffer.possible(e); })) return;
        if (edges.size() == 1 && !network.produces && network.actsAtOnce)
            make(buffer, edges, {buffer.timesPossible(edges[0])});
        else if (!edges.empty())
            make(buffer, edges, bestCounts(buffer, edges));
    }

    std::vector<double> bestCounts(const Buffer& buffer, const std::vector<int>& edges) {
        const Network& network = buffer.network();
        LinearProgram program;
        std::map<int, int> rowOf;
        for (const int e : edges) {
            SparseVector column;
            std::vector<Amount> uses = isCertain(network, e) ? network.edges[e].arcs : std::vector<Amount>();
            for (const Network::Input& input : network.edges[e].inputs)
                if (!isCertain(network, e)) uses.push_back({input.item, input.weight});
            for (const auto& [v, weight] : uses) {
                if (weight == 0) continue;
                const double level = std::max(0.0, buffer.levels()[v]) + network.items[v].tolerance;
                if (!rowOf.contains(v)) rowOf.emplace(v, program.addRow(Relation::AtMost, level));
                column.push_back({rowOf.at(v), weight});
            }
            const auto isMissing = [&](const Network::Input& input) {
                return input.weight == 0 && buffer.levels()[input.item] < input.need;
            };
            program.addVariable(std::move(column), gains_[e],
                                std::ranges::any_of(network.edges[e].inputs, isMissing) ? std::optional(Rational(0))
                                                                                        : std::nullopt);
        }
        const auto [found, finished] = bestIntegers(std::move(program), budget_, stop_);
        reviewsOverBudget_ += finished ? 0 : 1;
        std::vector<double> counts;
        for (int k = 0; k < count(edges); ++k) // with nothing found, each that gains is made as often as it can be
            counts.push_back(found ? toDouble((*found)[k])
                                   : (gains_[edges[k]] > 0 && !network.edges[edges[k]].endless ? countCap : 0));
        return counts;
    }

    /// One hyperedge may need what another makes, so it goes round them until none can go on.
    static void make(Buffer& buffer, const std::vector<int>& edges, std::vector<double> counts) {
        constexpr int mostPasses = 1000;
        bool moved = true;
        for (int pass = 0; pass < mostPasses && std::exchange(moved, false); ++pass)
            for (int k = 0; k < count(edges); ++k) {
                if (counts[k] <= 0 || !buffer.possible(edges[k])) continue;
                const double times = std::min(counts[k], buffer.timesPossible(edges[k]));
                buffer.explain([] { return std::string("it is in the best set of matchings that the queues allow"); });
                buffer.match(edges[k], times);
                counts[k] -= times;
                moved = true;
            }
    }

    Vector gains_;
    long long budget_;
    Stop stop_;
    std::int64_t reviewsOverBudget_ = 0;
    Candidates candidates_;
};

} // namespace

PolicyInfo matchRunPolicy() {
    return {"match-run",
            "Best set at each review",
            "At each review, makes the set of matchings of greatest total reward, as kidney exchanges do. With no "
            "rewards, it takes away the most items.",
            Guarantee::None,
            {{"budget", "20000", "The most steps of the search at one review.", {}, {1e12}}},
            makePolicy<MatchRun>};
}

} // namespace hm

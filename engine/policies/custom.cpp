#include "engine/policies/custom.h"

#include "engine/policies/candidates.h"
#include "engine/policies/formula_program.h"
#include "engine/policies/registry.h"
#include "engine/policies/step_limits.h"

namespace hm {
namespace {

/// So many choices of a step are made one matching at a time, whatever the size of the batch.
constexpr int choicesMadeSingly = 4096;

/// The formulas of a model, compiled once for all its runs.
struct Rulebook {
    struct Entry {
        /// In the program; −1 if there is no such formula.
        int number = -1;
        /// In `itemsNamed`.
        int firstItem = 0;
        int endItem = 0;
    };
    struct Edge {
        Entry when;
        Entry score;
        bool fires = false;
        /// As in the network, but at hand.
        bool endless = false;
        /// Whether its matchings can change any formula's answer, or make another matching possible.
        bool stirs = false;
    };

    Rulebook(std::map<int, EdgeFormulas> given, const Network& network)
        : formulas(std::move(given)), edges(network.edges.size()), clock(count(network.items) + count(edges)),
          watchers(clock + 1) {
        for (const auto& [e, own] : formulas) {
            if (own.when) edges[e].when = enter(*own.when, network);
            if (own.score) edges[e].score = enter(*own.score, network);
            for (int k = edges[e].when.firstItem; k < edges[e].when.endItem; ++k) watchers[itemsNamed[k]].push_back(e);
        }
        std::vector<bool> named(watchers.size());
        for (const int v : itemsNamed) named[v] = true;
        readsClock = named[clock];
        for (int e = 0; e < count(edges); ++e) {
            const Network::Edge& edge = network.edges[e];
            moves.push_back(movesOf(network, e));
            edges[e].endless = edge.endless;
            edges[e].fires = edge.allowed && (!edge.supply || edges[e].when.number >= 0);
            edges[e].stirs = (!edge.products.empty() && !network.lasts(e)) ||
                             std::ranges::any_of(moves[e], [&](Amount arc) { return named[arc.item]; });
            if (edge.allowed && !edges[e].fires) idleSupplies.push_back(network.problem.edgeNames[e]);
            if (edges[e].score.number < 0) edges[e].score = enter(scoreOfLongest(network.problem.columns[e]), network);
        }
    }

    std::map<int, EdgeFormulas> formulas;
    FormulaProgram program;
    std::vector<Edge> edges;
    /// An item is a class, then a hyperedge's matchings in progress, and last of all this one.
    int clock;
    bool readsClock = false;
    std::vector<int> itemsNamed;
    /// By hyperedge, how far a start lowers each item.
    std::vector<std::vector<Amount>> moves;
    /// By item, the hyperedges whose `when` names it.
    std::vector<std::vector<int>> watchers;
    Strings idleSupplies;

private:
    static std::vector<Amount> movesOf(const Network& network, int e) {
        if (!network.lasts(e)) return network.edges[e].arcs;
        std::vector<Amount> lowered{{count(network.items) + e, -1}};
        for (const Network::Input& input : network.edges[e].inputs) lowered.push_back({input.item, input.weight});
        return lowered;
    }

    static Formula scoreOfLongest(const SparseVector& column) {
        Formula score;
        for (const auto& [v, weight] : column) {
            score.whole.weights.emplace(v, weight);
            score.items.push_back(v);
        }
        return score;
    }

    Entry enter(const Formula& formula, const Network& network) {
        const int first = count(itemsNamed);
        itemsNamed.insert(itemsNamed.end(), formula.items.begin(), formula.items.end());
        if (formula.readsClock) itemsNamed.push_back(clock);
        return {program.add(formula.whole, network), first, count(itemsNamed)};
    }
};

/// After a step, each hyperedge is short of something, or is held back by its `when`. So the next step looks only at
/// those that a rise may have made possible, and at those held back by a queue that has changed.
class Custom final : public Copyable<Custom> {
public:
    Custom(std::map<int, EdgeFormulas> formulas, const Network& network)
        : book_(std::make_shared<const Rulebook>(std::move(formulas), network)), answers_(network.edges.size()),
          changedAt_(book_->watchers.size()), held_(network.edges.size()), heldBy_(changedAt_.size()) {}
    explicit Custom(PolicySetup& setup) : Custom(setup.problem().formulas, setup.network()) {}

    void act(Buffer& buffer, std::span<const Amount> arrived) override {
        if (lookAtAll_) [[unlikely]]
            lookAtAll();
        for (const auto& [v, amount] : arrived) noteRise(buffer, v, amount);
        for (const StepRecord::Ending& ended : buffer.ended()) noteChange(count(buffer.levels()) + ended.edge);
        if (!candidates_.empty()) matchWhileAllowed(buffer);
        if (buffer.record() && buffer.record()->wantsReasons) [[unlikely]]
            explainHeld(buffer, arrived);
    }
    void itemsLeft(const Buffer&, const Departure& gone) override { noteChange(gone.item); }
    [[nodiscard]] bool asksForAges() const override { return book_->readsClock; }
    void actKnowing(const Ages& ages, Buffer& buffer, std::span<const Amount> arrived) override {
        time_ = ages.now();
        if (book_->readsClock) noteChange(book_->clock);
        act(buffer, arrived);
    }
    [[nodiscard]] bool looksOnlyAtQueues() const override { return !book_->readsClock; }
    bool resume(Buffer&) override { return lookAtAll_ = true; }
    bool followRates(const Problem& problem, const Stop&) override { return problem.formulas == book_->formulas; }
    [[nodiscard]] std::string caveat() const override {
        if (book_->idleSupplies.empty()) return {};
        return format("Under custom, a hyperedge that consumes nothing is matched only if it has a \"when\". So these "
                      "never are: {}.",
                      listed(book_->idleSupplies));
    }

private:
    struct Answer {
        double value = 0;
        /// By `clock_`.
        std::int64_t givenAt = -1;
    };
    struct Answers {
        Answer when;
        Answer score;
    };

    [[gnu::noinline]] void lookAtAll() {
        lookAtAll_ = false;
        std::ranges::fill(changedAt_, ++clock_);
        for (int e = 0; e < count(book_->edges); ++e)
            if (book_->edges[e].fires) candidates_.add({&e, 1});
    }

    void setHeld(int e, bool held) {
        if (std::exchange(held_[e], static_cast<char>(held)) == static_cast<char>(held)) return;
        const Rulebook::Entry& when = book_->edges[e].when;
        for (int k = when.firstItem; k < when.endItem; ++k) heldBy_[book_->itemsNamed[k]] += held ? 1 : -1;
    }

    void noteChange(int v) {
        changedAt_[v] = ++clock_;
        if (heldBy_[v] > 0) candidates_.addWhere(book_->watchers[v], [&](int e) { return held_[e] != 0; });
    }

    void noteRise(const Buffer& buffer, int v, double amount) {
        noteChange(v);
        if (buffer.levels()[v] - amount < buffer.network().scans[v].plenty) candidates_.addUsesOf(buffer, v);
    }

    [[nodiscard]] FormulaProgram::State stateOf(const Buffer& buffer) const {
        return {buffer.levels().data(), buffer.running().data(), time_};
    }

    /// It is worked out again only if a queue in it has changed.
    double answer(Buffer& buffer, int e, const Rulebook::Entry& formula, Answer& last) {
        bool stale = last.givenAt < 0;
        for (int k = formula.firstItem; k < formula.endItem && !stale; ++k)
            stale = changedAt_[book_->itemsNamed[k]] > last.givenAt;
        if (!stale) return last.value;
        const char* fault = nullptr;
        last = {book_->program.value(formula.number, stateOf(buffer), fault), clock_};
        if (fault) [[unlikely]]
            stopAtFault(buffer, e, &formula == &book_->edges[e].when, fault);
        return last.value;
    }

    [[gnu::flatten, gnu::noinline]] void matchWhileAllowed(Buffer& buffer) {
        const Network& network = buffer.network();
        int lastThatEnds = 0;
        for (int choice = 0; choice < mostChoices; ++choice) {
            if (candidates_.all().size() > 4) candidates_.tidy();
            int best = -1;
            double highest = 0;
            bool contested = false;
            candidates_.keep([&](int e) {
                const Rulebook::Edge& edge = book_->edges[e];
                const bool possible = buffer.possible(e);
                const bool held =
                    possible && edge.when.number >= 0 && answer(buffer, e, edge.when, answers_[e].when) == 0;
                setHeld(e, held);
                if (!possible || held) return false;
                const double score = answer(buffer, e, edge.score, answers_[e].score);
                contested = contested || (best >= 0 && best != e);
                if (best < 0 || score > highest || (score == highest && e < best))
                    std::tie(best, highest) = std::pair(e, score);
                return true;
            });
            if (best < 0 || stopped_) return;
            const bool endless = book_->edges[best].endless;
            const double possible = buffer.timesPossible(best);
            const double times = possible > 1 ? timesToMake(buffer, best, possible, contested, choice) : 1;
            if (!endless) lastThatEnds = choice;
            if (endless && (choice - lastThatEnds > mostChoices / 2 || nearsTheCap(network.edges[best], times)))
                [[unlikely]] {
                stopEndless(buffer, best);
                return;
            }
            buffer.explain([&] {
                return contested ? format("of the matchings that are allowed, it has the greatest score, {}",
                                          rounded(highest))
                                 : std::string("the only matching that is possible and allowed");
            });
            buffer.match(best, times);
            followMatching(buffer, best, times);
        }
    }

    void followMatching(const Buffer& buffer, int e, double times) {
        if (buffer.network().workOf(e)) [[unlikely]] {
            for (const Amount& moved : book_->moves[e]) noteChange(moved.item);
            buffer.forEachMade(e, times, [&](int v, double amount) { noteRise(buffer, v, amount); });
            return;
        }
        buffer.network().forEachArc(e, [&](int v, double weight, double) {
            if (weight > 0) noteChange(v);
            if (weight < 0) noteRise(buffer, v, -weight * times);
        });
    }

    static bool nearsTheCap(const Network::Edge& edge, double times) {
        return times > countCap / 1024 || std::ranges::any_of(edge.arcs, [&](Amount arc) {
                   return std::abs(arc.amount) * times > countCap / 1024;
               });
    }

    [[nodiscard, gnu::noinline]] double timesToMake(const Buffer& buffer, int e, double possible, bool contested,
                                                    int choice) const {
        if (!contested && !book_->edges[e].stirs && !book_->edges[e].endless) return possible;
        if (book_->formulas.empty()) return strideOf(possible);
        if (choice < choicesMadeSingly) return 1;
        // A huge batch goes in runs, each short enough that no `when` can change its answer on the way.
        const double most = strideOf(std::min(possible, countCap));
        double times = 1;
        while (times < most && keepsEveryWhen(buffer, e, std::min(2 * times, most))) times = std::min(2 * times, most);
        return times;
    }

    [[nodiscard]] bool keepsEveryWhen(const Buffer& buffer, int e, double times) const {
        const FormulaProgram::Path path{stateOf(buffer), book_->moves[e], times - 1};
        const auto rangeOf = [&](int edge) { return book_->program.range(book_->edges[edge].when.number, path); };
        if (book_->edges[e].when.number >= 0 && !alwaysHolds(rangeOf(e))) return false;
        for (const Amount& arc : path.arcs)
            for (const int other : book_->watchers[arc.item])
                if (held_[other] != 0 && !neverHolds(rangeOf(other))) return false;
        return true;
    }

    /// ", with driver = 2"; empty if the formula names no class.
    static std::string queuesIn(const Buffer& buffer, const Formula& formula) {
        const Network& network = buffer.network();
        Strings queues;
        for (const int v : formula.items)
            if (const int e = v - count(network.items); e >= 0)
                queues.push_back(
                    format("running({}) = {}", network.problem.edgeNames[e], rounded(buffer.running()[e])));
            else
                queues.push_back(
                    format("{} = {}", network.problem.classNames[v], rounded(network.inModel(buffer.levels()[v]))));
        return queues.empty() ? "" : ", with " + listed(queues, 4);
    }

    /// Those that take what has just arrived come first.
    [[gnu::cold, gnu::noinline]] void explainHeld(Buffer& buffer, std::span<const Amount> arrived) const {
        std::vector<int> edges;
        for (const Amount& arrival : arrived)
            std::ranges::copy(buffer.network().items[arrival.item].uses, std::back_inserter(edges));
        for (const auto& [e, own] : book_->formulas)
            if (std::ranges::count(edges, e) == 0) edges.push_back(e);
        for (const int e : edges) {
            if (held_[e] == 0 || !buffer.possible(e)) continue;
            if (const auto& when = book_->formulas.at(e).when)
                buffer.explain([&] {
                    return format("{} is held back, since {} does not hold{}", buffer.network().problem.edgeNames[e],
                                  inQuotes(when->text), queuesIn(buffer, *when));
                });
        }
    }

    [[gnu::cold, gnu::noinline]] void stopAtFault(Buffer& buffer, int e, bool inWhen, const char* fault) {
        const EdgeFormulas& own = book_->formulas.at(e);
        const Formula formula = (inWhen ? own.when : own.score).value_or(Formula());
        stopped_ = true;
        buffer.halt(format("The run stopped at the hyperedge {}: its {}, {}, {}{}.",
                           inQuotes(buffer.network().problem.edgeNames[e]), inWhen ? "\"when\"" : "score",
                           inQuotes(formula.text), fault, queuesIn(buffer, formula)));
    }

    [[gnu::cold, gnu::noinline]] void stopEndless(Buffer& buffer, int e) {
        stopped_ = true;
        buffer.halt(format("The run stopped at the hyperedge {}: it would be matched for ever, with no new arrivals. "
                           "Give it a \"when\" that its own matchings make false.{}",
                           inQuotes(buffer.network().problem.edgeNames[e]),
                           buffer.network().lasts(e)
                               ? " What it makes comes only later, so count that with coming( ) or running( )."
                               : ""));
    }

    std::shared_ptr<const Rulebook> book_;
    std::vector<Answers> answers_;
    /// It ticks at each change of a queue.
    std::int64_t clock_ = 0;
    double time_ = 0;
    std::vector<std::int64_t> changedAt_;
    /// By hyperedge, whether it was possible but held back when it was last looked at.
    std::vector<char> held_;
    /// By class, how many of those name it.
    std::vector<int> heldBy_;
    Candidates candidates_;
    bool lookAtAll_ = true;
    bool stopped_ = false;
};

} // namespace

std::unique_ptr<Policy> customWith(const std::map<int, EdgeFormulas>& formulas, const Network& network) {
    return std::make_unique<Custom>(formulas, network);
}

PolicyInfo customPolicy() {
    return {
        "custom",
        "Your own rules",
        "Follows the formulas that you give the hyperedges: of the possible matchings whose \"when\" holds, it makes "
        "the one with the greatest score.",
        Guarantee::None,
        {},
        makePolicy<Custom>};
}

} // namespace hm

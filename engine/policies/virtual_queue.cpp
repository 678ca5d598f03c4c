#include "engine/network/bitset_graph.h"
#include "engine/policies/registry.h"

namespace hm {
namespace {

/// Where one weight of a hyperedge is r times another, a batch of the first class can run the second so far into debt
/// that r² such batches wait for it.
bool isLopsided(const PolicySetup& setup) {
    const Problem& problem = setup.problem();
    Vector batches(problem.classes());
    for (const Stream& stream : problem.streams)
        for (const auto& [v, size] : stream.items)
            batches[v] = std::max<Rational>({batches[v], size.mean, problem.rates[v] * setup.period().value_or(0)});
    for (const SparseVector& column : problem.columns)
        for (const auto& [v, heavy] : column)
            for (const Entry& light : column)
                if (abs(heavy) >= (batches[v] >= 4 * abs(heavy) ? 3 : 8) * abs(light.value)) return true;
    return false;
}

/// Nazari and Stolyar's scheme. Matchings are committed against a virtual buffer Q that may go negative, and are
/// carried out, oldest first, once their items are there.
class VirtualQueue final : public Copyable<VirtualQueue> {
public:
    /// If `fading`, the bias grows with the step, so that the queues count for less and less.
    VirtualQueue(PolicySetup& setup, const std::vector<double>& bias, bool fading)
        : filter_(Filter::from(setup)), fading_(fading), plain_(!filter_ && !setup.network().produces),
          unbiased_(std::ranges::all_of(bias, [](double some) { return some == 0; })), stockOwed_(setup.catalysts()),
          virtual_(stockOwed_.size()), commitments_(bias.size()) {
        coveredFirst_ = setup.options().text("commit") == "covered" ||
                        (setup.options().text("commit") == "auto" && isLopsided(setup));
        for (int e = 0; e < count(bias); ++e) {
            const Network::Edge& edge = setup.network().edges[e];
            // A cycle whose steps all leave ‖Q‖ as it is would go round for ever, so its steps must gain a little.
            edges_.push_back({edge.squaredNorm / 2 * (edge.endless ? 1 + 1e-12 : 1) - (fading ? 0 : bias[e]),
                              fading ? bias[e] : 0, 0, -1});
            if (edge.allowed) toCommit_.add({&e, 1});
        }
    }

    void act(Buffer& buffer, std::span<const Amount> arrived) override {
        ++step_;
        const bool mixed = arrived.size() > 1 || !plain_ || !toCommit_.empty();
        for (const auto& [v, amount] : arrived) virtual_[v] += plain_ ? amount : amount - setAside(v, amount);
        for (const Amount& arrival : arrived) lookAt(buffer, arrival.item);
        if (!plain_) {
            toCommit_.add(buffer.network().endlessEdges);
            if (filter_) toCommit_.add(filter_->released(buffer));
        }
        if (mixed) toCommit_.tidy();
        if (!toCommit_.empty()) commit(buffer);
        if (!toCarryOut_.empty()) carryOut(buffer);
    }

    /// Commitments stand, and wait for other items. With less in Q, it may now pay to make this class.
    void itemsLeft(const Buffer& buffer, const Amount& gone) override {
        virtual_[gone.item] -= gone.amount;
        toCommit_.add(buffer.network().items[gone.item].makers);
    }
    [[nodiscard]] bool looksOnlyAtQueues() const override { return false; }

    void runOnBitsets(BitsetGraph& graph) override {
        const auto inRange = [](double level) { return std::abs(level) < OnGraph::reach - 1; };
        if (!plain_ || !unbiased_ || !toCommit_.empty() || !toCarryOut_.empty() ||
            !std::ranges::all_of(virtual_, inRange))
            return;
        OnGraph state(*this, graph);
        graph.run([&](int item, BitsetGraph::Mask waiting, bool& goOn) { return state.step(item, waiting, goOn); });
        std::copy_n(state.levels.begin(), virtual_.size(), virtual_.begin());
    }

    [[nodiscard]] std::size_t memory() const override {
        std::size_t bytes = 0;
        for (const BatchQueue& queue : commitments_) bytes += queue.memory();
        return bytes;
    }

private:
    /// The same state as sets of classes.
    struct OnGraph {
        using Mask = BitsetGraph::Mask;
        static constexpr int reach = 200;

        OnGraph(VirtualQueue& owner, const BitsetGraph& bitsets) : policy(owner), graph(bitsets) {
            for (int v = 0; v < count(policy.virtual_); ++v) {
                levels[v] = static_cast<int>(policy.virtual_[v]);
                for (int level = -reach; level <= levels[v]; ++level) atLeast[reach + level] |= BitsetGraph::only(v);
                for (Mask left = graph.neighbours(v); left != 0; left &= left - 1)
                    if (const int other = std::countr_zero(left);
                        policy.edges_[graph.edgeBetween(v, other)].pending > 0)
                        committed[v] |= BitsetGraph::only(other);
            }
        }

        int step(int item, Mask waiting, bool& goOn) {
            const Mask ready = committed[item] & waiting;
            // Before this arrival no gain was as much as 0, so any that now is 0 is the greatest.
            if (const Mask gaining = graph.neighbours(item) & atLeast[reach - levels[item]]; gaining == 0) {
                atLeast[reach + ++levels[item]] |= BitsetGraph::only(item);
                goOn = levels[item] < reach;
            } else {
                const int other = graph.firstInFile(item, gaining);
                atLeast[reach + levels[other]--] &= ~BitsetGraph::only(other);
                goOn = levels[other] > -reach;
                if (ready == 0 && (waiting & BitsetGraph::only(other)) != 0) return other;
                policy.commitments_[graph.edgeBetween(item, other)].push({++policy.commitmentsMade_, 1});
                notePending(item, other, 1);
            }
            if (ready == 0) return item;
            const int oldest = graph.best(
                item, ready, [&](int other) { return -policy.commitments_[graph.edgeBetween(item, other)][0].since; });
            policy.commitments_[graph.edgeBetween(item, oldest)].takeOne();
            notePending(item, oldest, -1);
            return oldest;
        }

        void notePending(int item, int other, double change) {
            const Mask any = (policy.edges_[graph.edgeBetween(item, other)].pending += change) > 0 ? 1 : 0;
            committed[item] = (committed[item] & ~BitsetGraph::only(other)) | any << other;
            committed[other] = (committed[other] & ~BitsetGraph::only(item)) | any << item;
        }

        VirtualQueue& policy;
        const BitsetGraph& graph;
        std::array<int, BitsetGraph::mostClasses> levels{};
        /// By level of Q, from −reach: the classes at it or above.
        std::array<Mask, 2 * reach + 1> atLeast{};
        /// By class: the neighbours with which it has a commitment.
        std::array<Mask, BitsetGraph::mostClasses> committed{};
    };

    struct EdgeState {
        /// Committing gains Q·G[:,e] − threshold, plus the growing bias.
        double threshold;
        double growingBias;
        double pending;
        std::int64_t lastChosen;
    };

    /// Working stock comes out of the first arrivals, and Q never sees it.
    double setAside(int item, double amount) {
        const double kept = std::min(amount, stockOwed_[item]);
        stockOwed_[item] -= kept;
        return kept;
    }

    [[nodiscard]] double gain(const Network& network, int e) const {
        const double plain = along(virtual_, network.edges[e]) - edges_[e].threshold;
        return fading_ ? plain + edges_[e].growingBias * static_cast<double>(step_) : plain;
    }

    /// Finds the hyperedges that a rise of this class may have made worth committing, or ready to carry out.
    void lookAt(const Buffer& buffer, int item) {
        if (!plain_ && filter_) filter_->noteRise(item);
        const auto& uses = buffer.network().items[item].uses;
        toCommit_.reserve(uses.size());
        toCarryOut_.reserve(uses.size());
        const double own = virtual_[item];
        for (const Network::Use& use : uses) {
            const EdgeState& state = edges_[use.edge];
            toCommit_.offer(use.edge, !use.simple || own * use.weight + virtual_[use.partner] * use.partnerWeight >=
                                                         state.threshold);
            toCarryOut_.offer(use.edge, state.pending > 0);
        }
    }

    bool mayCommit(const Buffer& buffer, int e) {
        return !(buffer.network().edges[e].endless && edges_[e].lastChosen == step_) &&
               !(filter_ && filter_->forbids(buffer, e));
    }

    /// Turns the choice to the best hyperedge that puts no class into debt. Returns how often Q covers it, or 0 if
    /// there is no such hyperedge.
    double preferCovered(const Network& network, int& chosen, double& greatest) const {
        double covered = 0;
        for (const int e : toCommit_.all()) {
            double times = countCap;
            for (const auto& [v, weight, need] : network.edges[e].inputs)
                times = std::min(times, (virtual_[v] + (weight - need)) / weight);
            if (times < 1 || (covered > 0 && gain(network, e) <= greatest)) continue;
            chosen = e;
            greatest = gain(network, e);
            covered = wholePart(times);
        }
        return covered;
    }

    void commit(Buffer& buffer) {
        const Network& network = buffer.network();
        for (int choice = 0; choice < mostChoices; ++choice) {
            int e = -1;
            double greatest = -1;
            toCommit_.keep([&](int rival) {
                const double value = plain_ || mayCommit(buffer, rival) ? gain(network, rival) : -1;
                e = value > greatest ? rival : e;
                greatest = std::max(greatest, value);
                return value >= 0;
            });
            if (toCommit_.empty()) return;
            const double covered = coveredFirst_ ? preferCovered(network, e, greatest) : 0;
            const Network::Edge& edge = network.edges[e];
            double times = 1;
            if (greatest >= edge.squaredNorm) {
                times += wholePart(greatest / edge.squaredNorm);
                if (covered > 0) times = std::min(times, covered);
                if (!edge.endless && (toCommit_.all().size() > 1 || !plain_)) times = strideOf(times);
            }
            buffer.explain([&] {
                return format("committed to {}, which lowers the virtual queue most", network.problem.edgeNames[e]);
            });
            for (const auto& [v, weight] : edge.arcs) virtual_[v] -= weight * times;
            commitments_[e].push({++commitmentsMade_, times});
            edges_[e].pending += times;
            toCarryOut_.add({&e, 1});
            if (plain_) continue;
            edges_[e].lastChosen = step_;
            for (const Amount& product : edge.products) lookAt(buffer, product.item);
            for (const auto& input : edge.inputs) toCommit_.add(network.items[input.item].makers);
            toCommit_.tidy();
            toCarryOut_.tidy();
        }
    }

    void carryOut(Buffer& buffer) {
        for (int choice = 0; choice < mostChoices; ++choice) {
            toCarryOut_.keep(
                [&](int e) { return static_cast<int>(edges_[e].pending > 0) & static_cast<int>(buffer.possible(e)); });
            if (toCarryOut_.empty()) return;
            const int e = highestScoring(toCarryOut_.all(), [&](int rival) { return -commitments_[rival][0].since; });
            const double oldest = commitments_[e][0].amount;
            const double times = oldest == 1 ? 1 : std::min(oldest, buffer.timesPossible(e));
            buffer.explain([] { return std::string("the oldest commitment whose items are there is carried out"); });
            buffer.match(e, times);
            commitments_[e].take(times, 0);
            edges_[e].pending = commitments_[e].empty() ? 0 : std::max(1.0, edges_[e].pending - times);
            if (plain_) continue;
            for (const Amount& product : buffer.network().edges[e].products) {
                if (filter_) filter_->noteRise(product.item);
                for (const auto& use : buffer.network().items[product.item].uses) toCarryOut_.add({&use.edge, 1});
            }
            toCarryOut_.tidy();
        }
    }

    std::optional<Filter> filter_;
    bool fading_;
    bool plain_;
    bool unbiased_;
    bool coveredFirst_ = false;
    std::vector<double> stockOwed_;
    std::vector<double> virtual_;
    std::vector<EdgeState> edges_;
    std::vector<BatchQueue> commitments_;
    Candidates toCommit_;
    Candidates toCarryOut_;
    std::int64_t step_ = 0;
    std::int64_t commitmentsMade_ = 0;
};

} // namespace

PolicyInfo virtualQueuePolicy() {
    return {"virtual-queue",
            "Commits to the matching that most lowers a virtual queue, and carries it out once its items are there.",
            Guarantee::Proved,
            {betaOption(),
             Filter::option(),
             {"commit",
              "auto",
              "Take the steepest commitment, or first those that the virtual queue covers. Auto does that where "
              "weights are lopsided.",
              {"auto", "steepest", "covered"}}},
            [](PolicySetup& setup) -> std::unique_ptr<Policy> {
                return std::make_unique<VirtualQueue>(setup, rewardBias(setup), false);
            }};
}

PolicyInfo constantRegretPolicy() {
    return {"constant-regret",
            "A virtual queue that scores by reduced reward, with the queues counting for less as time goes on.",
            Guarantee::None,
            {},
            [](PolicySetup& setup) -> std::unique_ptr<Policy> {
                std::vector<double> bias;
                for (const Rational& reduced : setup.reducedRewards())
                    bias.push_back(setup.network().inUnits(reduced / setup.network().unit));
                return std::make_unique<VirtualQueue>(setup, bias, true);
            }};
}

} // namespace hm

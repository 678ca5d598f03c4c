#include "engine/policies/virtual_queue.h"

#include "engine/policies/dispatcher.h"
#include "engine/policies/registry.h"
#include "engine/policies/step_limits.h"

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

} // namespace

VirtualQueue::VirtualQueue(PolicySetup& setup, const std::vector<double>& bias, std::optional<double> fading,
                           std::optional<Marks> marks)
    : filter_(Filter::from(setup)), marks_(std::move(marks)), fading_(fading),
      leftovers_(filter_ || marks_ || fading_ ? setup.leftovers() : std::vector<bool>()),
      plain_(!filter_ && !marks_ && leftovers_.empty() && !setup.network().produces),
      unbiased_(std::ranges::all_of(bias, [](double some) { return some == 0; })), stockOwed_(setup.catalysts()),
      virtual_(stockOwed_.size()), commitments_(bias.size()) {
    coveredFirst_ =
        setup.options().text("commit") == "covered" || (setup.options().text("commit") == "auto" && isLopsided(setup));
    for (int e = 0; e < count(bias); ++e) {
        const Network::Edge& edge = setup.network().edges[e];
        // A cycle whose steps all leave ‖Q‖ as it is would go round for ever, so its steps must gain a little.
        edges_.push_back({edge.squaredNorm / 2 * (edge.endless ? 1 + 1e-12 : 1) - (fading ? 0 : bias[e]),
                          fading ? bias[e] : 0, 0, -1});
        if (edge.allowed) toCommit_.add({&e, 1});
    }
}

void VirtualQueue::act(Buffer& buffer, std::span<const Amount> arrived) {
    ++step_;
    const bool mixed = arrived.size() > 1 || !plain_ || !toCommit_.empty();
    for (const auto& [v, amount] : arrived) virtual_[v] += plain_ ? amount : amount - setAside(v, amount);
    if (marks_ || fading_) [[unlikely]]
        noteArrivals(buffer, arrived);
    for (const Amount& arrival : arrived) lookAt(buffer, arrival.item);
    if (!plain_) {
        toCommit_.add(buffer.network().endlessEdges);
        if (filter_) toCommit_.add(filter_->released(buffer));
    }
    if (mixed) toCommit_.tidy();
    if (!toCommit_.empty()) commit(buffer);
    if (!toCarryOut_.empty()) carryOut(buffer);
    if (leftovers_.empty()) return;
    for (const auto& [v, amount] : arrived)
        if (leftovers_[v]) virtual_[v] = std::min(virtual_[v], 0.0);
}

void VirtualQueue::noteArrivals(Buffer& buffer, std::span<const Amount> arrived) {
    const auto step = static_cast<double>(step_);
    if (fading_) growth_ = *fading_ == 1 ? step : std::pow(step, *fading_);
    for (const Amount& arrival : arrived)
        if (marks_) marks_->noteRise(buffer, arrival);
}

void VirtualQueue::itemsLeft(const Buffer& buffer, const Departure& gone) {
    if (leftovers_.empty() || !leftovers_[gone.item]) virtual_[gone.item] -= gone.amount;
    if (marks_) marks_->noteLevel(gone.item, virtual_[gone.item]);
    toCommit_.add(buffer.network().items[gone.item].makers);
}

std::size_t VirtualQueue::memory() const {
    std::size_t bytes = 0;
    for (const BatchQueue& queue : commitments_) bytes += queue.memory();
    return bytes;
}

double VirtualQueue::setAside(int item, double amount) {
    const double kept = std::min(amount, stockOwed_[item]);
    stockOwed_[item] -= kept;
    return kept;
}

double VirtualQueue::gain(const Network& network, int e) const {
    const double plain = network.along(virtual_, e) - edges_[e].threshold;
    return fading_ ? plain + edges_[e].growingBias * growth_ : plain;
}

void VirtualQueue::lookAt(const Buffer& buffer, int item) {
    if (!plain_ && filter_) filter_->noteRise(item);
    const Network& network = buffer.network();
    toCommit_.addWhere(network.items[item].uses,
                       [&](int e) { return network.along(virtual_, e) >= edges_[e].threshold; });
    toCarryOut_.addUsesOf(buffer, item);
}

bool VirtualQueue::mayCommit(const Buffer& buffer, int e) {
    return !(buffer.network().edges[e].endless && edges_[e].lastChosen == step_) &&
           !(filter_ && filter_->forbids(buffer, e)) && !(marks_ && marks_->timesAllowed(buffer.network(), e) == 0);
}

double VirtualQueue::preferCovered(const Network& network, int& chosen, double& greatest) const {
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

void VirtualQueue::commit(Buffer& buffer) {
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
        if (marks_) times = std::min(times, marks_->timesAllowed(network, e));
        buffer.explain([&] {
            return format("committed to {}, which lowers the virtual queue most", network.problem.edgeNames[e]);
        });
        network.forEachArc(e, [&](int v, double weight, double) { virtual_[v] -= weight * times; });
        commitments_[e].push({++commitmentsMade_, times});
        edges_[e].pending += times;
        toCarryOut_.add({&e, 1});
        if (plain_) continue;
        edges_[e].lastChosen = step_;
        if (marks_) marks_->noteMatching(network, e, times, virtual_);
        for (const Amount& product : edge.products) lookAt(buffer, product.item);
        for (const auto& input : edge.inputs) toCommit_.add(network.items[input.item].makers);
        toCommit_.tidy();
        toCarryOut_.tidy();
    }
}

void VirtualQueue::carryOut(Buffer& buffer) {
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
            toCarryOut_.add(buffer.network().items[product.item].uses);
        }
        toCarryOut_.tidy();
    }
}

PolicyInfo virtualQueuePolicy() {
    return {"virtual-queue",
            "Commit ahead",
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
                if (!setup.network().actsAtOnce) return makeDispatcher(setup, std::nullopt);
                return std::make_unique<VirtualQueue>(setup, rewardBias(setup), std::nullopt);
            }};
}

PolicyInfo constantRegretPolicy() {
    return {"constant-regret",
            "Commit for reward",
            "A virtual queue that scores by reduced reward, with the queues counting for less as time goes on.",
            Guarantee::None,
            {{"fading", "1", "The queues are divided by the number of the step to this power.", {}, {2, true}}},
            [](PolicySetup& setup) -> std::unique_ptr<Policy> {
                std::vector<double> bias;
                for (const Rational& reduced : setup.reducedRewards())
                    bias.push_back(setup.network().inUnits(reduced / setup.network().unit));
                return std::make_unique<VirtualQueue>(setup, bias, setup.options().number("fading"));
            }};
}

} // namespace hm

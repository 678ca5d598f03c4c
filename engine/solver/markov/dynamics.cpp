#include "engine/solver/markov/dynamics.h"

#include "engine/model/laws.h"

#include <numeric>

namespace hm {
namespace {

constexpr double mostGrains = 1e6;
constexpr std::size_t mostBatchOutcomes = 20000;
constexpr double tailLeftOut = 1e-13;
/// A buffer of at most so many grains is near enough to where the probability is.
constexpr int shortBuffer = 16;

[[noreturn]] void refuseOutcomes() {
    throw NoAnswer("the batches can turn out in over 20,000 ways, which is too many");
}

int grainsIn(double amount, const Dynamics::Queue& queue, const std::string& name) {
    if (std::abs(amount) / queue.amount > mostGrains)
        throw NoAnswer(format("amounts of {} are over a million times their common unit, which is too fine", name));
    return static_cast<int>(std::lround(amount / queue.amount));
}

/// Each size with its probability.
std::vector<Point> outcomesOf(const Distribution& size) {
    if (!size.random() || !size.values.empty()) return shapeOf(size);
    const double mean = toDouble(size.mean);
    const double deviation = std::sqrt(toDouble(size.variance.value_or(0)));
    if (deviation > mostBatchOutcomes) refuseOutcomes();
    std::vector<Point> outcomes;
    const double least = std::max(0.0, std::floor(mean - 40 * deviation));
    for (int k = 0; k < 80 * deviation + 40; ++k)
        if (const double chance = size.law->density(size, least + k); chance * (1 + deviation) > tailLeftOut)
            outcomes.push_back({least + k, chance});
    return outcomes;
}

Dynamics::Queue queueOf(const Network& network, int v) {
    const Problem& problem = network.problem;
    const Network::Item& item = network.items[v];
    const std::string& name = problem.classNames[v];
    if (item.grain == 0 && (problem.fed(v) || problem.initial[v] > 0 || !item.makers.empty()))
        throw NoAnswer(
            format("the amounts of {} are not whole multiples of one unit, so its queue is not countable", name));
    Dynamics::Queue queue{.grain = item.grain > 0 ? item.grain : 1};
    queue.amount = network.inModel(queue.grain);
    queue.cost = toDouble(problem.costs[v]) * queue.amount;
    queue.penalty = toDouble(problem.penalties[v]) * queue.amount;
    queue.leak = Leak(network, v);
    if (queue.leak.meanPatience == 0) {
        queue.leak.capacity = 0;
    } else if (queue.leak.meanPatience) {
        if (queue.leak.itemSize > 0 && queue.leak.itemSize != queue.grain)
            throw NoAnswer(format("{} gives up in amounts that are not single items", name));
        queue.leavingRate = 1 / *queue.leak.meanPatience;
    }
    return queue;
}

void requireNoMemory(const Problem& problem) {
    for (const Stream& stream : problem.streams)
        if (stream.gaps && stream.rate > 0 && !stream.items.empty())
            throw NoAnswer(format(
                "the gaps between arrivals of {} are not exponential, so the queues alone do not say what comes next",
                problem.classNames[stream.items[0].index]));
    for (const auto& [e, process] : problem.processes) {
        if (!process.lasts()) continue;
        if (!process.duration.exponential())
            throw NoAnswer(
                format("the duration of {} is not exponential, so the numbers in progress do not say what ends next",
                       problem.edgeNames[e]));
        const SparseVector brings = added(process.meanMakes(), process.holds);
        for (const Entry& need : process.needs())
            if (problem.patiences[need.index] && entryAt(brings, need.index) > 0)
                throw NoAnswer(format("{} can give back {}, whose patience may have run out meanwhile",
                                      problem.edgeNames[e], problem.classNames[need.index]));
    }
}

} // namespace

Dynamics::Dynamics(std::shared_ptr<const Network> source) : network(std::move(source)) {
    const Problem& problem = network->problem;
    for (const Stream& stream : problem.streams)
        if (stream.kind != SourceKind::Batch && stream.rate > 0)
            throw NoAnswer(format("a {} source makes queues that are not countable",
                                  sourceKindNames()[static_cast<int>(stream.kind)]));
    requireNoMemory(problem);
    for (int v = 0; v < problem.classes(); ++v) queues.push_back(queueOf(*network, v));
    for (const Stream& stream : problem.streams)
        if (stream.rate > 0) addBatches(stream);
    if (isZero(problem.rates) && !problem.timed()) throw NoAnswer("nothing arrives");
    for (const auto& [e, process] : problem.processes)
        if (batchRate == 0 && process.lasts()) batchRate = toDouble(1 / process.duration.mean);
    matchingCosts.resize(problem.edges());
    for (int e = 0; e < problem.edges(); ++e) addMatching(e);
}

Dynamics::Batch Dynamics::batchOf(double rate, Changes items) const {
    std::vector<Amount> amounts;
    for (const auto& [v, by] : items)
        if (v < classes()) amounts.push_back({v, by * queues[v].grain});
    return {rate, std::move(items), std::move(amounts)};
}

void Dynamics::addBatches(const Stream& stream) {
    std::vector<Batch> outcomes{{toDouble(stream.rate), {}}};
    for (const auto& [v, size] : stream.items) {
        const std::vector<Point> sizes = outcomesOf(size);
        if (batches.size() + outcomes.size() * sizes.size() > mostBatchOutcomes) refuseOutcomes();
        for (const Batch& earlier : std::exchange(outcomes, {}))
            for (const auto& [amount, chance] : sizes) {
                if (chance <= 0) continue;
                outcomes.push_back({earlier.rate * chance, earlier.items});
                if (amount > 0)
                    outcomes.back().items.push_back({v, grainsIn(amount, queues[v], network->problem.classNames[v])});
            }
    }
    for (Batch& outcome : outcomes) batches.push_back(batchOf(outcome.rate, std::move(outcome.items)));
    batchRate += toDouble(stream.rate);
}

Dynamics::Changes Dynamics::inGrains(const SparseVector& amounts, int sign) const {
    Changes changes;
    for (const auto& [v, amount] : amounts) // of a class that is never there, any amount is too much
        changes.push_back({v, sign * (network->items[v].grain > 0
                                          ? grainsIn(toDouble(amount), queues[v], network->problem.classNames[v])
                                          : 1)});
    return changes;
}

void Dynamics::addMatching(int e) {
    const Problem& problem = network->problem;
    const Process* process = problem.process(e);
    needs.push_back(inGrains(process ? process->needs() : problem.columns[e], 1));
    if (!process || (!process->lasts() && !process->makesByChance())) {
        matchings.push_back(inGrains(problem.columns[e], -1));
        return;
    }
    const int place = count(queues);
    queues.push_back({.cost = toDouble(process->cost)});
    matchings.push_back(inGrains(process->needs(), -1));
    matchings.back().push_back({place, 1});
    Job job{.edge = e, .lasts = process->lasts(), .costToCome = toDouble(dot(problem.costs, process->meanMakes()))};
    const double rate = process->lasts() ? toDouble(1 / process->duration.mean) : batchRate;
    for (const Process::Ending& ending : process->endings) {
        Changes changes = inGrains(added(ending.makes, process->holds), 1);
        changes.push_back({place, -1});
        job.endings.push_back(batchOf(rate * toDouble(ending.chance), std::move(changes)));
    }
    jobs.push_back(std::move(job));
}

void Dynamics::chargeShortfalls(const FluidOptimum& fluid) {
    for (int e = 0; e < count(matchingCosts); ++e) matchingCosts[e] = -toDouble(fluid.ofMatching[e]);
    for (int v = 0; v < classes(); ++v) queues[v].penalty = -toDouble(fluid.ofLosing[v]) * queues[v].amount;
    fixedCost = toDouble(fluid.ofTime);
}

double Dynamics::costOf(std::span<const int> state) const {
    double cost = 0;
    for (int v = 0; v < count(queues); ++v)
        cost += state[v] * (queues[v].cost + queues[v].penalty * queues[v].leavingRate);
    return cost;
}

double Dynamics::burdenOf(std::span<const int> state) const {
    double burden = costOf(state);
    for (int k = 0; k < count(jobs); ++k) burden += state[classes() + k] * jobs[k].costToCome;
    return burden;
}

double Dynamics::overflow(State& state) const {
    double penalty = 0;
    if (!takesTime(state)) return 0; // the policy has not finished
    for (int v = 0; v < classes(); ++v)
        if (state[v] * queues[v].grain > queues[v].leak.capacity) {
            const int lost = queues[v].overflow(state[v]);
            state[v] -= lost;
            penalty += queues[v].penalty * lost;
        }
    return penalty;
}

void Dynamics::read(const Buffer& buffer, State& state) const {
    state.resize(queues.size());
    for (int v = 0; v < classes(); ++v)
        state[v] = static_cast<int>(lesser(buffer.levels()[v] / queues[v].grain + 1e-9, 2e9));
    for (int k = 0; k < count(jobs); ++k)
        state[classes() + k] = static_cast<int>(lesser(buffer.running()[jobs[k].edge], 2e9));
}

void Dynamics::write(std::span<const int> state, SolverBuffer& buffer) const {
    for (int v = 0; v < classes(); ++v) buffer.setLevel(v, state[v] * queues[v].grain);
    for (int k = 0; k < count(jobs); ++k)
        if (jobs[k].lasts) buffer.setRunning(jobs[k].edge, state[classes() + k]);
    buffer.forgetStep();
}

void Dynamics::drawEvent(State& state, Random& random) const {
    double total = 0;
    const Batch* drawn = nullptr;
    forEachEvent(state, [&](double rate, const Batch& batch) {
        total += rate;
        if (uniform(random) * total <= rate) drawn = &batch;
    });
    if (drawn) applyChanges(drawn->items, state);
}

State Dynamics::start(const Rule& rule, const Stop& stop) const {
    State state;
    for (int v = 0; v < classes(); ++v)
        state.push_back(grainsIn(toDouble(network->problem.initial[v]), queues[v], network->problem.classNames[v]));
    state.resize(queues.size());
    const auto length = [&](const State& some) {
        double total = std::accumulate(some.begin(), some.end(), 0.0);
        for (const int v : network->problem.resources) total -= some[v];
        return total;
    };
    SolverBuffer buffer(network);
    State shortest;
    const auto steps = static_cast<int>(std::min(1e6, 2000 + 100 * length(state)));
    for (int step = 0; step < steps && (step == 0 || length(shortest) > shortBuffer); ++step) {
        throwIfStopped(stop);
        write(state, buffer);
        if (length(state) > 0 || !jobs.empty()) rule(buffer, buffer.contents());
        read(buffer, state);
        overflow(state);
        if (step == 0 || length(state) < length(shortest)) shortest = state;
        for (int v = 0; v < count(queues); ++v)
            if (queues[v].leavingRate > 0)
                state[v] = static_cast<int>(state[v] * std::exp(-queues[v].leavingRate / batchRate) +
                                            uniform(buffer.random()));
        drawEvent(state, buffer.random());
    }
    return shortest;
}

std::optional<int> patienceWithMemory(const Problem& problem) {
    for (int v = 0; v < problem.classes(); ++v)
        if (const auto& patience = problem.patiences[v];
            patience && patience->mean > 0 && patience->law != &lawNamed("exponential"))
            return v;
    return std::nullopt;
}

} // namespace hm

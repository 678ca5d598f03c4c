#include "engine/model/problem.h"

#include "engine/model/laws.h"

namespace hm {
namespace {

void bringSingly(Problem& problem, Vector rates) {
    const Distribution one{.mean = 1, .variance = 0, .grain = 1};
    problem.streams.clear();
    for (int v = 0; v < count(rates); ++v) problem.streams.push_back({SourceKind::Batch, rates[v], 0, {{v, one}}});
    problem.rates = std::move(rates);
}

} // namespace

bool Distribution::exponential() const {
    return law && mean > 0 && (law->name == "exponential" || (law->name == "gamma" && variance == mean * mean));
}

SparseVector Process::meanMakes() const {
    SparseVector mean;
    for (const Ending& ending : endings) mean = added(mean, ending.makes, ending.chance);
    return mean;
}

bool Process::makesByChance() const {
    return std::ranges::any_of(endings, [&](const Ending& ending) { return ending.makes != endings[0].makes; });
}

const Process* Problem::process(int e) const {
    const auto found = processes.find(e);
    return found == processes.end() ? nullptr : &found->second;
}

Rational Problem::netCostOf(const Process& process) const {
    Rational cost = process.cost;
    for (const auto& [v, amount] : process.holds)
        if (isResource(v)) cost -= costs[v] * amount;
    return cost;
}

bool Problem::timed() const {
    return std::ranges::any_of(processes, [](const auto& entry) { return entry.second.lasts(); });
}

Problem Problem::withOnly(const std::vector<bool>& allowed) const {
    Problem rest = *this;
    for (int e = 0; e < edges(); ++e)
        if (!allowed[e]) rest.columns[e].clear();
    std::erase_if(rest.processes, [&](const auto& entry) { return !allowed[entry.first]; });
    return rest;
}

Problem Problem::meanModel() const {
    Problem mean = *this;
    mean.processes.clear();
    mean.resources.clear();
    return mean;
}

Problem Problem::withRates(Vector newRates) const {
    Problem changed = *this;
    bringSingly(changed, std::move(newRates));
    return changed;
}

int Problem::addClass(std::string name) {
    classNames.push_back(std::move(name));
    classIds.push_back(0);
    for (Vector* amounts : {&rates, &initial, &costs, &penalties}) amounts->emplace_back();
    patiences.emplace_back();
    capacities.emplace_back();
    return classes() - 1;
}

int Problem::addEdge(std::string name, SparseVector column) {
    edgeNames.push_back(std::move(name));
    edgeIds.push_back(0);
    columns.push_back(std::move(column));
    rewards.emplace_back();
    priorities.emplace_back();
    return edges() - 1;
}

bool Problem::actsAtOnce() const {
    return std::ranges::all_of(processes, [&](const auto& entry) {
        const Process& own = entry.second;
        const SparseVector makes = own.meanMakes();
        const auto givesBack = [&](const Entry& made) { return entryAt(own.takes, made.index) > 0; };
        if (own.lasts()) return own.holds.empty() && makes.empty();
        return !own.makesByChance() && std::ranges::none_of(makes, givesBack) &&
               std::ranges::all_of(own.holds, [&](const Entry& held) { return isResource(held.index); });
    });
}

std::vector<bool> Problem::brought() const {
    std::vector<bool> found(classes());
    for (const Stream& stream : streams)
        for (const auto& [v, size] : stream.items)
            if (size.mean > 0 && (stream.rate > 0 || stream.scheduled())) found[v] = true;
    return found;
}

bool Problem::leaky() const {
    for (int v = 0; v < classes(); ++v)
        if (leaky(v)) return true;
    return false;
}

bool Problem::priced() const {
    for (int v = 0; v < classes(); ++v)
        if (costs[v] != (isResource(v) ? 0 : 1) || (leaky(v) && penalties[v] > 0)) return true;
    return std::ranges::any_of(processes, [](const auto& entry) { return entry.second.cost > 0; });
}

bool Problem::isPlainGraph() const {
    const auto isEdge = [](const SparseVector& column) {
        return column.empty() || (column.size() == 2 && column[0].value == 1 && column[1].value == 1);
    };
    const auto isSingle = [](const Stream& stream) {
        return (stream.rate == 0 && !stream.scheduled()) ||
               (stream.kind == SourceKind::Batch && !stream.gaps && stream.items.size() == 1 &&
                !stream.items[0].size.random() && stream.items[0].size.mean == 1);
    };
    return processes.empty() && std::ranges::all_of(columns, isEdge) && std::ranges::all_of(streams, isSingle);
}

bool Problem::produces() const {
    for (const auto& [e, own] : processes)
        if (!own.meanMakes().empty()) return true;
    return std::ranges::any_of(columns, [](const SparseVector& column) {
        return std::ranges::any_of(column, [](const Entry& entry) { return sgn(entry.value) < 0; });
    });
}

Rational Problem::batchRate() const {
    Rational rate;
    for (const Stream& stream : streams)
        if (stream.kind == SourceKind::Batch) rate += stream.rate;
    return rate;
}

bool Problem::sameStructure(const Problem& other) const {
    return classIds == other.classIds && edgeIds == other.edgeIds && columns == other.columns &&
           initial == other.initial && rewards == other.rewards && priorities == other.priorities &&
           continuous == other.continuous && costs == other.costs && patiences == other.patiences &&
           capacities == other.capacities && penalties == other.penalties && processes == other.processes &&
           resources == other.resources;
}

FormulaNames formulaNamesOf(const Problem& problem) {
    FormulaNames names{nameIndexOf(problem.classNames), nameIndexOf(problem.edgeNames)};
    for (const auto& [e, process] : problem.processes)
        if (process.lasts())
            for (const auto& [v, amount] : process.meanMakes()) names.coming[v].push_back({e, amount});
    return names;
}

Problem problemFrom(Strings classNames, Strings edgeNames, Columns columns, Vector rates) {
    Problem problem;
    problem.classIds.resize(classNames.size());
    problem.initial = problem.penalties = Vector(classNames.size());
    problem.costs.assign(classNames.size(), 1);
    problem.patiences.resize(classNames.size());
    problem.capacities.resize(classNames.size());
    problem.edgeIds.resize(edgeNames.size());
    problem.rewards = problem.priorities = Vector(edgeNames.size());
    bringSingly(problem, std::move(rates));
    problem.classNames = std::move(classNames);
    problem.edgeNames = std::move(edgeNames);
    problem.columns = std::move(columns);
    return problem;
}

} // namespace hm

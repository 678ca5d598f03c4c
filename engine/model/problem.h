#pragma once

#include "engine/model/formula.h"
#include "engine/model/model.h"
#include "engine/model/time_units.h"
#include "engine/model/timetable.h"

// A model in numbers: what analyses and runs work on.
namespace hm {

struct Law;

struct Distribution {
    /// Null for a fixed amount.
    const Law* law = nullptr;
    Vector arguments;
    Vector values;
    Vector probabilities;
    /// The greatest of a table's weights, before they are normalised.
    Rational tallestWeight;
    Rational mean;
    /// Nothing if it is infinite.
    std::optional<Rational> variance;
    /// Every size is a whole multiple of this; nothing for a law with a density.
    std::optional<Rational> grain;

    [[nodiscard]] bool random() const { return !variance || *variance > 0; }
    [[nodiscard]] bool exponential() const;
    bool operator==(const Distribution&) const = default;
};

/// A source, in numbers.
struct Stream {
    struct Item {
        int index = 0;
        Distribution size;
        bool operator==(const Item&) const = default;
    };
    SourceKind kind = SourceKind::Batch;
    /// In the long run, with any schedule allowed for.
    Rational rate;
    /// For each unit of `rate`, it is the same at every time.
    Rational variance;
    std::vector<Item> items;
    std::optional<Timetable> schedule;
    /// Empty if it has none.
    std::string name;
    /// Of the time between batches, at any scale; nothing if that is exponential.
    std::optional<Distribution> gaps;

    [[nodiscard]] bool regular() const { return gaps && !gaps->random(); }
    [[nodiscard]] const Rational& typedRate() const { return schedule ? schedule->typedRate : rate; }
    /// Whether its rate changes with time.
    [[nodiscard]] bool scheduled() const { return schedule && schedule->varies(); }
    [[nodiscard]] Rational rateAt(const Rational& time) const {
        return schedule ? Rational(schedule->typedRate * schedule->factorAt(time)) : rate;
    }
    bool operator==(const Stream&) const = default;
};

/// A hyperedge that has a duration, holds something or has outcomes. Its amounts are positive, with rising class
/// indices.
struct Process {
    struct Ending {
        /// Its place among the hyperedge's outcomes, or −1 for what their chances leave over.
        int outcome = -1;
        /// Empty if there is no other ending.
        std::string name;
        Rational chance;
        Rational reward;
        /// With the hyperedge's negative weights.
        SparseVector makes;
        bool operator==(const Ending&) const = default;
    };
    SparseVector takes;
    SparseVector holds;
    Distribution duration{.variance = 0};
    /// Their chances are positive, and add up to 1.
    std::vector<Ending> endings;
    Rational startReward;
    /// Of one in progress, for a unit of time.
    Rational cost;

    [[nodiscard]] bool lasts() const { return duration.mean > 0; }
    /// What must be there for it to start.
    [[nodiscard]] SparseVector needs() const { return added(takes, holds); }
    [[nodiscard]] SparseVector meanMakes() const;
    /// Whether what it makes depends on how it ends.
    [[nodiscard]] bool makesByChance() const;
    bool operator==(const Process&) const = default;
};

/// What the policy custom is told about one hyperedge.
struct EdgeFormulas {
    std::optional<Formula> when;
    std::optional<Formula> score;
    bool operator==(const EdgeFormulas&) const = default;
};

/// A parameter that only formulas use, so that it is part of the policy and not of the world.
struct TunableParameter {
    std::string name;
    std::optional<Rational> min;
    std::optional<Rational> max;
    bool operator==(const TunableParameter&) const = default;
};

struct Problem {
    Strings classNames;
    Strings edgeNames;
    std::vector<Id> classIds;
    std::vector<Id> edgeIds;
    /// G, a hyperedge a column, with rising class indices. With outcomes it is the mean net use.
    Columns columns;
    /// μ.
    Vector rates;
    Vector initial;
    Vector costs;
    std::vector<std::optional<Distribution>> patiences;
    std::vector<std::optional<Rational>> capacities;
    Vector penalties;
    /// With the mean reward of any outcomes.
    Vector rewards;
    Vector priorities;
    /// By hyperedge, for those that have any.
    std::map<int, EdgeFormulas> formulas;
    std::map<int, Process> processes;
    /// In rising order, the classes that are held, and never taken, made or brought. Their units are their initial
    /// amounts.
    std::vector<int> resources;
    std::vector<TunableParameter> tunable;
    std::vector<Stream> streams;
    Scope parameters;
    bool continuous = false;
    std::string unit;
    bool exact = true;
    /// Decimals, if any number of the model was typed as one.
    Notation notation = Notation::Fractions;
    std::vector<Warning> warnings;

    [[nodiscard]] int classes() const { return count(classNames); }
    [[nodiscard]] int edges() const { return count(edgeNames); }
    /// A number for the user to read, in the notation that they used.
    [[nodiscard]] std::string text(const Rational& value) const { return readable(value, notation); }
    [[nodiscard]] bool fed(int v) const { return sgn(rates[v]) > 0; }
    /// Null for a hyperedge that is only its weights.
    [[nodiscard]] const Process* process(int e) const;
    /// Whether the hyperedge takes, makes or holds anything.
    [[nodiscard]] bool acts(int e) const { return !columns[e].empty() || processes.contains(e); }
    /// Calls `visit(class, amount)` for each amount that a matching can take, hold or make. It is never a mean.
    template <class Visit>
    void forEachAmount(int e, const Visit& visit) const {
        const auto visitAll = [&](const SparseVector& amounts) {
            for (const auto& [v, amount] : amounts) visit(v, amount);
        };
        const Process* own = process(e);
        if (!own) return visitAll(columns[e]);
        visitAll(own->takes);
        visitAll(own->holds);
        for (const Process::Ending& ending : own->endings) visitAll(ending.makes);
    }
    [[nodiscard]] bool isResource(int v) const { return std::ranges::binary_search(resources, v); }
    /// What one in progress costs for a unit of time, less what its resources would cost if they were idle.
    [[nodiscard]] Rational netCostOf(const Process& process) const;
    /// Whether any matching takes time.
    [[nodiscard]] bool timed() const;
    /// Whether each matching changes the queues by its column of G as it starts, and ties nothing up. The paper's
    /// theory then holds as it is, though a matching may take time or earn by chance.
    [[nodiscard]] bool actsAtOnce() const;
    /// By class, whether a source ever brings it.
    [[nodiscard]] std::vector<bool> brought() const;
    /// Whether items of this class, or of any, can leave unmatched.
    [[nodiscard]] bool leaky(int v) const { return patiences[v] || capacities[v]; }
    [[nodiscard]] bool leaky() const;
    /// How many batches arrive in a unit of time.
    [[nodiscard]] Rational batchRate() const;
    /// Whether any rate changes with time.
    [[nodiscard]] bool scheduled() const { return std::ranges::any_of(streams, &Stream::scheduled); }
    /// Whether the cost of a run is anything but its total queue.
    [[nodiscard]] bool priced() const;
    /// Whether each hyperedge that has arcs takes one each of two classes, and items arrive one at a time.
    [[nodiscard]] bool isPlainGraph() const;
    /// The other hyperedges keep their places, with no arcs.
    [[nodiscard]] Problem withOnly(const std::vector<bool>& allowed) const;
    /// Each hyperedge is only its column of G, and so acts at once.
    [[nodiscard]] Problem meanModel() const;
    /// With single arrivals at these rates.
    [[nodiscard]] Problem withRates(Vector newRates) const;
    /// For algorithms that extend the matrix. They return its index.
    int addClass(std::string name);
    int addEdge(std::string name, SparseVector column);
    /// Whether any hyperedge can make anything.
    [[nodiscard]] bool produces() const;
    /// Whether a run of one could go on as a run of the other: only arrivals may differ.
    [[nodiscard]] bool sameStructure(const Problem& other) const;
    bool operator==(const Problem&) const = default;
};

/// Evaluates and checks every number. Throws InputError, naming the part at fault.
Problem compile(const Model& model);

FormulaNames formulaNamesOf(const Problem& problem);

/// A problem with single arrivals, for algorithms that make their own matrices.
Problem problemFrom(Strings classNames, Strings edgeNames, Columns columns, Vector rates);

} // namespace hm

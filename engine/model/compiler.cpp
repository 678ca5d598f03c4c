// From a model as it was typed to a problem in numbers.

#include "engine/base/limits.h"
#include "engine/model/formula_words.h"
#include "engine/model/laws.h"

#include <set>

namespace hm {
namespace {

template <class List>
void checkNames(const List& list, std::string_view kind) {
    std::set<std::string_view> seen;
    for (const auto& element : list) {
        if (element.name.empty()) throw InputError(about(element.id, format("a {} has an empty name", kind)));
        if (!seen.insert(element.name).second)
            throw InputError(
                about(element.id, format("the name {} is taken by another {}", inQuotes(element.name), kind)));
    }
}

class Compiler {
public:
    explicit Compiler(const Model& model) : model_(model), indexOf_(indexById(model.classes)) {}

    Problem compile() {
        if (count(model_.classes) > limits::classes)
            throw InputError("the model has more than 2,000 classes, which is the limit");
        if (count(model_.hyperedges) > limits::hyperedges)
            throw InputError("the model has more than 20,000 hyperedges, which is the limit");
        checkNames(model_.parameters, "parameter");
        checkNames(model_.classes, "class");
        checkNames(model_.hyperedges, "hyperedge");
        problem_.continuous = model_.continuous;
        problem_.unit = model_.unit;
        problem_.rates.resize(model_.classes.size());
        addAll(model_.parameters, "parameter");
        addAll(model_.classes, "class");
        addAll(model_.hyperedges, "hyperedge");
        addAll(model_.sources, "source");
        if (std::ranges::any_of(model_.hyperedges, &Hyperedge::hasFormula)) {
            const FormulaNames names = formulaNamesOf(problem_);
            forEachPart(model_.hyperedges, "hyperedge", [&](int e) { addFormulas(e, names); });
        }
        findResources();
        fitCapacitiesToWholeItems();
        std::erase_if(problem_.tunable, [&](const TunableParameter& parameter) {
            return !namesInFormulas_.contains(parameter.name) || namesInNumbers_.contains(parameter.name);
        });
        if (isZero(problem_.rates) && !problem_.scheduled() && (!problem_.timed() || isZero(problem_.initial)))
            problem_.warnings.push_back({"Nothing arrives: give a class a rate.", Code::NothingArrives});
        return std::move(problem_);
    }

private:
    template <class List>
    void addAll(const List& list, std::string_view kind) {
        forEachPart(list, kind, [&](int i) { add(list[i]); });
    }

    template <class List, class Visit>
    void forEachPart(const List& list, std::string_view kind, const Visit& visit) {
        for (int i = 0; i < count(list); ++i) {
            try {
                field_ = {};
                item_ = -1;
                outcome_.clear();
                visit(i);
            } catch (const InputError& error) {
                std::string place =
                    format("{} {}", kind, list[i].name.empty() ? std::to_string(i + 1) : inQuotes(list[i].name));
                if constexpr (std::is_same_v<List, std::vector<Source>>)
                    if (field_ == "schedule" && list[i].name.empty())
                        place += format(" ({})", sourceLabel(model_, list[i]));
                if (!outcome_.empty()) place += format(", outcome {}", outcome_);
                if (!field_.empty()) place += format(", {}", field_);
                if (item_ >= 0) place += " of " + inQuotes(problem_.classNames[item_]);
                const Diagnostic& reason = error.reason();
                throw InputError(Diagnostic{error.what(), reason.code, reason.detail, list[i].id}).within(place);
            }
        }
    }

    void findResources() {
        if (problem_.processes.empty()) return;
        std::vector<bool> isResource(problem_.classes());
        for (const auto& [e, process] : problem_.processes)
            for (const Entry& held : process.holds) isResource[held.index] = true;
        const auto ruleOut = [&](const SparseVector& arcs) {
            for (const Entry& arc : arcs) isResource[arc.index] = false;
        };
        std::ranges::for_each(problem_.columns, ruleOut);
        for (const auto& [e, process] : problem_.processes) ruleOut(process.takes);
        const std::vector<bool> brought = problem_.brought();
        for (int v = 0; v < problem_.classes(); ++v) {
            // One whose units can be lost is a queue like any other.
            if (!isResource[v] || brought[v] || problem_.leaky(v)) continue;
            problem_.resources.push_back(v);
            if (!model_.classes[v].cost) problem_.costs[v] = 0;
        }
    }

    /// Or a full shelf would keep part of an item, which could never leave.
    void fitCapacitiesToWholeItems() {
        std::vector<bool> whole;
        whole.reserve(problem_.initial.size());
        for (const Rational& initial : problem_.initial) whole.push_back(initial.get_den() == 1);
        for (int e = 0; e < problem_.edges(); ++e)
            problem_.forEachAmount(
                e, [&](int v, const Rational& amount) { whole[v] = whole[v] && amount.get_den() == 1; });
        for (const Stream& stream : problem_.streams)
            for (const auto& [v, size] : stream.items)
                whole[v] = whole[v] && stream.kind == SourceKind::Batch && size.grain && size.grain->get_den() == 1;
        for (int v = 0; v < problem_.classes(); ++v)
            if (auto& capacity = problem_.capacities[v]; capacity && whole[v] && capacity->get_den() != 1) {
                capacity = floorOf(*capacity);
                problem_.warnings.push_back(
                    about(problem_.classIds[v], format("{} comes in whole items, so its capacity is taken as {}.",
                                                       problem_.classNames[v], readable(*capacity))));
            }
    }

    static void noteNames(const std::string& text, std::set<std::string>& names) {
        for (const FormulaWord& word : wordsOfFormula(text))
            if (word.kind == FormulaWord::Kind::Name) names.insert(word.text);
    }

    void noteNumber(const Number& typed) {
        if (typed.text.find('.') != std::string::npos) problem_.notation = Notation::Decimals;
        if (typed.quoted) noteNames(typed.text, namesInNumbers_);
    }

    void addFormulas(int e, const FormulaNames& names) {
        const auto formula = [&](const std::optional<Number>& typed, std::string_view field) -> std::optional<Formula> {
            if (!typed) return std::nullopt;
            field_ = field;
            if (!problem_.parameters.empty()) noteNames(typed->text, namesInFormulas_);
            return parseFormula(typed->text, names, problem_.parameters);
        };
        if (const Hyperedge& edge = model_.hyperedges[e]; edge.hasFormula())
            problem_.formulas[e] = {formula(edge.when, "when"), formula(edge.score, "score")};
    }

    void requireContinuousTime() const {
        if (!model_.continuous) throw InputError("it needs continuous time, but this model's time is discrete");
    }

    Rational number(const Number& typed, std::string_view field, bool isDuration = false) {
        field_ = field;
        noteNumber(typed);
        Value value = isDuration ? evaluateDuration(typed.text, model_.unit, problem_.parameters)
                                 : evaluate(typed.text, problem_.parameters);
        problem_.exact = problem_.exact && value.exact;
        return std::move(value.number);
    }

    Rational amount(const Number& typed, std::string_view field, bool isDuration = false) {
        Rational value = number(typed, field, isDuration);
        if (value < 0) throw InputError(format("it cannot be negative, but is {}", readable(value)));
        return value;
    }

    void add(const Parameter& parameter) {
        if (!isIdentifier(parameter.name))
            throw InputError(
                "the name must be an identifier (a letter, then letters, digits or _) other than pi and sqrt");
        const auto valueOf = [&](const Number& typed, std::string_view field) {
            field_ = field;
            return evaluate(typed.text, problem_.parameters);
        };
        TunableParameter& range = problem_.tunable.emplace_back(TunableParameter{parameter.name});
        if (parameter.min) range.min = valueOf(*parameter.min, "min").number;
        if (parameter.max) range.max = valueOf(*parameter.max, "max").number;
        if (range.min && range.max && *range.max < *range.min) throw InputError("it is less than min");
        noteNumber(parameter.value);
        problem_.parameters.emplace(parameter.name, valueOf(parameter.value, "value"));
    }

    void add(const ItemClass& item) {
        problem_.classNames.push_back(item.name);
        problem_.classIds.push_back(item.id);
        problem_.initial.push_back(amount(item.initial.value_or(Number()), "initial"));
        problem_.costs.push_back(amount(item.cost.value_or(Number{"1"}), "cost"));
        problem_.penalties.push_back(amount(item.penalty.value_or(Number()), "penalty"));
        problem_.capacities.push_back(item.capacity ? std::optional(amount(*item.capacity, "capacity")) : std::nullopt);
        problem_.patiences.push_back(item.patience ? std::optional(distribution(*item.patience, "patience"))
                                                   : std::nullopt);
        if (item.patience) requireContinuousTime();
    }

    void add(const Hyperedge& edge) {
        problem_.edgeNames.push_back(edge.name);
        problem_.edgeIds.push_back(edge.id);
        problem_.rewards.push_back(number(edge.reward.value_or(Number()), "reward"));
        problem_.priorities.push_back(number(edge.priority.value_or(Number()), "priority"));
        problem_.columns.push_back(amountsOf(edge.arcs, "weight"));
        if (edge.isProcess()) addProcess(edge, problem_.edges() - 1);
        if (!problem_.acts(problem_.edges() - 1))
            problem_.warnings.push_back(
                about(edge.id, format("Hyperedge {} has no arc, and is ignored.", inQuotes(edge.name))));
    }

    /// Only a weight may be negative.
    SparseVector amountsOf(const std::vector<Arc>& arcs, std::string_view field) {
        SparseVector amounts;
        amounts.reserve(arcs.size());
        for (const Arc& arc : arcs) {
            item_ = indexOf_.at(arc.item);
            if (Rational value = field == "weight" ? number(arc.weight, field) : amount(arc.weight, field); value != 0)
                amounts.push_back({item_, std::move(value)});
        }
        item_ = -1;
        std::ranges::sort(amounts, {}, &Entry::index);
        return amounts;
    }

    std::vector<Process::Ending> endingsOf(const Hyperedge& edge, const SparseVector& products) {
        std::vector<Process::Ending> endings;
        Rational rest = 1;
        for (int k = 0; k < count(edge.outcomes); ++k) {
            const Outcome& outcome = edge.outcomes[k];
            outcome_ = outcome.name.empty() ? std::to_string(k + 1) : inQuotes(outcome.name);
            endings.push_back({k, outcome.name.empty() ? format("outcome {}", k + 1) : outcome.name,
                               amount(outcome.chance, "chance"), number(outcome.reward.value_or(Number()), "reward"),
                               added(products, amountsOf(outcome.makes, "amount"))});
            rest -= endings.back().chance;
        }
        outcome_.clear();
        field_ = "outcomes";
        if (rest < 0)
            throw InputError(format("their chances add up to {}, which is more than 1", problem_.text(1 - rest)));
        endings.push_back({-1, endings.empty() ? "" : "otherwise", rest, 0, products});
        std::erase_if(endings, [](const Process::Ending& ending) { return ending.chance == 0; });
        return endings;
    }

    /// Its column and its reward become their means.
    void addProcess(const Hyperedge& edge, int e) {
        Process process{.holds = amountsOf(edge.holds, "held amount"), .startReward = problem_.rewards[e]};
        SparseVector products;
        for (const auto& [v, weight] : problem_.columns[e])
            (weight > 0 ? process.takes : products).push_back({v, abs(weight)});
        process.endings = endingsOf(edge, products);
        if (edge.duration) process.duration = distribution(*edge.duration, "duration");
        if (process.lasts()) requireContinuousTime();
        warnOfInfiniteVariance(process.duration, edge.id, format("The durations of {}", inQuotes(edge.name)));
        process.cost = edge.cost ? amount(*edge.cost, "cost") : dot(problem_.costs, process.takes);
        if (!process.lasts()) process.cost = 0;
        if (process.needs().empty() && process.meanMakes().empty()) return;
        problem_.columns[e] = added(process.takes, process.meanMakes(), -1);
        for (const Process::Ending& ending : process.endings) problem_.rewards[e] += ending.chance * ending.reward;
        if (process.lasts() || !process.holds.empty() || !edge.outcomes.empty())
            problem_.processes[e] = std::move(process);
    }

    void warnOfInfiniteVariance(const Distribution& law, Id subject, const std::string& what) {
        if (!law.variance)
            problem_.warnings.push_back(
                about(subject, what + " have infinite variance (alpha ≤ 2), which the theorems do not cover."));
    }

    void addGaps(Stream& stream, const Source& source, const NumberOrLaw& typed) {
        const Distribution gaps = distribution(typed, "gaps");
        requireContinuousTime();
        if (source.kind != SourceKind::Batch) throw InputError("only a source of batches has them");
        if (gaps.mean == 0) throw InputError("their mean must be positive");
        warnOfInfiniteVariance(gaps, source.id, format("The gaps of {}", inQuotes(sourceLabel(model_, source))));
        if (!gaps.exponential()) stream.gaps = gaps;
    }

    void add(const Source& source) {
        const std::string& kind = sourceKindNames()[static_cast<int>(source.kind)];
        if (source.kind != SourceKind::Batch && !model_.continuous)
            throw InputError(format("a {} source needs continuous time, but this model's time is discrete", kind));
        Stream stream{source.kind, amount(source.rate, "rate"), 0, {}, {}, source.name};
        if (source.kind == SourceKind::Gamma || source.kind == SourceKind::InverseGaussian) {
            field_ = "variance";
            if (!source.variance) throw InputError(format("a {} source needs one", kind));
            stream.variance = amount(*source.variance, "variance");
            if (stream.variance == 0) throw InputError("it must be positive; a source that does not vary is a flow");
        }
        if (source.gaps) addGaps(stream, source, *source.gaps);
        if (source.schedule) {
            const Rational factor = stream.schedule.emplace(timetable(*source.schedule, stream.rate)).longRunFactor();
            stream.rate *= factor;
            if (factor > 0) stream.variance *= factor;
        }
        for (const Delivery& delivery : source.items) {
            item_ = indexOf_.at(delivery.item);
            field_ = "size";
            if (!delivery.size.law.empty() && source.kind != SourceKind::Batch)
                throw InputError(format("only a batch source takes a law, and this is a {}", kind));
            Distribution size = distribution(delivery.size, "size");
            if (!size.variance)
                warnOfInfiniteVariance(size, source.id,
                                       format("The batches of {}", inQuotes(problem_.classNames[item_])));
            problem_.rates[item_] += stream.rate * size.mean;
            stream.items.push_back({item_, std::move(size)});
        }
        problem_.streams.push_back(std::move(stream));
    }

    Timetable timetable(const RateSchedule& schedule, const Rational& rate) {
        field_ = "schedule";
        requireContinuousTime();
        Vector times;
        Vector factors;
        for (const Number& time : schedule.times) times.push_back(number(time, field_, true));
        for (const Number& factor : schedule.factors) factors.push_back(number(factor, field_));
        return {std::move(times), std::move(factors),
                schedule.period ? std::optional(number(*schedule.period, field_, true)) : std::nullopt, rate};
    }

    Distribution distribution(const NumberOrLaw& size, std::string_view field) {
        const bool isDuration = field != "size";
        Distribution result;
        if (size.law.empty()) {
            result.grain = result.mean = amount(size.fixed, field, isDuration);
            result.variance = 0;
            return result;
        }
        result.law = &lawNamed(size.law);
        for (int i = 0; i < count(result.law->keys); ++i) {
            const std::string& key = result.law->keys[i];
            const bool scales = key == "mean" || key == "min" || key == "max";
            result.arguments.push_back(number(size.arguments.at(i), key, isDuration && scales));
        }
        for (const Number& value : size.values) result.values.push_back(number(value, "values", isDuration));
        for (const Number& weight : size.weights) result.probabilities.push_back(number(weight, "weights"));
        field_ = field;
        result.law->describe(result);
        if (!result.random()) result.grain = result.mean;
        return result;
    }

    const Model& model_;
    std::map<Id, int> indexOf_;
    std::set<std::string> namesInFormulas_;
    std::set<std::string> namesInNumbers_;
    Problem problem_;
    // What is being read, for the message if it is wrong.
    std::string_view field_;
    int item_ = -1;
    std::string outcome_;
};

} // namespace

Problem compile(const Model& model) {
    return Compiler(model).compile();
}

} // namespace hm

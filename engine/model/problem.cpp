#include "engine/model/problem.h"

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
        if (std::ranges::any_of(model_.hyperedges, &Hyperedge::hasFormula))
            classIndex_ = classIndexOf(problem_.classNames);
        addAll(model_.hyperedges, "hyperedge");
        addAll(model_.sources, "source");
        fitCapacitiesToWholeItems();
        std::erase_if(problem_.tunable, [&](const TunableParameter& parameter) {
            return !namesInFormulas_.contains(parameter.name) || namesInNumbers_.contains(parameter.name);
        });
        if (isZero(problem_.rates) && !problem_.scheduled())
            problem_.warnings.push_back({"Nothing arrives: give a class a rate.", Code::NothingArrives});
        return std::move(problem_);
    }

private:
    template <class List>
    void addAll(const List& list, std::string_view kind) {
        for (int i = 0; i < count(list); ++i) {
            try {
                field_ = {};
                item_ = -1;
                add(list[i]);
            } catch (const InputError& error) {
                std::string place =
                    format("{} {}", kind, list[i].name.empty() ? std::to_string(i + 1) : inQuotes(list[i].name));
                if constexpr (std::is_same_v<List, std::vector<Source>>)
                    if (field_ == "schedule" && list[i].name.empty())
                        place += format(" ({})", sourceLabel(model_, list[i]));
                if (!field_.empty()) place += format(", {}", field_);
                if (item_ >= 0) place += " of " + inQuotes(problem_.classNames[item_]);
                const Diagnostic& reason = error.reason();
                throw InputError(Diagnostic{error.what(), reason.code, reason.detail, list[i].id}).within(place);
            }
        }
    }

    /// Or a full shelf would keep part of an item, which could never leave.
    void fitCapacitiesToWholeItems() {
        std::vector<bool> whole;
        whole.reserve(problem_.initial.size());
        for (const Rational& initial : problem_.initial) whole.push_back(initial.get_den() == 1);
        for (const SparseVector& column : problem_.columns)
            for (const auto& [v, weight] : column) whole[v] = whole[v] && weight.get_den() == 1;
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

    std::optional<Formula> formula(const std::optional<Number>& typed, std::string_view field) {
        if (!typed) return std::nullopt;
        field_ = field;
        Formula parsed = parseFormula(typed->text, classIndex_, problem_.parameters);
        if (!problem_.parameters.empty()) noteNames(typed->text, namesInFormulas_);
        return parsed;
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
        if (item.patience && !model_.continuous)
            throw InputError("it needs continuous time, but this model's time is discrete");
    }

    void add(const Hyperedge& edge) {
        problem_.edgeNames.push_back(edge.name);
        problem_.edgeIds.push_back(edge.id);
        problem_.rewards.push_back(number(edge.reward.value_or(Number()), "reward"));
        problem_.priorities.push_back(number(edge.priority.value_or(Number()), "priority"));
        if (edge.hasFormula())
            problem_.formulas[problem_.edges() - 1] = {formula(edge.when, "when"), formula(edge.score, "score")};
        SparseVector column;
        column.reserve(edge.arcs.size());
        for (const Arc& arc : edge.arcs) {
            item_ = indexOf_.at(arc.item);
            if (Rational weight = number(arc.weight, "weight"); weight != 0)
                column.push_back({item_, std::move(weight)});
        }
        std::ranges::sort(column, {}, &Entry::index);
        if (column.empty())
            problem_.warnings.push_back(
                about(edge.id, format("Hyperedge {} has no arc, and is ignored.", inQuotes(edge.name))));
        problem_.columns.push_back(std::move(column));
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
                problem_.warnings.push_back(about(
                    source.id,
                    format("The batches of {} have infinite variance (alpha ≤ 2), which the theorems do not cover.",
                           inQuotes(problem_.classNames[item_]))));
            problem_.rates[item_] += stream.rate * size.mean;
            stream.items.push_back({item_, std::move(size)});
        }
        problem_.streams.push_back(std::move(stream));
    }

    Timetable timetable(const RateSchedule& schedule, const Rational& rate) {
        field_ = "schedule";
        if (!model_.continuous) throw InputError("it needs continuous time, but this model's time is discrete");
        Vector times;
        Vector factors;
        for (const Number& time : schedule.times) times.push_back(number(time, field_, true));
        for (const Number& factor : schedule.factors) factors.push_back(number(factor, field_));
        return {std::move(times), std::move(factors),
                schedule.period ? std::optional(number(*schedule.period, field_, true)) : std::nullopt, rate};
    }

    Distribution distribution(const NumberOrLaw& size, std::string_view field) {
        const bool isDuration = field == "patience";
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
    ClassIndex classIndex_;
    std::set<std::string> namesInFormulas_;
    std::set<std::string> namesInNumbers_;
    Problem problem_;
    // What is being read, for the message if it is wrong.
    std::string_view field_;
    int item_ = -1;
};

} // namespace

Problem Problem::withOnly(const std::vector<bool>& allowed) const {
    Problem rest = *this;
    for (int e = 0; e < edges(); ++e)
        if (!allowed[e]) rest.columns[e].clear();
    return rest;
}

bool Problem::leaky() const {
    for (int v = 0; v < classes(); ++v)
        if (leaky(v)) return true;
    return false;
}

bool Problem::priced() const {
    for (int v = 0; v < classes(); ++v)
        if (costs[v] != 1 || (leaky(v) && penalties[v] > 0)) return true;
    return false;
}

bool Problem::isPlainGraph() const {
    const auto isEdge = [](const SparseVector& column) {
        return column.empty() || (column.size() == 2 && column[0].value == 1 && column[1].value == 1);
    };
    const auto isSingle = [](const Stream& stream) {
        return (stream.rate == 0 && !stream.scheduled()) ||
               (stream.kind == SourceKind::Batch && stream.items.size() == 1 && !stream.items[0].size.random() &&
                stream.items[0].size.mean == 1);
    };
    return std::ranges::all_of(columns, isEdge) && std::ranges::all_of(streams, isSingle);
}

bool Problem::produces() const {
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
           capacities == other.capacities && penalties == other.penalties;
}

Problem compile(const Model& model) {
    return Compiler(model).compile();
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
    const Distribution one{.mean = 1, .variance = 0, .grain = 1};
    for (int v = 0; v < count(rates); ++v) problem.streams.push_back({SourceKind::Batch, rates[v], 0, {{v, one}}});
    problem.classNames = std::move(classNames);
    problem.edgeNames = std::move(edgeNames);
    problem.columns = std::move(columns);
    problem.rates = std::move(rates);
    return problem;
}

} // namespace hm

#include "engine/requests/editable_rules.h"

#include "engine/model/formula_words.h"
#include "engine/simulation/simulation.h"

namespace hm {
namespace {

/// Of a learnt price. More would only make the formulas hard to read.
constexpr int digitsOfAPrice = 4;

class RuleWriter {
public:
    RuleWriter(const Simulation& run, const RunSettings& settings)
        : run_(run), network_(run.network()), problem_(network_.problem), settings_(settings),
          options_(settings.policy.info().evaluate(settings.options, problem_.parameters)),
          rules_{Strings(problem_.edges()), Strings(problem_.edges())} {
        Strings parameters;
        for (const auto& [name, value] : problem_.parameters) parameters.push_back(name);
        for (const std::string& name : problem_.classNames) names_.push_back(classInFormula(name, parameters));
    }

    EditableRules write() {
        if (options_.number("filter")) throw InputError("the option filter cannot be written as formulas. Turn it off");
        if (settings_.policy == "prices") {
            writePrices();
        } else {
            settings_.policy == "longest" ? writeLongest() : writePriority();
            writeSupplies();
        }
        for (int e = 0; e < problem_.edges(); ++e)
            if (!network_.edges[e].allowed && problem_.acts(e)) rules_.whens[e] = "0";
        return std::move(rules_);
    }

private:
    static std::string textOf(const Rational& value) { return Number::of(value).text; }
    static Rational typedValue(double value, int digits = 15) { return roundToDigits(Rational(value), digits); }

    /// "2 * a - b + 3".
    [[nodiscard]] std::string sumText(const SparseVector& weights, const Rational& constant = 0) const {
        std::string text;
        const auto add = [&](const Rational& value, const std::string& name) {
            if (value == 0) return;
            text += text.empty() ? (value < 0 ? "-" : "") : (value < 0 ? " - " : " + ");
            text += name.empty() ? textOf(abs(value)) : (abs(value) == 1 ? name : textOf(abs(value)) + " * " + name);
        };
        for (const auto& [v, weight] : weights) add(weight, names_[v]);
        add(constant, "");
        return text.empty() ? "0" : text;
    }

    [[nodiscard]] Strings queueNames() const {
        Strings queues;
        for (int v = 0; v < problem_.classes(); ++v)
            if (!problem_.isResource(v)) queues.push_back(names_[v]);
        return queues;
    }

    void writeLongest() {
        const auto beta = options_.number("beta");
        for (int e = 0; e < problem_.edges(); ++e)
            rules_.scores[e] =
                sumText(problem_.columns[e], beta ? Rational(problem_.rewards[e] / typedValue(*beta)) : 0);
    }

    void writePriority() {
        const auto threshold = options_.number("threshold");
        Strings order = split(options_.text("order"), ',');
        for (std::string& name : order) name = std::string(trimmed(name));
        for (int e = 0; e < problem_.edges(); ++e) {
            rules_.scores[e] = textOf(problem_.priorities[e]);
            if (!threshold) continue;
            const Rational pressed =
                options_.text("order").empty()
                    ? Rational(-problem_.priorities[e])
                    : Rational(static_cast<int>(order.end() - std::ranges::find(order, problem_.edgeNames[e])));
            rules_.scores[e] = format("if(max({}) > {}, {}, {})", join(queueNames(), ", "),
                                      textOf(typedValue(*threshold)), textOf(pressed), rules_.scores[e]);
        }
    }

    /// A greedy policy orders a supply when some hyperedge lacks only such supplies.
    void writeSupplies() {
        const auto supplied = [&](int v) {
            return std::ranges::any_of(network_.items[v].makers, [&](int e) { return network_.edges[e].supply; });
        };
        for (const int e : network_.endlessEdges) {
            if (!network_.edges[e].supply)
                throw InputError(
                    format("{} could be matched for ever, and {} holds it to once a step, which no formula can say",
                           problem_.edgeNames[e], settings_.policy.name));
            Strings demands;
            for (const Amount& product : network_.edges[e].products)
                for (const int user : network_.items[product.item].uses) {
                    Strings tests;
                    for (const auto& [v, weight] : problem_.columns[user])
                        if (v == product.item || (weight > 0 && !supplied(v)))
                            tests.push_back(
                                format("{}{} {} {}", names_[v],
                                       v == product.item && problem_.timed() ? format(" + coming({})", names_[v]) : "",
                                       v == product.item ? "<" : ">=", textOf(weight)));
                    demands.push_back(join(tests, " and "));
                }
            rules_.whens[e] = demands.empty() ? "0" : join(demands, " or ");
            rules_.differences = {"Supplies are now ordered one matching at a time, so a run may differ a little."};
        }
    }

    /// Where the price is start − fall × queue, a matching gains its reward + Σ weight × (fall × (queue − weight/2) −
    /// start).
    void writePrices() {
        const auto prices = run_.policy().prices();
        if (!prices) throw InputError("there are no prices, since a loop has too little stock to run");
        for (int v = 0; v < problem_.classes(); ++v)
            if (!prices->curves[v].table.empty() || problem_.capacities[v])
                throw InputError(format("the price of {} is not a straight line, since the model loses items",
                                        problem_.classNames[v]));
        if (network_.hasLoop)
            throw InputError("on a model with a loop, prices plans whole rounds, which no formula can say");
        for (int e = 0; e < problem_.edges(); ++e) {
            double constant = settings_.brief.sought() == Objective::Value ? toDouble(problem_.rewards[e]) : 0;
            SparseVector slopes;
            for (const auto& [v, exactWeight] : problem_.columns[e]) {
                const PriceCurve& curve = prices->curves[v];
                const double weight = toDouble(exactWeight);
                constant -= weight * (curve.start + curve.fall * weight / 2);
                slopes.push_back({v, typedValue(curve.fall * weight, digitsOfAPrice)});
            }
            const Rational offset = typedValue(constant, digitsOfAPrice);
            rules_.scores[e] = sumText(slopes, offset);
            if (slopes.size() == 1 && slopes[0].value != 0)
                rules_.whens[e] = format("{} {} {}", names_[slopes[0].index], slopes[0].value > 0 ? ">" : "<",
                                         textOf(roundToDigits(-offset / slopes[0].value, digitsOfAPrice)));
            else if (offset < 0 || !network_.edges[e].products.empty())
                rules_.whens[e] = format("{} > {}", sumText(slopes), textOf(-offset));
        }
        rules_.differences = {
            "The prices are rounded. Unlike prices, custom does not hand over to a stable policy when a "
            "queue grows long."};
    }

    const Simulation& run_;
    const Network& network_;
    const Problem& problem_;
    const RunSettings& settings_;
    OptionValues options_;
    EditableRules rules_;
    /// By class, as formulas write them.
    Strings names_;
};

} // namespace

void EditableRules::writeInto(Model& model) const {
    const auto formula = [](const std::string& text) {
        return text.empty() ? std::nullopt : std::optional(Number::typed(text));
    };
    for (int e = 0; e < count(model.hyperedges); ++e) {
        model.hyperedges[e].when = formula(whens.at(e));
        model.hyperedges[e].score = formula(scores.at(e));
    }
}

bool mayBecomeRules(std::string_view policy) {
    return policy == "longest" || policy == "priority" || policy == "prices";
}

EditableRules editableRules(const Facts& facts, const RunSettings& settings, const Stop& stop) {
    if (!mayBecomeRules(settings.policy.name))
        throw InputError("only longest, priority and prices can be written as formulas");
    return RuleWriter(Simulation(facts, settings, stop), settings).write();
}

} // namespace hm

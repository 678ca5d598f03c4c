#include "engine/formats/tables/patience_cells.h"
#include "engine/formats/tables/rules.h"
#include "engine/formats/tables/table.h"

namespace hm {
namespace {

/// With a space between each two that are not empty.
std::string spaced(Strings words) {
    std::erase(words, "");
    return join(words, " ");
}

class RuleWriter {
public:
    RuleWriter(const Model& model, const Problem& problem)
        : model_(model), problem_(problem), indexOf_(indexById(model.classes)), mentioned_(problem.classes()) {}

    std::string text() {
        std::string lines;
        for (const Stream& stream : problem_.streams)
            if (!stream.items.empty()) lines += sourceLine(stream) + "\n";
        for (int e = 0; e < problem_.edges(); ++e) lines += hyperedgeLine(e) + "\n";
        for (int v = 0; v < problem_.classes(); ++v)
            if (problem_.initial[v] != 0 || !mentioned_[v])
                lines += format("{} = {}\n", mention(v), Number::of(problem_.initial[v]).text);
        return (model_.unit.empty() ? "" : format("unit: {}\n", model_.unit)) + orderLine() + lines;
    }

private:
    std::string mention(int v) {
        if (!mentioned_[v]) order_.push_back(v);
        mentioned_[v] = true;
        return nameInRule(problem_.classNames[v]);
    }

    /// A reader takes the classes in the order in which it meets them.
    [[nodiscard]] std::string orderLine() const {
        if (std::ranges::is_sorted(order_)) return {};
        Strings names;
        std::ranges::transform(problem_.classNames, std::back_inserter(names), nameInRule);
        return format("classes: {}\n", join(names, ", "));
    }

    [[nodiscard]] Rational valueOf(const Number& number) const {
        return evaluate(number.text, problem_.parameters).number;
    }

    /// Of those arcs whose weight has this sign.
    [[nodiscard]] SparseVector amountsOf(const std::vector<Arc>& arcs, int sign = 1) const {
        SparseVector amounts;
        for (const Arc& arc : arcs)
            if (const Rational amount = sign * valueOf(arc.weight); amount > 0)
                amounts.push_back({indexOf_.at(arc.item), amount});
        std::ranges::sort(amounts, {}, &Entry::index);
        return amounts;
    }

    std::string sideOf(const SparseVector& amounts) {
        Strings terms;
        for (const auto& [v, amount] : amounts)
            terms.push_back(spaced({amount == 1 ? "" : Number::of(amount).text, mention(v)}));
        return join(terms, " + ");
    }

    static std::string labelOf(const std::string& name) { return name.empty() ? "" : nameInRule(name) + ":"; }

    [[nodiscard]] std::string rewardOf(const std::optional<Number>& reward) const {
        const Rational value = valueOf(reward.value_or(Number()));
        return value == 0 ? "" : "reward " + Number::of(value).text;
    }

    std::string sourceLine(const Stream& stream) {
        SparseVector amounts;
        for (const auto& [v, size] : stream.items) amounts.push_back({v, size.mean});
        Strings words{labelOf(stream.name), "->", sideOf(amounts), "@", Number::of(stream.rate).text};
        if (stream.gaps) words.push_back("gaps " + (stream.regular() ? "regular" : patienceCell(*stream.gaps)));
        return spaced(words);
    }

    std::string outcomeOf(const Outcome& outcome) {
        const Rational chance = valueOf(outcome.chance);
        const Number percent = Number::of(100 * chance);
        const std::string products = sideOf(amountsOf(outcome.makes));
        return spaced({"|", labelOf(outcome.name), percent.quoted ? Number::of(chance).text : percent.text + "%",
                       products.empty() ? "" : "->", products, rewardOf(outcome.reward)});
    }

    std::string hyperedgeLine(int e) {
        const Hyperedge& edge = model_.hyperedges[e];
        const SparseVector held = amountsOf(edge.holds);
        const Process* process = problem_.process(e);
        Strings words{labelOf(edge.name),
                      sideOf(added(amountsOf(edge.arcs), held)),
                      "->",
                      sideOf(added(amountsOf(edge.arcs, -1), held)),
                      process && process->lasts() ? "after " + patienceCell(process->duration) : "",
                      rewardOf(edge.reward)};
        for (const Outcome& outcome : edge.outcomes) words.push_back(outcomeOf(outcome));
        return spaced(words);
    }

    const Model& model_;
    const Problem& problem_;
    std::map<Id, int> indexOf_;
    std::vector<bool> mentioned_;
    std::vector<int> order_;
};

/// The model without what rules hold.
Model beyondRules(Model model, const Problem& problem) {
    if (hasDelays(problem)) model.continuous = false;
    model.unit.clear();
    model.sources.clear();
    for (Hyperedge& edge : model.hyperedges) {
        edge.duration.reset();
        edge.holds.clear();
        edge.outcomes.clear();
    }
    return model;
}

} // namespace

Written writeRules(const Model& model) {
    const Problem problem = compile(model);
    Strings dropped = droppedBeyondMatrix(beyondRules(model, problem), problem);
    const auto fixedBatches = [](const Stream& stream) {
        return stream.kind == SourceKind::Batch &&
               std::ranges::none_of(stream.items, [](const Stream::Item& item) { return item.size.random(); });
    };
    if (!std::ranges::all_of(problem.streams, fixedBatches))
        dropped.emplace_back("Laws and flows are lost: each source brings batches of its mean size.");
    if (!problem.exact) dropped.emplace_back("Irrational numbers are written to 40 digits.");
    return {RuleWriter(model, problem).text(), std::move(dropped)};
}

} // namespace hm

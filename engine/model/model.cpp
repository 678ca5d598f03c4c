#include "engine/model/model.h"

namespace hm {
namespace {

bool isJsonNumber(std::string_view text) {
    const auto take = [&](std::string_view letters) {
        const bool found = !text.empty() && letters.find(text.front()) != std::string_view::npos;
        if (found) text.remove_prefix(1);
        return found;
    };
    const auto digits = [&] {
        const auto before = text.size();
        while (take("0123456789")) {
        }
        return text.size() < before;
    };
    if (text == "-0") return false; // a reader of JSON drops its sign
    take("-");
    if (!take("0") && !digits()) return false;
    if (take(".") && !digits()) return false;
    if (take("eE")) {
        take("+-");
        if (!digits()) return false;
    }
    return text.empty();
}

} // namespace

Number Number::typed(std::string_view text) {
    text = trimmed(text);
    return {std::string(text), !isJsonNumber(text)};
}

Number Number::of(const Rational& value) {
    if (value.get_den() != 1 && roundToDigits(value, 12) == value) return typed(format("{:.12g}", toDouble(value)));
    return typed(value.get_str());
}

std::vector<Id> Hyperedge::classes() const {
    std::vector<Id> all;
    forEachListOfArcs(*this, [&](const std::vector<Arc>& list) {
        for (const Arc& arc : list)
            if (&list == &arcs || std::ranges::count(all, arc.item) == 0) all.push_back(arc.item);
    });
    return all;
}

const Strings& sourceKindNames() {
    static const Strings names{"batch", "flow", "gamma", "inverse-gaussian"};
    return names;
}

std::string titleOf(const Model& model) {
    if (!model.title.empty()) return model.title;
    return format("A model of {} and {}", counted(count(model.classes), "class", "classes"),
                  counted(count(model.hyperedges), "hyperedge", "hyperedges"));
}

std::string sourceLabel(const Model& model, const Source& source) {
    if (!source.name.empty()) return source.name;
    Strings names;
    for (const Delivery& delivery : source.items) names.push_back(byId(model.classes, delivery.item).name);
    return names.empty() ? "nothing" : join(names, " + ");
}

} // namespace hm

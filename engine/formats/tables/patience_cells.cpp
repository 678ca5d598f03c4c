#include "engine/formats/tables/patience_cells.h"

#include "engine/model/laws.h"

namespace hm {

std::optional<NumberOrLaw> lawInCell(std::string_view cell, const CellNumbers& numbers) {
    const auto open = cell.find('(');
    const Law* law = findByName(laws(), lowerCase(trimmed(cell.substr(0, open))));
    if (!law) return std::nullopt;
    const Strings keys = law->keys.empty() ? Strings{"values", "weights"} : law->keys;
    const Strings parts = cell.ends_with(')') ? split(cell.substr(open + 1, cell.size() - open - 2), ';') : Strings();
    if (parts.size() != keys.size()) throw InputError(format("write this law as {}({})", law->name, join(keys, "; ")));
    NumberOrLaw size{.law = law->name};
    for (int k = 0; k < count(parts); ++k) {
        if (!law->keys.empty()) size.arguments.push_back(numbers.read(trimmed(parts[k])));
        for (const std::string& word : law->keys.empty() ? split(parts[k], ' ') : Strings())
            if (!word.empty()) (k == 0 ? size.values : size.weights).push_back(numbers.read(word));
    }
    return size;
}

std::string patienceCell(const Distribution& patience) {
    const auto joined = [](const Vector& values, std::string_view gap) {
        Strings texts;
        for (const Rational& value : values) texts.push_back(Number::of(value).text);
        return join(texts, gap);
    };
    if (!patience.law) return Number::of(patience.mean).text;
    return format("{}({})", patience.law->name,
                  patience.values.empty() ? joined(patience.arguments, "; ")
                                          : joined(patience.values, " ") + "; " + joined(patience.probabilities, " "));
}

} // namespace hm

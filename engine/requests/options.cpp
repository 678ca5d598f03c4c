#include "engine/requests/options.h"

namespace hm {
namespace {

std::string checkedChoice(const OptionInfo& option, const std::string& given) {
    static const Options synonyms{{"1", "true"},  {"yes", "true"}, {"on", "true"},
                                  {"0", "false"}, {"no", "false"}, {"off", "false"}};
    const bool isSwitch = option.choices == Strings{"false", "true"};
    std::string choice = isSwitch && synonyms.contains(given) ? synonyms.at(given) : given;
    if (std::ranges::count(option.choices, choice) == 0)
        throw InputError(
            format("option {} must be {}, not {}", option.name, join(option.choices, " or "), inQuotes(given)));
    return choice;
}

double checkedNumber(const OptionInfo& option, const std::string& given, const Scope& parameters) {
    const double value = within("option " + option.name, [&] { return toDouble(evaluate(given, parameters).number); });
    const auto [most, mayBeZero] = option.range;
    if (value < 0 || (value == 0 && !mayBeZero))
        throw InputError(format("option {} must be {}", option.name, mayBeZero ? "0 or more" : "more than 0"));
    if (value > most) throw InputError(format("option {} must be at most {}", option.name, rounded(most)));
    return value;
}

} // namespace

bool meanTheSame(const std::vector<OptionInfo>& first, const std::vector<OptionInfo>& second,
                 const std::string& option) {
    const OptionInfo* one = findByName(first, option);
    const OptionInfo* other = findByName(second, option);
    return one && other && one->description == other->description;
}

OptionKey::OptionKey(const std::string& key) : name(key) {
    const auto mark = key.find('.');
    if (mark == std::string::npos) return;
    policy = key.substr(0, mark);
    name = key.substr(mark + 1);
}

OptionValues::OptionValues(const std::string& policy, const std::vector<OptionInfo>& known, const Options& given,
                           const Scope& parameters) {
    for (const auto& [text, value] : given) {
        const OptionKey key(text);
        if (!key.policy.empty() && key.policy != policy)
            throw InputError(format("option {} is addressed to a policy that is not being run", inQuotes(text)));
        if (!findByName(known, key.name))
            throw InputError(format("it has no option {}.{} Its options are {}", inQuotes(key.name),
                                    suggestion(key.name, namesOf(known)), listed(namesOf(known))));
        if (!key.policy.empty() || !texts_.contains(key.name)) texts_[key.name] = value;
    }
    for (const OptionInfo& option : known) {
        std::string& text = texts_[option.name];
        if (text.empty()) text = option.fallback;
        if (!option.choices.empty()) text = checkedChoice(option, text);
        if (option.takesNumber() && !text.empty()) numbers_[option.name] = checkedNumber(option, text, parameters);
    }
}

std::string OptionValues::text(const std::string& option) const {
    return texts_.contains(option) ? texts_.at(option) : "";
}

std::optional<double> OptionValues::number(const std::string& option) const {
    return numbers_.contains(option) ? std::optional(numbers_.at(option)) : std::nullopt;
}

} // namespace hm

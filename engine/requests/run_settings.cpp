#include "engine/requests/run_settings.h"

#include "engine/model/arrival_log.h"

namespace hm {
namespace {

/// Null if the choice has no such policy or option.
const OptionInfo* optionOf(const RunChoice& choice, const std::string& text) {
    const OptionKey key(text);
    const std::string& owner = key.policy.empty() ? choice.policy : key.policy;
    for (const PolicyInfo& policy : policies())
        if (const OptionInfo* option = findByName(policy.options, key.name);
            option && (owner.empty() || owner == policy.name))
            return option;
    return nullptr;
}

std::string withParametersFollowed(std::string expression, const Model& before, const Model& after) {
    // The last first, since a value may use an earlier parameter.
    for (auto old = before.parameters.rbegin(); old != before.parameters.rend(); ++old) {
        const Parameter* now = findById(after.parameters, old->id);
        expression = substituteName(expression, old->name, now ? now->name : format("({})", old->value.text));
    }
    return expression;
}

std::string withHyperedgesFollowed(const std::string& list, const Model& before, const Model& after) {
    Strings names = split(list, ',');
    for (std::string& name : names) {
        const Hyperedge* old = findByName(before.hyperedges, trimmed(name));
        if (const Hyperedge* now = old ? findById(after.hyperedges, old->id) : nullptr)
            name = replaced(name, old->name, now->name);
    }
    return join(names, ",");
}

} // namespace

RunChoice withNamesFollowed(RunChoice choice, const Model& before, const Model& after) {
    choice.review = withParametersFollowed(choice.review, before, after);
    if (choice.replay && namesOf(before.classes) != namesOf(after.classes)) {
        ArrivalLog log = *choice.replay;
        for (ArrivalLog::Class& logged : log.classes)
            if (const ItemClass* old = findByName(before.classes, logged.name))
                if (const ItemClass* now = findById(after.classes, old->id)) logged.name = now->name;
        choice.replay = std::make_shared<const ArrivalLog>(std::move(log));
    }
    for (auto& [key, value] : choice.options) {
        const OptionInfo* option = optionOf(choice, key);
        if (option && option->takesNumber()) value = withParametersFollowed(value, before, after);
        if (option && option->listsHyperedges) value = withHyperedgesFollowed(value, before, after);
    }
    return choice;
}

void followNames(StudyPlan& plan, const Model& before, const Model& after) {
    const auto follow = [](std::string& text, std::string_view prefix, const auto& old, const auto& now) {
        if (const auto* was = text.starts_with(prefix) ? findByName(old, text.substr(prefix.size())) : nullptr)
            if (const auto* part = findById(now, was->id)) text = std::string(prefix) + part->name;
    };
    for (StudyPlan::Range& range : plan.ranges) {
        follow(range.name, "", before.parameters, after.parameters);
        follow(range.name, "rate of ", before.classes, after.classes);
        follow(range.name, "rate of ", before.sources, after.sources);
        for (std::string* end : {&range.from, &range.to}) *end = withParametersFollowed(*end, before, after);
    }
    for (std::string* text : {&plan.horizon, &plan.passes}) *text = withParametersFollowed(*text, before, after);
    for (std::string* key : {&plan.view.measure, &plan.view.against}) {
        const std::string measure = key->substr(0, key->find('.')) + ".";
        measure == "matching_rates." ? follow(*key, measure, before.hyperedges, after.hyperedges)
                                     : follow(*key, measure, before.classes, after.classes);
    }
    // A scenario that is renamed keeps its place.
    for (std::string& name : plan.scenarios)
        if (const Scenario* old = findByName(before.scenarios, name);
            old && before.scenarios.size() == after.scenarios.size() && !findByName(after.scenarios, name))
            name = after.scenarios[old - before.scenarios.data()].name;
}

std::string policyOf(const RunChoice& choice, const Problem& problem) {
    return choice.policy.empty() ? defaultPolicy(problem) : choice.policy;
}

Options optionsFor(const PolicyChoice& policy, const RunChoice& choice) {
    if (policy == choice.policy) return choice.options;
    const PolicyInfo* info = policy.find();
    const PolicyInfo* chosen = choice.policy.empty() ? info : findByName(policies(), choice.policy);
    Options options;
    for (const auto& [text, value] : choice.options) {
        const OptionKey key(text);
        if (key.policy == policy.name)
            options[key.name] = value;
        else if (key.policy.empty() && info && chosen && meanTheSame(chosen->options, info->options, key.name))
            options.emplace(key.name, value);
    }
    return options;
}

RunSettings settingsOf(const RunChoice& choice, const Problem& problem) {
    RunSettings settings{.policy = policyOf(choice, problem),
                         .options = optionsFor(policyOf(choice, problem), choice),
                         .seed = choice.seed,
                         .warmUp = Integer(std::to_string(choice.warmUp))};
    for (auto& [key, value] : settings.options)
        if (const OptionInfo* option = optionOf(choice, key);
            option && option->takesNumber() && usesAnyName(value, problem.parameters))
            value = Number::of(within(format("option {}", key), [&, &text = value] {
                        return evaluate(text, problem.parameters).number;
                    })).text;
    settings.replay = choice.replay;
    settings.brief.savedPrices = choice.prices;
    if (!choice.objective.empty())
        settings.brief.objective = objectiveNamed(choice.objective);
    else
        settings.brief.seekAnyRewards(problem);
    if (!problem.continuous) return settings;
    settings.irregular = choice.irregular;
    settings.setReview(choice.review, problem);
    return settings;
}

void RunSettings::setReview(const std::string& period, const Problem& problem) {
    if (!period.empty()) review = within("review period", [&] { return evaluate(period, problem.parameters).number; });
}

void RunSettings::lengthen(int times) {
    if (time) *time *= times;
    if (steps) steps = std::min(*steps, std::numeric_limits<std::int64_t>::max() / times) * times;
}

} // namespace hm

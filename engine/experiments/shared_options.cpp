#include "engine/experiments/shared_options.h"

namespace hm {

const PolicyInfo* ownerOf(const Experiment& experiment, const std::string& option) {
    std::vector<PolicyChoice> choices = experiment.policies;
    choices.insert(choices.begin(), experiment.run.policy);
    for (const PolicyChoice& choice : choices)
        if (const PolicyInfo* info = choice.find(); info && findByName(info->options, option)) return info;
    return nullptr;
}

RunSettings settingsFor(const Experiment& experiment, const PolicyChoice& policy) {
    RunSettings settings = experiment.run;
    settings.policy = policy;
    const PolicyInfo& info = policy.info();
    std::erase_if(settings.options, [&](const auto& option) {
        const OptionKey key(option.first);
        if (!key.policy.empty())
            return key.policy != policy.name &&
                   std::ranges::count(experiment.policies, key.policy, &PolicyChoice::name) > 0;
        const PolicyInfo* owner = ownerOf(experiment, key.name);
        return owner && !meanTheSame(owner->options, info.options, key.name);
    });
    return settings;
}

void takeExpressions(Experiment& experiment, const RunChoice& choice, const Problem& problem) {
    if (problem.continuous) experiment.review = choice.review;
    experiment.run.options = choice.options;
    std::erase_if(experiment.run.options, [&](const auto& option) {
        const OptionKey key(option.first);
        return key.policy.empty() ? !ownerOf(experiment, key.name)
                                  : std::ranges::count(experiment.policies, key.policy, &PolicyChoice::name) == 0;
    });
}

Strings optionsWithheld(const Experiment& experiment) {
    Strings sentences;
    for (const PolicyChoice& policy : experiment.policies)
        for (const auto& [name, value] : experiment.run.options)
            if (findByName(policy.info().options, name) && !settingsFor(experiment, policy).options.contains(name) &&
                !experiment.run.options.contains(format("{}.{}", policy.name, name)))
                sentences.push_back(format("Option {0} is taken as {1}'s. It means something else to {2}, which can be "
                                           "given {2}.{0}.",
                                           name, ownerOf(experiment, name)->name, policy.name));
    return sentences;
}

} // namespace hm

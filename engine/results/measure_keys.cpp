#include "engine/results/measure_keys.h"

namespace hm {

const std::vector<MeasureInfo>& measures() {
    using enum MeasureInfo::Of;
    using enum MeasureInfo::Needs;
    static const std::vector<MeasureInfo> all{
        {"mean_total_queue", "mean total queue"},
        {"mean_delay", "mean delay"},
        {"total_cost", "total cost", Model, Costs},
        {"mean_cost", "mean holding cost", Model, Penalties},
        {"loss_rate", "loss rate", Model, Losses},
        {"value_rate", "value", Model, Rewards, true},
        {"reward_rate", "reward rate", Model, Rewards, true},
        {"hindsight_regret_rate", "rate of regret in hindsight", Model, Rewards},
        {"rematching_regret_rate", "rate of rematching regret", Model, Rewards},
        {"hindsight_regret", "regret in hindsight", Model, Rewards, false, false},
        {"rematching_regret", "rematching regret", Model, Rewards, false, false},
        {"mean_queue", "mean queue", Classes},
        {"mean_wait", "mean wait", Classes},
        {"loss_rates", "loss rate", LeakyClasses, Losses},
        {"matching_rates", "matching rate", Hyperedges, Nothing, true},
        {"total_queue", "total queue", Model, Nothing, false, false, true},
        {"queue", "queue", Classes, Nothing, false, false, true},
        {"lost", "amount lost", ModelAndLeakyClasses, Losses, false, false, true},
        {"chance_of_passing", "chance that some queue passes the level", Model, Nothing, false, false, true},
        {"chances_of_passing", "chance of passing the level", Classes, Nothing, false, false, true}};
    return all;
}

bool MeasureInfo::suits(const Problem& problem) const {
    const std::array has{true, problem.priced(), !isZero(problem.penalties), problem.leaky(), !isZero(problem.rewards)};
    return has[static_cast<int>(needs)];
}

Strings MeasureInfo::partsIn(const Problem& problem) const {
    if (of == Of::Hyperedges) return problem.edgeNames;
    Strings names;
    for (int v = 0; v < problem.classes() && of != Of::Model; ++v)
        if (of == Of::Classes || problem.leaky(v)) names.push_back(problem.classNames[v]);
    return names;
}

MeasureKey::MeasureKey(std::string_view key) : info(findByName(measures(), key.substr(0, key.find('.')))) {
    if (const auto dot = key.find('.'); dot != std::string_view::npos) part = key.substr(dot + 1);
    if (!info || (info->of == MeasureInfo::Of::Model && !part.empty()))
        throw InputError(format("no measure is called {}.{} The measures are {}", inQuotes(key),
                                suggestion(key, namesOf(measures())), listed(namesOf(measures()), 20)));
}

std::string MeasureKey::label() const {
    return part.empty() ? info->label : format("{} of {}", info->label, part);
}

} // namespace hm

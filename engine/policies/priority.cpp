#include "engine/policies/greedy.h"
#include "engine/policies/registry.h"

namespace hm {
namespace {

class Priority final : public Greedy<Priority> {
public:
    explicit Priority(PolicySetup& setup) : Greedy(setup) {
        const Problem& problem = setup.problem();
        for (const Rational& priority : problem.priorities) {
            usual_.push_back(toDouble(priority));
            underPressure_.push_back(setup.options().text("order").empty() ? -usual_.back() : 0);
        }
        if (const auto threshold = setup.options().number("threshold")) watch_.emplace(setup.network(), *threshold);
        if (setup.options().text("order").empty()) return;
        if (!watch_) setup.refuse("option order needs the option threshold");
        const Strings names = split(setup.options().text("order"), ',');
        for (int k = 0; k < count(names); ++k) {
            const auto found = std::ranges::find(problem.edgeNames, trimmed(names[k]));
            if (found == problem.edgeNames.end())
                setup.refuse(format("option order: no hyperedge is called {}", inQuotes(trimmed(names[k]))));
            underPressure_[found - problem.edgeNames.begin()] = count(names) - k;
        }
    }

    void onRise(Buffer&, const Amount& rise) {
        if (watch_) watch_->noteRise(rise.item);
    }
    int choose(const Buffer& buffer, std::span<const int> rivals) {
        const auto& priorities = watch_ && watch_->reached(buffer, true) ? underPressure_ : usual_;
        return highestScoring(rivals, [&](int e) { return priorities[e]; });
    }
    double stride(const Buffer& buffer, int e, double times, bool contested) {
        return contested && (watch_ || buffer.network().produces) ? Greedy::stride(buffer, e, times, true) : times;
    }
    static std::string reason() { return "of the possible matchings, it has the highest priority"; }

private:
    std::vector<double> usual_;
    std::vector<double> underPressure_;
    std::optional<LevelWatch> watch_;
};

} // namespace

PolicyInfo priorityPolicy() {
    return {"priority",
            "By priority",
            "Greedy: makes the possible matching of highest priority.",
            Guarantee::None,
            {{"threshold", "", "Use another order while any queue is longer than this.", {}, {1e100, true}},
             {"order",
              "",
              "That order, as hyperedge names with commas between; by default the priorities reversed.",
              {},
              {},
              true}},
            makePolicy<Priority>};
}

} // namespace hm

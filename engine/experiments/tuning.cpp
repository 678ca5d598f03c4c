#include "engine/experiments/tuning.h"

#include "engine/base/parallel.h"
#include "engine/policies/custom.h"

namespace hm {
namespace {

using Values = std::map<std::string, Rational>;

constexpr int gapsInAGrid = 8;
constexpr int mostPasses = 3;
/// No new parameter is taken up after so many settings have been tried.
constexpr int mostSettings = 400;

class Tuner {
public:
    Tuner(const Simulation& custom, const Scorer& scorer, std::uint64_t seed, int runs, std::int64_t steps,
          const Stop& stop)
        : custom_(custom), problem_(custom.network().problem), scorer_(scorer), seed_(seed), runs_(runs), steps_(steps),
          stop_(stop) {}

    Values tune() {
        for (const TunableParameter& parameter : problem_.tunable) best_[parameter.name] = given(parameter.name);
        for (int pass = 0; pass < mostPasses; ++pass) {
            const Values before = best_;
            for (const TunableParameter& parameter : problem_.tunable)
                if (count(shortfalls_) < mostSettings) search(parameter);
            if (best_ == before || problem_.tunable.size() == 1) break;
        }
        std::erase_if(best_, [&](const auto& named) { return named.second == given(named.first); });
        return best_;
    }

private:
    [[nodiscard]] const Rational& given(const std::string& name) const { return problem_.parameters.at(name).number; }

    /// A grid over the whole range, and then finer ones round the best value. A parameter that was typed as a whole
    /// number stays one, unless its range is too narrow for that.
    void search(const TunableParameter& parameter) {
        const Rational& typed = given(parameter.name);
        const Rational reach = std::max<Rational>(4 * abs(typed), 16);
        const Rational least = std::min(typed, parameter.min.value_or(typed < 0 ? Rational(-reach) : Rational(0)));
        const Rational most = std::max(typed, parameter.max.value_or(least + reach + abs(least)));
        const bool whole = typed.get_den() == 1 && least.get_den() == 1 && most - least > 1;
        Rational from = least;
        Rational to = most;
        for (int round = 0; round < (whole ? 12 : 3); ++round) {
            const Rational gap = (to - from) / gapsInAGrid;
            Vector grid;
            for (int k = 0; k <= gapsInAGrid; ++k) {
                const Rational value = from + k * gap;
                grid.push_back(std::clamp(whole ? Rational(floorOf(value)) : roundToDigits(value, 3), least, most));
            }
            takeBestOf(parameter.name, grid);
            if (whole && gap <= 1) return;
            from = std::max<Rational>(least, best_[parameter.name] - gap);
            to = std::min<Rational>(most, best_[parameter.name] + gap);
        }
    }

    void takeBestOf(const std::string& name, const Vector& grid) {
        std::vector<Values> settings{best_};
        for (const Rational& value : grid) settings.emplace_back(best_)[name] = value;
        std::vector<std::pair<const Values, double>*> untried;
        for (const Values& setting : settings)
            if (const auto [entry, isNew] = shortfalls_.emplace(setting, 0); isNew) untried.push_back(&*entry);
        inParallel(count(untried), [&](int k) { untried[k]->second = shortfallOf(untried[k]->first); });
        best_ = std::ranges::min(settings, {}, [&](const Values& setting) { return shortfalls_.at(setting); });
    }

    [[nodiscard]] double shortfallOf(const Values& values) const {
        const Simulation prototype = withParameters(custom_, values);
        double total = 0;
        for (int number = 0; number < runs_; ++number) {
            Simulation run = prototype;
            run.reseed(seed_ + static_cast<std::uint64_t>(number));
            advanceOrStop(run, steps_ / 2, stop_);
            total += scorer_.shortfallOver(run, steps_, stop_);
        }
        return total;
    }

    const Simulation& custom_;
    const Problem& problem_;
    const Scorer& scorer_;
    std::uint64_t seed_;
    int runs_;
    std::int64_t steps_;
    const Stop& stop_;
    Values best_;
    std::map<Values, double> shortfalls_;
};

} // namespace

Simulation withParameters(Simulation run, const Values& values) {
    const Problem& problem = run.network().problem;
    Scope parameters = problem.parameters;
    for (const auto& [name, value] : values) parameters[name] = {value};
    const FormulaNames names = formulaNamesOf(problem);
    auto formulas = problem.formulas;
    for (auto& [e, own] : formulas)
        for (auto* formula : {&own.when, &own.score})
            if (*formula) *formula = parseFormula((*formula)->text, names, parameters);
    run.replacePolicy(customWith(formulas, run.network()));
    return run;
}

Values tuneParameters(const Simulation& custom, const Scorer& scorer, std::uint64_t seed, int runs, std::int64_t steps,
                      const Stop& stop) {
    return Tuner(custom, scorer, seed, runs, steps, stop).tune();
}

} // namespace hm

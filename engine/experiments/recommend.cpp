// A race by successive halving. The entrants meet the same arrivals, in rounds that double in length, and after each
// round the clear losers drop out. The survivors then meet new arrivals, which give the figures that are reported.

#include "engine/requests/recommend.h"

#include "engine/analysis/long_run.h"
#include "engine/base/parallel.h"
#include "engine/experiments/entrants.h"
#include "engine/experiments/tuning.h"
#include "engine/experiments/yardsticks.h"
#include "engine/model/timeline.h"
#include "engine/requests/prices.h"
#include "engine/simulation/learning/scorer.h"

namespace hm {
namespace {

constexpr int racingRuns = 4;
constexpr int confirmingRuns = 6;
constexpr int finalists = 3;
/// The last confirmation doubles its runs so often, at most, until the winner's figure has this precision.
constexpr int mostDoublings = 4;
constexpr double precision = 0.03;
/// New arrivals overrule the race once they show another policy to be this much better, however roughly.
constexpr double shareThatOverrules = 0.01;
constexpr int mostStepsInAnEvent = 4;

struct Entrant {
    RunSettings settings;
    /// Not started; null if the policy cannot run.
    std::shared_ptr<const Simulation> prototype;
    /// In the last round, by run.
    std::vector<double> shortfalls;
    /// Under custom, those that differ from the model's.
    std::map<std::string, Rational> parameters;

    [[nodiscard]] bool sameAs(const Entrant& other) const {
        return settings == other.settings && parameters == other.parameters;
    }
};

class Race {
public:
    Race(const Facts& facts, const RunSettings& present, const Stop& stop, const RecommendProgress& progress,
         double effort)
        : facts_(facts), problem_(facts.problem()), stop_(stop), progress_(progress),
          objective_(present.brief.sought()), fluid_(fluidOptimum(problem_, objective_, stop)),
          scorer_(problem_, fluid_), present_{present}, effort_(effort),
          warmUp_(std::llround(toDouble(std::exchange(present_.settings.warmUp, 0)))) {
        const double batches = toDouble(problem_.batchRate()) * RunTimes(problem_, present).stepLength; // in a step
        const double steps = std::clamp(500.0 * problem_.classes(), 8000.0, 60000.0) / std::max(1.0, batches);
        firstSteps_ = std::llround(std::max(20.0, effort * std::max(200.0, steps)));
        if (present.review.value_or(0) == 0) firstSteps_ *= std::min(mostStepsInAnEvent, stepsInAnEvent(problem_));
        firstSteps_ = std::max(firstSteps_, stepsInPeriods(2));
    }

    Recommendation run() {
        const auto [quick, slow] = entrantsFor(problem_, present_.settings, effort_);
        say("Trying the quick policies");
        std::vector<Entrant> field{present_};
        prepare(field);
        if (!field.empty()) present_ = field[0];
        admit(field, quick);
        race(field, 2);
        Recommendation best = confirm(field, 4 * firstSteps_);
        try {
            refine(best, field, slow);
        } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): the best so far is kept
        }
        return best;
    }

private:
    void refine(Recommendation& best, std::vector<Entrant>& field, const std::vector<RunSettings>& slow) {
        say("Learning prices, and tuning options", &best);
        admit(field, slow);
        tuneCustom(field);
        say("Racing the best", &best);
        race(field, 4);
        say("Confirming the winner on new arrivals", &best);
        best = confirm(field, 24 * firstSteps_);
        for (int doubling = 1; doubling <= mostDoublings && wantsLongerRuns(best); ++doubling) {
            say("Confirming the winner on longer runs", &best);
            std::erase_if(field, [&](const Entrant& entrant) { return !isContender(entrant, best); });
            best = confirm(field, (24 * firstSteps_) << doubling);
        }
        if (effort_ >= 1) best.optimum = cheapOptimum(facts_, present_.settings, stop_);
        best.finished = true;
    }

    /// A run that is shorter than a schedule would judge a policy on one part of the day.
    [[nodiscard]] std::int64_t stepsInPeriods(int periods) const {
        constexpr double most = 1e6;
        const double time = toDouble(lastOneOffChange(problem_) + periods * commonPeriod(problem_).value_or(0));
        return std::llround(std::min(most, time / RunTimes(problem_, present_.settings).stepLength));
    }

    void say(const std::string& what, const Recommendation* best = nullptr) const {
        if (progress_) progress_(what, best);
    }

    [[nodiscard]] Estimate scoreOf(const Performance& performance) const {
        return performance.total(objective_ == Objective::Value ? "value_rate" : "total_cost");
    }

    [[nodiscard]] bool wantsLongerRuns(const Recommendation& best) const {
        const Performance& winner = best.performances[0];
        if (!winner.stopped.empty() || facts_.verdictOnRuns(stop_).stability >= Stability::Critical) return false;
        const double size = std::max(std::abs(scoreOf(winner).mean), winner.total("total_cost").mean);
        return !winner.settling.settled() || scoreOf(winner).margin.value_or(0) > precision * size;
    }

    /// A finalist that is no more than the winner's whole cost behind it. If the winner may be unstable, all are.
    [[nodiscard]] bool isContender(const Entrant& entrant, const Recommendation& best) const {
        const Performance& winner = best.performances[0];
        const auto own = std::ranges::find(best.performances, entrant.settings.policy.name, &Performance::policy);
        return own != best.performances.end() &&
               (isCustom(entrant) || PolicyChoice(best.policy).info().guarantee == Guarantee::None ||
                std::abs(scoreOf(*own).mean - scoreOf(winner).mean) <= winner.total("total_cost").mean);
    }

    /// Those that cannot run on this model drop out.
    void prepare(std::vector<Entrant>& field) const {
        inParallel(count(field), [&](int k) {
            try {
                if (!field[k].prototype)
                    field[k].prototype = std::make_shared<const Simulation>(facts_, field[k].settings, stop_);
            } catch (const InputError&) { // NOLINT(bugprone-empty-catch): it is left with no prototype
            }
        });
        std::erase_if(field, [](const Entrant& entrant) { return !entrant.prototype; });
    }

    void admit(std::vector<Entrant>& field, const std::vector<RunSettings>& more) const {
        for (const RunSettings& settings : more)
            if (std::ranges::find(field, settings, &Entrant::settings) == field.end()) field.push_back({settings});
        prepare(field);
        if (field.empty()) std::ignore = Simulation(facts_, present_.settings, stop_); // for its refusal
    }

    /// The user's own rules enter at their best, and stay to the end so that they get a figure.
    void tuneCustom(std::vector<Entrant>& field) {
        if (problem_.formulas.empty()) return;
        Entrant custom{present_.settings};
        if (std::exchange(custom.settings.policy, "custom") != "custom") custom.settings.options.clear();
        const Simulation untuned(facts_, custom.settings, stop_);
        const std::uint64_t seed = present_.settings.seed + static_cast<std::uint64_t>(seedsUsed_);
        custom.parameters = tuned_ = tuneParameters(untuned, scorer_, seed, racingRuns, 4 * firstSteps_, stop_);
        custom.prototype = std::make_shared<const Simulation>(withParameters(untuned, tuned_));
        if (!problem_.tunable.empty()) seedsUsed_ += racingRuns;
        std::erase_if(field, isCustom);
        field.push_back(std::move(custom));
    }

    static bool isCustom(const Entrant& entrant) { return entrant.settings.policy == "custom"; }

    [[nodiscard]] Simulation start(const Entrant& entrant, int number) const {
        Simulation run = *entrant.prototype;
        run.reseed(present_.settings.seed + static_cast<std::uint64_t>(number));
        advanceOrStop(run, warmUp_, stop_);
        return run;
    }

    /// Leaves the field with the best first. Each round starts afresh, and scores its last two thirds.
    void race(std::vector<Entrant>& field, int rounds) {
        for (int round = 0; round < rounds && field.size() > 1; ++round) {
            const std::int64_t steps = firstSteps_ << round;
            for (Entrant& entrant : field) entrant.shortfalls.assign(racingRuns, 0);
            inParallel(count(field) * racingRuns, [&](int task) {
                Entrant& entrant = field[task / racingRuns];
                Simulation run = start(entrant, seedsUsed_ + task % racingRuns);
                advanceOrStop(run, steps / 2, stop_);
                entrant.shortfalls[task % racingRuns] = std::min(1e150, scorer_.shortfallOver(run, steps, stop_));
            });
            seedsUsed_ += racingRuns;
            std::ranges::stable_sort(field, {}, [](const Entrant& entrant) { return totalOf(entrant.shortfalls); });
            // A short run flatters a policy that is unstable, so a few always stay, and so does the best stable one.
            const auto stable = std::ranges::find_if(field, [](const Entrant& entrant) {
                return entrant.settings.policy.info().guarantee != Guarantee::None;
            });
            std::vector<Entrant> survivors;
            for (auto entrant = field.begin(); entrant != field.end(); ++entrant)
                if (count(survivors) < finalists || entrant == stable || isCustom(*entrant) ||
                    !clearlyBehind(*entrant, field[0]))
                    survivors.push_back(*entrant);
            field = std::move(survivors);
        }
    }

    static bool clearlyBehind(const Entrant& entrant, const Entrant& leader) {
        std::vector<double> gaps;
        while (count(gaps) < racingRuns)
            gaps.push_back(entrant.shortfalls[gaps.size()] - leader.shortfalls[gaps.size()]);
        const Estimate gap = estimateMean(gaps);
        return gap.mean >= gap.margin.value_or(0);
    }

    /// The best setting of each of the leading policies, the best stable one, and the present one.
    [[nodiscard]] std::vector<Entrant> finalistsOf(const std::vector<Entrant>& field) const {
        std::vector<Entrant> chosen;
        bool anyStable = false;
        for (const Entrant& entrant : field) {
            const bool stable = entrant.settings.policy.info().guarantee != Guarantee::None;
            const auto same = [&](const Entrant& other) { return other.settings.policy == entrant.settings.policy; };
            const bool wanted = count(chosen) < finalists || (stable && !anyStable) || isCustom(entrant);
            if (!wanted || std::ranges::any_of(chosen, same)) continue;
            chosen.push_back(entrant);
            anyStable = anyStable || stable;
        }
        if (present_.prototype &&
            std::ranges::none_of(chosen, [&](const Entrant& each) { return each.sameAs(present_); }))
            chosen.push_back(present_);
        return chosen;
    }

    Recommendation confirm(const std::vector<Entrant>& field, std::int64_t steps) {
        const std::vector<Entrant> chosen = finalistsOf(field);
        std::vector<Replications> runs(chosen.size(), Replications(problem_, objective_));
        std::vector<Replications::Sample> samples(chosen.size() * confirmingRuns);
        inParallel(count(chosen) * confirmingRuns, [&](int task) {
            Simulation run = start(chosen[task / confirmingRuns], seedsUsed_ + task % confirmingRuns);
            if (!isZero(problem_.initial)) advanceOrStop(run, steps / 4, stop_);
            if (run.steps() > 0) run.measureAfresh(facts_, stop_);
            advanceOrStop(run, steps, stop_);
            const RunResult result = run.result();
            samples[task] = runs[0].sampleOf(result, regretsOf(problem_, result, stop_));
        });
        for (int task = 0; task < count(samples); ++task) runs[task / confirmingRuns].add(samples[task]);
        seedsUsed_ += confirmingRuns;

        std::vector<std::pair<Performance, const Replications*>> entries;
        std::optional<int> present;
        for (int k = 0; k < count(chosen); ++k) {
            Performance& performance = entries.emplace_back(runs[k].performance(), &runs[k]).first;
            performance.policy = chosen[k].settings.policy.name;
            if (chosen[k].sameAs(present_)) present = k;
            if (std::ranges::count(entries, performance.policy, [](const auto& entry) { return entry.first.policy; }) >
                1)
                performance.policy += ", as it was";
        }
        // A queue that still rises may only be filling up, unless nothing says that the policy is stable.
        const auto fails = [&](int k) {
            const Performance& performance = entries[k].first;
            return !performance.stopped.empty() ||
                   (performance.settling.growing && performance.settling.guarantee == Guarantee::None &&
                    chosen[k].settings.policy.info().guarantee == Guarantee::None);
        };
        int winner = 0;
        for (int k = 1; k < count(chosen); ++k) {
            const Estimate lead = gainOf(runs[k], runs[winner]);
            const double tie =
                std::min(lead.margin.value_or(0), shareThatOverrules * std::abs(scoreOf(entries[k].first).mean));
            if (fails(k) == fails(winner) ? lead.mean > (k == present ? 0 : tie) : fails(winner)) winner = k;
        }
        // People would rather keep their own rules than gain a thousandth.
        if (const int own = static_cast<int>(std::ranges::find_if(chosen, isCustom) - chosen.begin());
            own < count(chosen) && !fails(own) &&
            gainOf(runs[winner], runs[own]).mean <= 1e-3 * std::abs(scoreOf(entries[winner].first).mean))
            winner = own;

        Recommendation best{objective_, chosen[winner].settings.policy.name, chosen[winner].settings.options,
                            ranked(entries, entries[winner].first.policy)};
        const auto placeOf = [&](int k) {
            return static_cast<int>(
                std::ranges::find(best.performances, entries[k].first.policy, &Performance::policy) -
                best.performances.begin());
        };
        if (present)
            std::tie(best.present, best.gain) = std::pair(placeOf(*present), gainOf(runs[winner], runs[*present]));
        best.bound = toDouble(objective_ == Objective::Value ? fluid_.bound : -fluid_.bound);
        if (winner != present || !isCustom(chosen[winner])) best.parameters = tuned_;
        best.diagnostics = doubts();
        return best;
    }

    [[nodiscard]] Estimate gainOf(const Replications& runs, const Replications& others) const {
        return objective_ == Objective::Value ? runs.excessOver(others, "value_rate")
                                              : others.excessOver(runs, "total_cost");
    }

    [[nodiscard]] std::vector<Diagnostic> doubts() const {
        std::vector<Diagnostic> all;
        if (facts_.verdictOnRuns(stop_).stability >= Stability::Critical)
            all.push_back({"A queue of this model grows under every policy, so these figures depend on the length of "
                           "the runs. Repair the model first."});
        if (isZero(problem_.rewards) && criterionFor(problem_) == Criterion::Losses)
            all.push_back({"Some losses have no penalty, so the best policy does nothing to avoid them. Give a penalty "
                           "to any loss that matters."});
        return all;
    }

    const Facts& facts_;
    const Problem& problem_;
    const Stop& stop_;
    const RecommendProgress& progress_;
    Objective objective_;
    FluidOptimum fluid_;
    Scorer scorer_;
    Entrant present_;
    double effort_;
    std::int64_t warmUp_;
    std::map<std::string, Rational> tuned_;
    std::int64_t firstSteps_ = 0;
    int seedsUsed_ = 0;
};

/// A policy is tuned for the long run, in which stock that nothing replaces has gone. Nothing if there is none such.
std::optional<std::pair<Problem, Strings>> withStockUsedUp(Problem problem, Objective objective, const Stop& stop) {
    if (isZero(problem.initial)) return std::nullopt;
    const LongRun longRun = longRunOf(problem, stop);
    if (longRun.usedUp.empty()) return std::nullopt;
    Strings names;
    for (const int v : longRun.usedUp) {
        names.push_back(problem.classNames[v]);
        problem.initial[v] = 0;
    }
    const bool earns = objective == Objective::Value && std::ranges::max(problem.rewards) > 0;
    for (int e = 0; e < problem.edges(); ++e)
        if (longRun.lasting[e] && (!earns || problem.rewards[e] > 0)) return std::pair(problem, names);
    throw InputError(format("nothing is {} once the initial stock of {} has gone, so there is no long run to tune a "
                            "policy for. Compare policies over a finite horizon",
                            earns ? "earned" : "matched", listed(names)));
}

} // namespace

RunChoice Recommendation::adoptedIn(RunChoice choice, const Problem& problem) const {
    choice.policy = policy;
    choice.options = options;
    choice.objective = nameOf(objective);
    const auto& prices = performances[0].prices;
    choice.prices = prices ? savedText(*prices, problem.classNames) : "";
    return choice;
}

void Recommendation::setParametersIn(Model& model) const {
    for (Parameter& parameter : model.parameters)
        if (parameters.contains(parameter.name)) parameter.value = Number::of(parameters.at(parameter.name));
}

Recommendation recommend(const Facts& facts, RunSettings present, const Stop& stop, const RecommendProgress& progress,
                         double effort) {
    if (!(effort >= 0.01 && effort <= 100)) throw InputError("the effort must be from 0.01 to 100");
    if (present.replay)
        throw InputError("a policy cannot be tuned on one log's arrivals. Stop replaying it", Code::Replaying);
    if (withRatesWhileOpen(facts.problem()))
        throw InputError("a source stops for good, so there is no long run to tune a policy for. Compare policies over "
                         "a finite horizon");
    if (isZero(facts.problem().rates)) throw InputError("nothing arrives, so every policy is as good as another");
    present.brief.objective = present.brief.objective.value_or(naturalObjective(facts.problem()));
    present.steps.reset();
    present.time.reset();
    present.waits = false;
    const auto later = withStockUsedUp(facts.problem(), present.brief.sought(), stop);
    if (!later) return Race(facts, present, stop, progress, effort).run();
    Recommendation best = Race(later->first, present, stop, progress, effort).run();
    best.diagnostics.push_back(
        {format("These figures are for the long run, once the initial stock of {} has gone.", listed(later->second))});
    return best;
}

} // namespace hm

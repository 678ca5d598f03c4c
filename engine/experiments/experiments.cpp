#include "engine/experiments/experiments.h"

#include "engine/experiments/replication_pool.h"

namespace hm {
namespace {

/// Each copy of the result gives the same facts, which are made when they are first wanted.
std::function<Facts()> shared(std::function<Facts()> make) {
    return [make = std::move(make), kept = std::make_shared<std::pair<std::mutex, std::optional<Facts>>>()] {
        const std::scoped_lock lock(kept->first);
        return kept->second ? *kept->second : kept->second.emplace(make());
    };
}

/// One scenario may be in continuous time and another not. That one has no reviews.
bool lacksReviews(const Study& study, const Variant& variant) {
    return study.scenarios.size() > 1 && !variant.facts.problem().continuous && study.facts.problem().continuous;
}

std::string reviewIn(const Study& study, const Variant& variant, const Experiment& there) {
    return lacksReviews(study, variant) ? "" : there.review;
}

RunSettings settingsIn(const Study& study, const Variant& variant, const Experiment& there,
                       const PolicyChoice& policy) {
    RunSettings settings = settingsFor(there, policy);
    if (lacksReviews(study, variant)) std::tie(settings.review, settings.irregular) = std::pair(std::nullopt, false);
    return settings;
}

/// The cells of a study: by point, then by policy, then by scenario.
class CellTable {
public:
    explicit CellTable(const Study& study)
        : study_(study), variants_(study.variants()), sweep_(study.sweep.value_or(Sweep())) {}

    [[nodiscard]] int scenarios() const { return count(variants_); }

    [[nodiscard]] std::vector<Cell> makeCells() const {
        std::vector<Cell> cells;
        const bool modelVaries = std::ranges::count(sweep_.axes, Axis::Kind::OfModel, &Axis::kind) > 0;
        for (int point = sweep_.shard; point <= sweep_.points(); point += sweep_.shards) {
            const Vector values = sweep_.valuesAt(point);
            const Experiment there = experimentAt(sweep_, study_.runs, values);
            std::vector<std::function<Facts()>> facts;
            for (const Variant& variant : variants_)
                facts.push_back(shared([this, &variant, values, modelVaries] {
                    return modelVaries ? Facts(sweep_.problemAt(*variant.model, values)) : variant.facts;
                }));
            for (const PolicyChoice& policy : there.policies)
                for (int s = 0; s < scenarios(); ++s)
                    cells.push_back({facts[s], settingsIn(study_, variants_[s], there, policy),
                                     reviewIn(study_, variants_[s], there)});
        }
        return cells;
    }

    void gather(const std::vector<Cell>& cells, StudyResult& result) const {
        const int policies = count(study_.runs.policies);
        const int inAPoint = policies * scenarios();
        result.rows.clear();
        std::vector<std::pair<Performance, const Replications*>> last;
        for (int place = 0; place < count(cells); ++place) {
            const int contender = place % inAPoint;
            const int scenario = contender / policies;
            const int first = place - contender + contender % policies * scenarios();
            const Cell& cell = cells[first + scenario];
            if (!cell.performance) continue;
            const int point = sweep_.shard + place / inAPoint * sweep_.shards;
            result.rows.push_back(
                {point, sweep_.valuesAt(point), contender, cell.verdict, *cell.performance, cell.withLosses});
            Performance& performance = result.rows.back().performance;
            if (const Cell& baseline = cells[first];
                scenario > 0 && performance.answered() && baseline.performance && baseline.performance->answered())
                cell.runs.addChanges(performance, *baseline.performance, baseline.runs);
            if (!study_.sweep && scenario == scenarios() - 1) last.emplace_back(performance, &cell.runs);
        }
        result.performances = ranked(std::move(last), {}, static_cast<bool>(study_.runs.secondsAllowed));
    }

    [[nodiscard]] std::string refusalOf(const std::vector<Cell>& cells, int place) const {
        const std::string& scenario = variants_[place % scenarios()].name;
        return scenario.empty() ? cells[place].refusal : format("in {}, {}", scenario, cells[place].refusal);
    }

private:
    const Study& study_;
    std::vector<Variant> variants_;
    Sweep sweep_;
};

} // namespace

void runCells(StudyResult& result, const Stop& stop, const std::function<void(double)>& report) {
    const Study& study = result.study;
    const CellTable table(study);
    ReplicationPool pool(study.runs, table.makeCells(), table.scenarios());
    for (int place = 0; place < count(pool.cells) && !study.sweep && !study.runs.secondsAllowed; ++place) {
        pool.prepare(pool.cells[place], stop);
        if (!pool.cells[place].refusal.empty()) throw InputError(table.refusalOf(pool.cells, place));
    }
    pool.run(stop, [&](double share) {
        table.gather(pool.cells, result);
        report(share);
    });
    // A policy that runs at no point at all was given wrong settings. A shard may hold just the unlucky points.
    if ((!study.sweep || study.sweep->shards == 1) &&
        std::ranges::all_of(pool.cells, [](const Cell& cell) { return !cell.refusal.empty(); }))
        throw InputError(table.refusalOf(pool.cells, 0));
    table.gather(pool.cells, result);
}

Performance runOnce(const Facts& facts, const Experiment& experiment, std::optional<RunView>* history, const Stop& stop,
                    const std::function<void(double)>& progress) {
    std::vector<Cell> cells;
    cells.push_back({[&] { return facts; }, settingsFor(experiment, experiment.policies[0]), experiment.review});
    ReplicationPool pool(experiment, std::move(cells), 1, history ? Keep::History : Keep::Measures);
    pool.run(stop, progress);
    throwIfStopped(stop);
    Cell& cell = pool.cells[0];
    if (!cell.refusal.empty()) throw InputError(cell.refusal);
    if (history) *history = std::move(cell.only);
    return *cell.performance;
}

} // namespace hm

#include "widgets/document/solver.h"

#include "widgets/common/text.h"

namespace hm {

Solver::Solver(Document& document, QObject* parent) : QObject(parent), document_(document) {
    connect(&job_, &Job::failed, this, [this](const QString& why) { status_ = sentence(why); });
    connect(&job_, &Job::finished, this, [this] { document_.changes().announce(Change::Solution); });
    start(false);
}

void Solver::follow(Changes changes) {
    if (!changes.testAnyFlags(Change::Problem | Change::RunChoice)) return;
    chosen_.reset();
    if (changes.testFlag(Change::Problem) || (optimal_ && optimal_->objective != document_.objective()))
        optimal_.reset();
    start(false);
}

void Solver::cancel() {
    start(false);
    status_ = tr("Cancelled.");
    document_.changes().announce(Change::Solution);
}

void Solver::start(bool thorough) {
    thorough_ = thorough;
    status_.clear();
    const auto wanted = [&](const std::optional<Stationary>& known) { return !known || (thorough && !known->exact()); };
    job_.start([=, this, facts = document_.snapshot().facts, choice = document_.runChoice(),
                objective = document_.objective(), forChosen = wanted(chosen_),
                forOptimal = wanted(optimal_)](const Stop& stop, const Job::Post& post) {
        const auto find = [&](const RunSettings& settings) {
            const auto progress = [&](int states, double error) {
                post([this, text = qs(format("{}: {}…", settings.policy.name, growthText(states, error)))] {
                    status_ = text;
                    document_.changes().announce(Change::Solution);
                });
            };
            return thorough ? solve(facts, settings, {.precision = 1e-4, .progress = progress}, stop)
                            : solveIfCheap(facts, settings, stop);
        };
        const auto keep = [&](std::optional<Stationary>& place, const Stationary& found) {
            post([this, &place, found] {
                place = found;
                status_.clear();
                document_.changes().announce(Change::Solution);
            });
            return found;
        };
        const auto found =
            forChosen ? std::optional(keep(chosen_, find(settingsOf(choice, facts.problem())))) : std::nullopt;
        if (forOptimal)
            keep(optimal_, found && found->answer && found->policy == "optimal"
                               ? *found
                               : find({.policy = "optimal", .brief = {objective}}));
    });
    document_.changes().announce(Change::Solution);
}

} // namespace hm

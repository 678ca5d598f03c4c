// Finds the genes of a shape of prices by an evolution strategy: each generation tries some changes on the same
// arrivals, from where one long run has got to, and moves towards those that did best. Every generation meets new
// arrivals, so the prices are not fitted to the luck of one stretch.

#include "engine/base/parallel.h"
#include "engine/simulation/learning/shape.h"

#include <numeric>

namespace hm {
namespace {

/// Each change is tried both ways.
constexpr int pairsInAGeneration = 6;
constexpr double firstSpread = 0.55;
constexpr double lastSpread = 0.13;
/// Past 200 classes there are fewer generations: a dozen trials can tell little about any one class among so many.
constexpr int generationsTimesClasses = 16000;
constexpr int leastGenerations = 12;

/// Near enough to a normal law, and the same on every system.
double bell(Random& random) {
    return 2 * (uniform(random) + uniform(random) + uniform(random) - 1.5);
}

class Search {
public:
    Search(const Training& training, const Shape& shape)
        : training_(training), shape_(shape), classes_(training.problem().classes()), run_(training.freshRun(0)),
          steps_(training.scaled(std::clamp(4000.0 * classes_, 30000.0, 240000.0))),
          usualGenerations_(std::clamp(30 + classes_, 30, 80)),
          generations_(std::clamp(generationsTimesClasses / classes_, leastGenerations, usualGenerations_)) {}

    Curves search() {
        const std::vector<Genes> starts = shape_.starts();
        Genes genes = starts[ranking(starts, 3 * steps_)[0]];
        Genes mean(genes.size());
        const int averaged = generations_ / 4;
        for (int generation = 0; generation < generations_; ++generation) {
            const double done = 1.0 * generation / generations_;
            training_.report(done);
            training_.usePrices(run_, shape_.curvesOf(genes));
            advanceOrStop(run_, steps_ / 2, training_.stop);
            improve(genes, firstSpread * std::pow(lastSpread / firstSpread, done), generation < usualGenerations_ / 4);
            for (int k = 0; k < count(genes) && generation >= generations_ - averaged; ++k)
                mean[k] += genes[k] / averaged;
        }
        return shape_.curvesOf(mean);
    }

private:
    /// The numbers of the trials, the best first.
    [[nodiscard]] std::vector<int> ranking(const std::vector<Genes>& trials, std::int64_t steps) const {
        std::vector<double> shortfalls(trials.size());
        inParallel(count(trials), [&](int k) {
            Simulation run = run_;
            training_.usePrices(run, shape_.curvesOf(trials[k]));
            shortfalls[k] = training_.scorer.shortfallOver(run, steps, training_.stop);
        });
        std::vector<int> order(trials.size());
        std::iota(order.begin(), order.end(), 0);
        // Rounded, so that a tie stays a tie whatever the units.
        std::ranges::stable_sort(order, {}, [&](int k) { return static_cast<float>(shortfalls[k]); });
        return order;
    }

    /// At first the classes of one role change together, which in a large model finds most of the gain soon.
    void improve(Genes& genes, double spread, bool byRole) {
        const double shared = classes_ <= 2 * Shape::roles ? 0.3 : (byRole ? 0.7 : 0.2);
        const double own = classes_ > 2 * Shape::roles && byRole ? 0.3 : 0.9;
        std::vector<Genes> trials;
        for (int pair = 0; pair < pairsInAGeneration; ++pair) {
            std::array<double, 2UL * Shape::roles> ofRoles{};
            for (double& change : ofRoles) change = bell(random_);
            Genes up = genes;
            Genes down = genes;
            for (int k = 0; k < count(genes); ++k) {
                const double change =
                    spread * (own * bell(random_) + shared * ofRoles[2 * shape_.roleOf(k % classes_) + k / classes_]);
                up[k] += change;
                down[k] -= change;
            }
            trials.push_back(std::move(up));
            trials.push_back(std::move(down));
        }
        const std::vector<int> order = ranking(trials, steps_);
        constexpr std::array<double, pairsInAGeneration> weights{0.40, 0.25, 0.17, 0.10, 0.06, 0.02};
        std::ranges::fill(genes, 0);
        for (int place = 0; place < count(weights); ++place)
            for (int k = 0; k < count(genes); ++k) genes[k] += weights[place] * trials[order[place]][k];
    }

    const Training& training_;
    const Shape& shape_;
    int classes_;
    Simulation run_;
    std::int64_t steps_;
    int usualGenerations_;
    int generations_;
    Random random_ = randomStream(1, 11);
};

} // namespace

Curves searchPrices(const Training& training, const Shape& shape) {
    return Search(training, shape).search();
}

} // namespace hm

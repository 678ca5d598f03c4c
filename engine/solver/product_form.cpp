#include "engine/solver/product_form.h"

#include "engine/solver/markov/dynamics.h"

#include <bit>

namespace hm {
namespace {

using Classes = std::uint64_t;

constexpr Classes only(int v) {
    return Classes{1} << v;
}

/// The waiting items, oldest first, are a word w of weight Π μ[w_k] / μ(neighbours of w_1 … w_k). Its classes are an
/// independent set, and the words are summed set by set.
class ProductForm {
public:
    ProductForm(const Problem& problem, int mostSets, Stop stop)
        : problem_(problem), stop_(std::move(stop)), neighbours_(problem.classes()) {
        std::ranges::transform(problem.rates, std::back_inserter(rates_), toDouble);
        for (const SparseVector& edge : problem.columns)
            if (!edge.empty() && problem.fed(edge[0].index) && problem.fed(edge[1].index))
                for (const int end : {0, 1}) neighbours_[edge[end].index] |= only(edge[1 - end].index);
        listSets(mostSets);
        for (Set& set : sets_)
            for (const auto& [v, without] : stepsInto(set))
                set.words += rates_[v] * sets_[without].words / (set.reach - set.rate);
        for (auto set = sets_.rbegin(); set + 1 != sets_.rend(); ++set) {
            set->endings *= set->reach / (set->reach - set->rate);
            for (const auto& [v, without] : stepsInto(*set))
                sets_[without].endings += rates_[v] / set->reach * set->endings;
        }
    }

    [[nodiscard]] int size() const { return count(sets_); }
    [[nodiscard]] Stationary::Answer means() const;
    /// Of the number of items of these classes, as far as `mostWork` steps get.
    [[nodiscard]] std::vector<Bar> distribution(Classes counted, double mostWork) const;

private:
    /// A class of a set, and the set without it.
    struct Step {
        int item;
        int without;
    };
    struct Set {
        Classes classes = 0;
        Classes neighbours = 0;
        /// The rates of those two.
        double rate = 0;
        double reach = 0;
        /// The weight of the words with just these classes, and of all the ways to go on from one, or to stop.
        double words = 0;
        double endings = 1;
        std::size_t firstStep = 0;
    };

    [[nodiscard]] std::span<const Step> stepsInto(const Set& set) const {
        return std::span(steps_).subspan(set.firstStep, std::popcount(set.classes));
    }
    [[nodiscard]] double rateOf(Classes classes) const {
        double rate = 0;
        for (; classes != 0; classes &= classes - 1) rate += rates_[std::countr_zero(classes)];
        return rate;
    }
    void listSets(int mostSets);

    const Problem& problem_;
    Stop stop_;
    std::vector<double> rates_;
    std::vector<Classes> neighbours_;
    /// In rising order, so that each comes after its subsets.
    std::vector<Set> sets_{{.words = 1}};
    std::vector<Step> steps_;
    /// The least share by which the rate of a set's neighbours passes its own.
    double narrowest_ = 1;
};

void ProductForm::listSets(int mostSets) {
    for (int v = 0; v < problem_.classes(); ++v) {
        throwIfStopped(stop_);
        // By earlier set, the number of the same with v.
        std::vector<int> joined(problem_.fed(v) ? sets_.size() : 0);
        for (int k = 0; k < count(joined); ++k) {
            const Set from = sets_[k];
            if ((from.neighbours & only(v)) != 0) continue;
            if (size() >= mostSets)
                throw NoAnswer(format("the graph is too large: it has over {}",
                                      counted(mostSets, "independent set", "independent sets")),
                               true);
            joined[k] = size();
            const Classes neighbours = from.neighbours | neighbours_[v];
            sets_.push_back({.classes = from.classes | only(v),
                             .neighbours = neighbours,
                             .rate = from.rate + rates_[v],
                             .reach = rateOf(neighbours),
                             .firstStep = steps_.size()});
            narrowest_ = std::min(narrowest_, 1 - sets_.back().rate / sets_.back().reach);
            for (int step = 0; step < std::popcount(from.classes); ++step) {
                const Step earlier = steps_[from.firstStep + step];
                steps_.push_back({earlier.item, joined[earlier.without]});
            }
            steps_.push_back({v, k});
        }
    }
    if (!(narrowest_ > 1e-12)) throw NoAnswer("the rates are too near the boundary for the sums to be made");
}

Stationary::Answer ProductForm::means() const {
    const int classes = problem_.classes();
    Stationary::Answer answer{std::vector<double>(classes), std::vector<double>(problem_.edges()),
                              std::vector<double>(classes)};
    // The chance that the oldest item which an arrival of j could take is of class v.
    std::vector<std::vector<double>> oldest(classes, std::vector<double>(classes));
    for (const Set& set : sets_)
        for (const auto& [v, without] : stepsInto(set)) {
            const double onwards = rates_[v] / set.reach * set.endings / sets_[0].endings;
            answer.meanQueue[v] += (set.words + sets_[without].words) * onwards;
            for (Classes takers = neighbours_[v] & ~sets_[without].neighbours; takers != 0; takers &= takers - 1)
                oldest[std::countr_zero(takers)][v] += sets_[without].words * onwards;
        }
    for (int e = 0; e < problem_.edges(); ++e)
        for (int end = 0; end < count(problem_.columns[e]); ++end) { // of two alike, the first takes all
            const int taker = problem_.columns[e][end].index;
            answer.matchingRates[e] +=
                rates_[taker] * std::exchange(oldest[taker][problem_.columns[e][1 - end].index], 0);
        }
    for (int v = 0; v < classes; ++v) answer.meanCost += answer.meanQueue[v] * toDouble(problem_.costs[v]);
    answer.relativeError = 1e-15 * classes / narrowest_;
    answer.error = answer.relativeError * answer.meanCost;
    return answer;
}

std::vector<Bar> ProductForm::distribution(Classes counted, double mostWork) const {
    std::vector<Bar> bars;
    // By set, the weight of its words with one counted item fewer, and with as many as the next bar is for.
    std::vector<double> fewer(sets_.size());
    std::vector<double> words(sets_.size());
    for (double left = 1; left > 1e-9 && count(bars) < 100000 && (count(bars) + 1.0) * count(steps_) <= mostWork;) {
        throwIfStopped(stop_);
        double total = words[0] = bars.empty() ? 1 : 0;
        for (int k = 1; k < size(); ++k) {
            double inflow = 0;
            double outflow = sets_[k].reach;
            for (const auto& [v, without] : stepsInto(sets_[k])) {
                const bool counts = (counted & only(v)) != 0;
                inflow += rates_[v] * (counts ? fewer[k] + fewer[without] : words[without]);
                outflow -= counts ? 0 : rates_[v];
            }
            total += words[k] = inflow / outflow;
        }
        bars.push_back({1.0 * count(bars), count(bars) + 1.0, total / sets_[0].endings});
        left -= bars.back().share;
        std::swap(words, fewer);
    }
    return bars;
}

} // namespace

bool hasProductForm(const Problem& problem) {
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.initial[v].get_den() != 1 || (!problem.fed(v) && problem.initial[v] > 0)) return false;
    return problem.isPlainGraph() && !problem.leaky();
}

std::pair<Stationary::Answer, int> solveProductForm(const Problem& problem, const Budget& budget, const Stop& stop) {
    if (problem.classes() > 64)
        throw NoAnswer("the graph is too large: the product form is summed for up to 64 classes");
    if (isZero(problem.rates)) throw NoAnswer("nothing arrives");
    const ProductForm form(problem, static_cast<int>(std::min<std::size_t>(budget.states, budget.bytes / 200)), stop);
    Stationary::Answer answer = form.means();
    const double work = 2000.0 * budget.states / (problem.classes() + 1);
    for (int v = 0; v < problem.classes(); ++v) answer.distributions.push_back(form.distribution(only(v), work));
    answer.distributions.push_back(form.distribution(~Classes{0}, 4 * work));
    return {std::move(answer), form.size()};
}

} // namespace hm

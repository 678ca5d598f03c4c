#include "engine/analysis/losses.h"
#include "engine/analysis/supports.h"
#include "engine/policies/assignment.h"
#include "engine/policies/memo.h"
#include "engine/policies/registry.h"

#include <Eigen/SparseCholesky>

namespace hm {
namespace {

/// Gives assignment rates ν, by slot, for any support of a stabilisable reduced hypergraph.
class RateMaker {
public:
    RateMaker(Problem reduced, const Vector& lambda)
        : reduced_(std::move(reduced)), matrix_(reduced_.classes(), reduced_.edges()) {
        std::vector<Eigen::Triplet<double>> entries;
        for (int t = 0; t < reduced_.edges(); ++t) {
            lambda_.push_back(toDouble(lambda[t]));
            for (const auto& [v, weight] : reduced_.columns[t]) entries.emplace_back(v, t, toDouble(weight));
        }
        matrix_.setFromTriplets(entries.begin(), entries.end());
        gram_.compute(matrix_ * matrix_.transpose());
    }

    /// Whether doubles can tell the columns apart well enough for `constructed`.
    [[nodiscard]] bool wellConditioned() const {
        return gram_.info() == Eigen::Success &&
               (matrix_.rows() == 0 || gram_.vectorD().minCoeff() > 1e-10 * gram_.vectorD().maxCoeff());
    }

    /// ν[v,e] = G[v,e]·(λ[e] + ε·(ξ[e] − ζ[v,e])), with ξ the shortest solution of G·ξ = η.
    [[nodiscard]] std::vector<double> constructed(const Support& support, double share) const {
        Eigen::VectorXd eta = Eigen::VectorXd::Zero(matrix_.rows());
        forEachSlot(support, [&](int v, int, double weight, double zeta) { eta[v] += weight * zeta; });
        const Eigen::VectorXd xi = matrix_.transpose() * gram_.solve(eta);
        std::optional<double> largest;
        forEachSlot(support, [&](int, int t, double, double zeta) {
            if (zeta - xi[t] > 1e-12)
                largest = std::min(largest.value_or(std::numeric_limits<double>::max()), lambda_[t] / (zeta - xi[t]));
        });
        std::vector<double> rates;
        forEachSlot(support, [&](int, int t, double weight, double zeta) {
            rates.push_back(std::max(0.0, weight * (lambda_[t] + share * largest.value_or(0) * (xi[t] - zeta))));
        });
        return rates;
    }

    [[nodiscard]] std::vector<double> best(const Support& support) const {
        std::vector<double> rates;
        for (const Vector& slice : examine(reduced_, support, Condition::Online).rates.value_or(PairRates()))
            std::ranges::transform(slice, std::back_inserter(rates), toDouble);
        return rates;
    }

private:
    template <class Visit>
    void forEachSlot(const Support& support, const Visit& visit) const {
        for (int t = 0; t < reduced_.edges(); ++t) {
            int k = 0;
            for (Eigen::SparseMatrix<double>::InnerIterator it(matrix_, t); it; ++it)
                visit(static_cast<int>(it.row()), t, it.value(), support[t][k++] ? 1.0 : 0.0);
        }
    }

    Problem reduced_;
    Eigen::SparseMatrix<double> matrix_;
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> gram_;
    std::vector<double> lambda_;
};

std::shared_ptr<const RateMaker> rateMakerFor(const Problem& problem, const MatchingTypes& types, const Stop& stop) {
    if (!std::ranges::all_of(types, [&](const MatchingType& type) { return isStabilising(problem, type.counts); }))
        return nullptr;
    Problem reduced = reduce(problem, types);
    const Verdict verdict = decide(reduced, stop);
    if (!verdict.stabilisable()) return nullptr;
    return std::make_shared<const RateMaker>(std::move(reduced), verdict.matchingRates);
}

/// For a model that needs its losses: by slot, rates for every support, from a solution in which the leaky classes have
/// outlets.
std::vector<double> ratesWithLosses(const Problem& problem, const MatchingTypes& types, const Stop& stop) {
    Problem reduced = reduce(problem, types);
    for (int v = 0, row = 0; v < problem.classes(); ++v) {
        if (problem.fed(v) && problem.leaky(v)) reduced.capacities[row] = 0;
        row += problem.fed(v) ? 1 : 0;
    }
    const Verdict verdict = decide(withOutlets(reduced), stop);
    std::vector<double> rates;
    for (int t = 0; t < reduced.edges(); ++t)
        for (const Entry& use : reduced.columns[t]) rates.push_back(toDouble(use.value * verdict.matchingRates[t]));
    return rates;
}

TypePlan typesOnFedClasses(PolicySetup& setup) {
    TypePlan plan = setup.types();
    std::erase_if(plan.types, [&](const MatchingType& type) { return !isStabilising(setup.problem(), type.counts); });
    return plan;
}

class Randomised final : public Copyable<Randomised, Assignment> {
public:
    explicit Randomised(PolicySetup& setup)
        : Copyable(setup, typesOnFedClasses(setup)), share_(setup.options().number("epsilon").value_or(1)),
          byProgram_(setup.options().text("rates") == "lp"),
          maker_(rateMakerFor(setup.problem(), plan_->types, setup.stop())),
          known_(1 + (std::size_t{1} << 21) / (16 + slots_.size())) {
        if (!maker_ && !setup.problem().leaky())
            setup.refuse("its assignment rates exist only for a stabilisable model");
        if (!maker_) fixedRates_ = ratesWithLosses(setup.problem(), plan_->types, setup.stop());
        for (const Type& type : types_) support_.emplace_back(type.endSlot - type.firstSlot);
    }

    void act(Buffer& buffer, std::span<const Amount> arrived) override {
        const std::vector<double>& rates = !maker_ ? fixedRates_ : known_.get(key_, [&] {
            return byProgram_ || !maker_->wellConditioned() ? maker_->best(support_)
                                                            : maker_->constructed(support_, share_);
        });
        changed_.clear();
        for (const Amount& arrival : arrived) {
            const double amount = assignable(arrival);
            if (amount <= 0) continue;
            const int slot = draw(buffer.random(), arrival.item, rates);
            buffer.explain(
                [&] { return assignedText(buffer, slot) + ", drawn with the rates for the present support"; });
            add(slot, amount);
            changed_.push_back(slots_[slot].type);
        }
        if (takeStockArrived())
            for (int t = 0; t < count(types_); ++t) changed_.push_back(t);
        for (const int t : changed_) {
            matchWithin(buffer, t);
            updateSupport(t);
        }
        spendCredits(buffer, arrived);
    }

    [[nodiscard]] std::size_t cacheSize() const override { return known_.size() * (64 + 8 * slots_.size()); }

    /// Rates at which the model is not stabilisable leave the old ν in use.
    bool followRates(const Problem& problem, const Stop& stop) override {
        auto maker = rateMakerFor(problem, plan_->types, stop);
        outdated_ = maker_ && !maker;
        if (maker) maker_ = std::move(maker);
        if (!maker_) fixedRates_ = ratesWithLosses(problem, plan_->types, stop);
        known_.clear();
        return Assignment::followRates(problem, stop);
    }

    [[nodiscard]] std::string caveat() const override {
        return outdated_
                   ? "The policy goes on with its plan for the old rates, since at these the model is not stabilisable."
                   : "";
    }

private:
    bool outdated_ = false;

    int draw(Random& random, int item, const std::vector<double>& rates) const {
        int place = firstPlace_[item];
        const int last = firstPlace_[item + 1] - 1;
        double total = 0;
        for (int p = place; p <= last; ++p) total += rates[slotsByItem_[p]];
        for (double point = uniform(random) * total; place < last; ++place) {
            point -= rates[slotsByItem_[place]];
            if (point < 0) break;
        }
        return slotsByItem_[place];
    }

    void slotsChanged(int t) override { updateSupport(t); }

    void updateSupport(int t) {
        const auto slots = std::span(slots_).subspan(types_[t].firstSlot, support_[t].size());
        const auto full = [](const Slot& slot) { return slot.amount >= slot.need; };
        const bool waitsForStock = std::ranges::all_of(slots, full); // and so is no support
        for (int k = 0; k < count(slots); ++k) {
            const bool inside = full(slots[k]) && !waitsForStock;
            if (inside != support_[t][k]) key_ ^= scrambled(static_cast<std::uint64_t>(slots[k].place) + 1);
            support_[t][k] = inside;
        }
    }

    double share_;
    bool byProgram_;
    std::shared_ptr<const RateMaker> maker_;
    std::vector<double> fixedRates_;
    Memo<std::vector<double>> known_;
    Support support_;
    /// Stands for the support: the exclusive or of a random word for each of its pairs.
    std::uint64_t key_ = 0;
    std::vector<int> changed_;
};

} // namespace

PolicyInfo randomisedPolicy() {
    return {"randomised",
            "Assign at random",
            "The paper's randomised policy: assigns each batch by rates that drain whatever has piled up.",
            Guarantee::Proved,
            {{"epsilon", "1", "The share, up to 1, of the largest feasible ε.", {}, {1}},
             {"rates",
              "constructed",
              "Take the rates from the paper's formula, or the best ones from a linear program.",
              {"constructed", "lp"}}},
            makePolicy<Randomised>,
            true};
}

} // namespace hm

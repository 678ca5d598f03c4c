#include "engine/analysis/bottlenecks.h"

#include "engine/model/time_units.h"

#include <Eigen/Cholesky>
#include <Eigen/SparseCore>

#include <span>

namespace hm {
namespace {

using Sparse = Eigen::SparseMatrix<double>;

constexpr int mostCentringSteps = 12;

/// The ways to change the matching rates λ, each in proportion to itself: A = G·diag(λ), with rows of length 1.
class RelativeChanges {
public:
    RelativeChanges(const Sparse& weights, const Eigen::VectorXd& rates) : matrix_(weights * rates.asDiagonal()) {
        lengths_ = (matrix_.cwiseAbs2() * Eigen::VectorXd::Ones(matrix_.cols())).cwiseSqrt().cwiseMax(1e-300);
        matrix_ = lengths_.cwiseInverse().asDiagonal() * matrix_;
        Eigen::MatrixXd gram = matrix_ * matrix_.transpose();
        gram.diagonal().array() += 1e-13; // a loop that keeps its stock makes the rows dependent
        factors_.compute(gram);
    }

    /// The part of raising every rate that leaves G·λ alone. It is Newton's step for the greatest Σ log λ.
    [[nodiscard]] Eigen::VectorXd towardsCentre() const {
        const Eigen::VectorXd all = Eigen::VectorXd::Ones(matrix_.cols());
        return all - matrix_.transpose() * factors_.solve(matrix_ * all);
    }

    /// By class, how far its rate can move, either way, along the least change of λ that follows it. It is 0 where
    /// rounding has spoilt that change.
    [[nodiscard]] Eigen::VectorXd reaches() const {
        const Eigen::MatrixXd inverse = factors_.solve(Eigen::MatrixXd::Identity(matrix_.rows(), matrix_.rows()));
        Eigen::VectorXd reaches(matrix_.rows());
        for (int v = 0; v < matrix_.rows(); ++v) {
            const Eigen::VectorXd change = matrix_.transpose() * inverse.col(v);
            const double error = (matrix_ * change - Eigen::VectorXd::Unit(matrix_.rows(), v)).norm();
            reaches[v] = error < 1e-5 ? lengths_[v] / change.lpNorm<Eigen::Infinity>() : 0;
        }
        return reaches;
    }

private:
    Sparse matrix_;
    Eigen::VectorXd lengths_;
    Eigen::LLT<Eigen::MatrixXd> factors_;
};

} // namespace

std::vector<Bottleneck> bottlenecksOf(const Problem& problem, const std::vector<std::optional<Interval>>& ranges,
                                      const Rational& mostRoom) {
    std::vector<Bottleneck> found;
    for (int v = 0; v < count(ranges); ++v) {
        const auto& range = ranges[v];
        if (!range || !problem.fed(v)) continue;
        const Rational& rate = problem.rates[v];
        const Rational room = roomIn(*range, rate);
        if (room > 0 && room < mostRoom)
            found.push_back({v, rate * (room == (rate - range->low) / rate ? Rational(1 - room) : 1 + room), room});
    }
    std::ranges::stable_sort(found, {}, &Bottleneck::room);
    found.resize(std::min(count(found), mostBottlenecks));
    return found;
}

std::vector<double> leastRooms(const Problem& problem, const Vector& matchingRates, const Stop& stop) {
    std::vector<Eigen::Triplet<double>> arcs;
    Eigen::VectorXd rates(problem.edges());
    for (int e = 0; e < problem.edges(); ++e) {
        rates[e] = toDouble(matchingRates[e]);
        for (const auto& [v, weight] : problem.columns[e]) arcs.emplace_back(v, e, toDouble(weight));
    }
    Sparse weights(problem.classes(), problem.edges());
    weights.setFromTriplets(arcs.begin(), arcs.end());

    // Any positive solution gives bounds, but a central one gives the best.
    RelativeChanges changes(weights, rates);
    for (int step = 0; step < mostCentringSteps; ++step) {
        throwIfStopped(stop);
        const Eigen::VectorXd change = changes.towardsCentre();
        if (!change.allFinite() || change.lpNorm<Eigen::Infinity>() < 0.5) break;
        rates.array() *= 1 + change.array() * std::min(1.0, 0.7 / std::max(1e-9, -change.minCoeff()));
        changes = RelativeChanges(weights, rates);
    }
    const Eigen::VectorXd reaches = changes.reaches();
    std::vector<double> rooms(problem.classes(), 1);
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v)) { // less a hundredth, for rounding
            const double room = 0.99 * reaches[v] / toDouble(problem.rates[v]);
            rooms[v] = std::isfinite(room) ? room : 0;
        }
    return rooms;
}

std::string roomText(const Rational& room) {
    const Rational percent = roundToDigits(100 * room, 2);
    return (percent >= 100 ? "over 99" : readable(percent, Notation::Decimals)) + "\u00a0%";
}

std::string bottleneckText(const Problem& problem, const std::vector<Bottleneck>& bottlenecks) {
    if (bottlenecks.empty()) return {};
    const auto& [item, limit, room, busy] = bottlenecks[0];
    const Strings numbers = readableTogether({problem.rates[item], limit}, problem.notation);
    // The ranges suppose that losses do as well as outlets, so the true room may be less.
    std::string text = format(
        "Bottleneck: {} arrives at {}{} and must stay {} {}, so it has {}{} to spare.", problem.classNames[item],
        numbers[0], problem.unit.empty() ? "" : " " + perUnit(problem.unit),
        limit < problem.rates[item] ? "above" : "below", numbers[1], problem.leaky() ? "at most " : "", roomText(room));
    if (!busy.empty())
        text = format("Bottleneck: {} must be busy for at least {} of the time, which leaves {} to spare.", busy,
                      roomText(1 - room), roomText(room));
    Strings next;
    for (const Bottleneck& other : std::span(bottlenecks).subspan(1))
        next.push_back(
            format("{} ({})", other.busy.empty() ? problem.classNames[other.item] : other.busy, roomText(other.room)));
    if (!next.empty()) text += format(" Next {} {}.", next.size() > 1 ? "come" : "comes", listed(next));
    return text;
}

} // namespace hm

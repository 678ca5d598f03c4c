#include "engine/exact/pivot_guide.h"

#include <Eigen/LU>

namespace hm {
namespace {

constexpr double negligible = 1e-9;
constexpr double unbounded = std::numeric_limits<double>::infinity();

} // namespace

PivotGuide::PivotGuide(const LinearProgram& program, Basis feasible) : start_{std::move(feasible)} {
    const int rows = count(program.rows);
    for (const auto& row : program.rows) unit_ = std::max<Rational>(unit_, abs(row.bound));
    if (unit_ == 0) unit_ = 1;
    for (const auto& variable : program.variables) {
        Column& column = columns_.emplace_back();
        const Rational size = variable.column.empty() ? Rational(1) : largestMagnitude(variable.column);
        for (const auto& [row, value] : variable.column) column.terms.push_back({row, toDouble(value / size)});
        column.scale = toDouble(size);
        column.most = scaledMost(column, variable.most);
    }
    Eigen::VectorXd target(rows);
    for (int i = 0; i < rows; ++i) {
        columns_.push_back({{{i, -1}}});
        target[i] = toDouble(program.rows[i].bound / unit_);
    }
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(rows, rows);
    for (int j = 0; j < count(columns_); ++j) {
        if (start_.basis[j] != Standing::Basic) {
            start_.basis[j] = Standing::AtLower; // the only upper bounds are 0
            continue;
        }
        for (const auto& [row, value] : columns_[j].terms) matrix(row, count(start_.basic)) = value;
        start_.basic.push_back(j);
    }
    start_.inverse = matrix.partialPivLu().inverse();
    start_.values = start_.inverse * target;
    for (const Column& column : columns_) start_.lengths.push_back(1 + column.times(start_.inverse).squaredNorm());
}

double PivotGuide::Column::dot(const Eigen::VectorXd& vector) const {
    double sum = 0;
    for (const auto& [row, value] : terms) sum += vector[row] * value;
    return sum;
}

Eigen::VectorXd PivotGuide::Column::times(const Eigen::MatrixXd& inverse) const {
    Eigen::VectorXd product = Eigen::VectorXd::Zero(inverse.rows());
    for (const auto& [row, value] : terms) product += value * inverse.col(row);
    return product;
}

double PivotGuide::scaledMost(const Column& column, const std::optional<Rational>& most) const {
    return most ? toDouble(*most / unit_) * column.scale : unbounded;
}

Basis PivotGuide::push(int variable, int sign, const std::optional<Rational>& most, const Stop& stop) {
    throwIfStopped(stop);
    now_ = start_;
    const double before = std::exchange(columns_[variable].most, scaledMost(columns_[variable], most));
    int pivotsLeft = 100 + 10 * count(now_.basic);
    for (; pivotsLeft > 0 && !stop.stop_requested(); --pivotsLeft)
        if (const int entering = chooseEntering(variable, sign); entering < 0 || !pivot(entering)) break;
    columns_[variable].most = before;
    return pivotsLeft > 0 && now_.values.allFinite() ? now_.basis : Basis();
}

int PivotGuide::chooseEntering(int variable, int sign) const {
    const auto place = std::ranges::find(now_.basic, variable);
    if (place == now_.basic.end()) return (now_.basis[variable] == Standing::AtLower) == (sign > 0) ? variable : -1;
    const Eigen::VectorXd prices = now_.inverse.row(place - now_.basic.begin()) * sign;
    int best = -1;
    double steepest = 0;
    for (int j = 0; j < count(columns_); ++j) {
        if (now_.basis[j] != Standing::AtLower || columns_[j].most == 0) continue;
        const double slope = -columns_[j].dot(prices);
        if (slope <= negligible || slope * slope <= steepest * now_.lengths[j]) continue;
        best = j;
        steepest = slope * slope / now_.lengths[j];
    }
    return best;
}

// Goldfarb and Reid's recurrence: with r the share of the entering edge that edge j takes on, |j − r·entering|².
void PivotGuide::updateLengths(int entering, int leaving, const Eigen::VectorXd& fall) {
    const Eigen::VectorXd shares = now_.inverse.row(leaving) / fall[leaving];
    const Eigen::VectorXd overlaps = now_.inverse.transpose() * fall;
    const double length = 1 + fall.squaredNorm();
    for (int j = 0; j < count(columns_); ++j) {
        if (j == entering || now_.basis[j] == Standing::Basic || columns_[j].most == 0) continue;
        const double share = columns_[j].dot(shares);
        now_.lengths[j] =
            std::max(1 + share * share, now_.lengths[j] + share * (share * length - 2 * columns_[j].dot(overlaps)));
    }
    now_.lengths[now_.basic[leaving]] = length / (fall[leaving] * fall[leaving]);
}

bool PivotGuide::pivot(int entering) {
    const Eigen::VectorXd fall = columns_[entering].times(now_.inverse);
    const auto roomAt = [&](int k) {
        if (std::abs(fall[k]) < negligible) return unbounded;
        return std::max(0.0, fall[k] > 0 ? now_.values[k] : columns_[now_.basic[k]].most - now_.values[k]) /
               std::abs(fall[k]);
    };
    double step = columns_[entering].most;
    for (int k = 0; k < fall.size(); ++k) step = std::min(step, roomAt(k));
    if (step == unbounded) return false;
    int leaving = -1; // of those that tie, the largest pivot loses least to rounding
    for (int k = 0; k < fall.size(); ++k)
        if (roomAt(k) <= step + 1e-13 && (leaving < 0 || std::abs(fall[k]) > std::abs(fall[leaving]))) leaving = k;
    now_.values -= step * fall;
    if (leaving < 0) {
        now_.basis[entering] = Standing::AtUpper;
        return true;
    }
    updateLengths(entering, leaving, fall);
    const int left = std::exchange(now_.basic[leaving], entering);
    now_.basis[left] = fall[leaving] < 0 && columns_[left].most > 0 ? Standing::AtUpper : Standing::AtLower;
    now_.basis[entering] = Standing::Basic;
    now_.values[leaving] = step;
    for (int row = 0; row < fall.size(); ++row) {
        const double multiple = now_.inverse(leaving, row) / fall[leaving];
        if (std::abs(multiple) > 1e-14) now_.inverse.col(row) -= multiple * fall;
        now_.inverse(leaving, row) = multiple;
    }
    return true;
}

} // namespace hm

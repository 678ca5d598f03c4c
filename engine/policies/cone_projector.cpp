#include "engine/policies/cone_projector.h"

#include <Eigen/Cholesky>

namespace hm {
namespace {

/// The coefficients, of any sign, that fit the target best with these columns.
Eigen::VectorXd leastSquares(const Network& network, const std::vector<int>& columns, const std::vector<double>& target,
                             std::vector<double>& scratch) {
    const int size = count(columns);
    Eigen::MatrixXd gram(size, size);
    Eigen::VectorXd products(size);
    std::ranges::fill(scratch, 0);
    for (int i = 0; i < size; ++i) {
        const Network::Edge& edge = network.edges[columns[i]];
        products[i] = network.along(target, columns[i]);
        for (const auto& [v, weight] : edge.arcs) scratch[v] = weight;
        for (int j = i; j < size; ++j) gram(j, i) = network.along(scratch, columns[j]);
        for (const Amount& arc : edge.arcs) scratch[arc.item] = 0;
    }
    return Eigen::LDLT<Eigen::Ref<Eigen::MatrixXd>>(gram).solve(products);
}

/// Moves towards the best fit on the present columns, dropping each whose coefficient reaches 0 on the way.
void fitColumns(const Network& network, const std::vector<double>& target, Projection& projection) {
    auto& [columns, coefficients, residual, squaredDistance] = projection;
    while (!columns.empty()) {
        const Eigen::VectorXd best = leastSquares(network, columns, target, residual);
        double step = 1;
        int blocking = -1;
        for (int k = 0; k < count(columns); ++k) {
            if (best[k] > 0) continue;
            const double reach = coefficients[k] > 0 ? coefficients[k] / (coefficients[k] - best[k]) : 0;
            if (reach > step) continue;
            step = reach;
            blocking = k;
        }
        for (int k = 0; k < count(columns); ++k) coefficients[k] += step * (best[k] - coefficients[k]);
        if (blocking < 0) break;
        columns.erase(columns.begin() + blocking);
        coefficients.erase(coefficients.begin() + blocking);
    }
    residual = target;
    for (int k = 0; k < count(columns); ++k)
        for (const auto& [v, weight] : network.edges[columns[k]].arcs) residual[v] -= weight * coefficients[k];
    squaredDistance = 0;
    for (const double part : residual) squaredDistance += part * part;
}

} // namespace

void project(const Network& network, const std::vector<double>& target, Projection& projection) {
    double squaredLength = 0;
    for (const double part : target) squaredLength += part * part;
    projection.residual.resize(target.size());
    fitColumns(network, target, projection);
    for (int round = 0; round < 10 + 3 * count(target); ++round) {
        int entering = -1;
        double steepest = 1e-22 * squaredLength; // below this, a slope is rounding
        for (int e = 0; e < count(network.edges); ++e) {
            if (!network.edges[e].allowed) continue;
            const double slope = network.along(projection.residual, e);
            if (slope <= 0 || slope * slope <= steepest * network.edges[e].squaredNorm) continue;
            steepest = slope * slope / network.edges[e].squaredNorm;
            entering = e;
        }
        if (entering < 0 || std::ranges::find(projection.columns, entering) != projection.columns.end()) return;
        const double before = projection.squaredDistance;
        projection.columns.push_back(entering);
        projection.coefficients.push_back(0);
        fitColumns(network, target, projection);
        if (projection.squaredDistance >= before) return;
    }
}

} // namespace hm

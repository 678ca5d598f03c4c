#include "engine/exact/cones.h"

#include "engine/base/child_process.h"
#include "engine/exact/linear_algebra.h"

#include <numeric>
#include <sstream>

#include <libnormaliz/cone.h>

#define GMPRATIONAL
#include <cddlib/setoper.h> // before cdd.h, which needs it

#include <cddlib/cdd.h>

namespace hm {
namespace {

using Rows = std::vector<std::vector<Integer>>;

Rows wholeRows(const Columns& rows, int width) {
    Rows whole;
    for (const SparseVector& row : rows) {
        if (row.empty()) continue;
        whole.emplace_back(width);
        for (const auto& [j, value] : primitive(row)) whole.back()[j] = value.get_num();
    }
    return whole;
}

/// Hadamard's bound.
double bitsOfMinors(const Columns& inequalities, const Columns& equations, int width) {
    std::vector<double> bits;
    for (const Columns* rows : {&inequalities, &equations})
        for (const SparseVector& row : *rows) {
            Rational squaredLength;
            for (const Entry& entry : primitive(row)) squaredLength += entry.value * entry.value;
            if (!row.empty()) bits.push_back(std::log2(toDouble(squaredLength)) / 2);
        }
    std::ranges::sort(bits, std::greater());
    return std::accumulate(bits.begin(), bits.begin() + std::min(count(bits), width), 0.0);
}

Rows normalizBasis(Columns inequalities, const Columns& equations, int width) {
    for (int j = 0; j < width; ++j) inequalities.push_back({{j, 1}});
    std::map<libnormaliz::InputType, Rows> input{{libnormaliz::Type::inequalities, wholeRows(inequalities, width)}};
    if (Rows rows = wholeRows(equations, width); !rows.empty()) input[libnormaliz::Type::equations] = std::move(rows);
    libnormaliz::set_thread_limit(1);
    return libnormaliz::Cone<Integer>(input).getHilbertBasis();
}

/// The extreme rays of the x ≥ 0 that `kernel` spans. In the kernel's own coordinates, cddlib has few dimensions to
/// work in. Nothing is freed, since the process ends with the answer.
Rows cddRays(const Columns& kernel, int width) {
    dd_set_global_constants();
    dd_MatrixPtr signs = dd_CreateMatrix(width, count(kernel) + 1); // column 0 is the constant term
    signs->representation = dd_Inequality;
    for (int k = 0; k < count(kernel); ++k)
        for (const auto& [j, value] : kernel[k]) mpq_set(signs->matrix[j][k + 1], value.get_mpq_t());
    dd_ErrorType error = dd_NoError;
    dd_PolyhedraPtr cone = dd_DDMatrix2Poly(signs, &error);
    ensure(error == dd_NoError, "cddlib lists the rays");
    const dd_MatrixPtr generators = dd_CopyGenerators(cone); // NOLINT(misc-misplaced-const)
    Columns rays;
    for (int r = 0; r < generators->rowsize; ++r) {
        Vector mix;
        for (int k = 0; k < count(kernel); ++k) mix.emplace_back(generators->matrix[r][k + 1]);
        rays.push_back(toSparse(combine(kernel, mix, width)));
    }
    Rows rows = wholeRows(rays, width);
    std::ranges::sort(rows);
    return rows;
}

std::optional<Columns> enumerate(const std::function<Rows()>& compute, int width, ConeBudget budget, const Stop& stop) {
    const auto asText = [&] {
        const Rows rows = compute();
        if (count(rows) > budget.mostResults) throw std::length_error("over budget");
        std::ostringstream text;
        for (const auto& row : rows)
            for (const Integer& value : row) text << value << ' ';
        return text.str();
    };
    const auto answer = inChildProcess(asText, {budget.time}, stop);
    if (!answer) return std::nullopt;
    Columns found;
    std::istringstream text(*answer);
    Integer value;
    for (int j = 0; text >> value; j = (j + 1) % width) {
        if (j == 0) found.emplace_back();
        if (value != 0) found.back().push_back({j, value});
    }
    return found;
}

} // namespace

std::optional<Columns> hilbertBasis(const Columns& inequalities, const Columns& equations, int width, ConeBudget budget,
                                    const Stop& stop) {
    if (width == 0) return Columns();
    if (bitsOfMinors(inequalities, equations, width) > budget.mostBits) return std::nullopt;
    return enumerate([&] { return normalizBasis(inequalities, equations, width); }, width, budget, stop);
}

std::optional<Columns> extremeRays(const Columns& equations, int width, ConeBudget budget, const Stop& stop) {
    const Columns kernel = rightKernel(transposed(equations, width), count(equations));
    if (kernel.empty()) return Columns();
    return enumerate([&] { return cddRays(kernel, width); }, width, budget, stop);
}

std::optional<Columns> polyhedronVertices(const Columns& rows, const Vector& target, int width, ConeBudget budget,
                                          const Stop& stop) {
    // The vertices are the extreme rays of {rows · x = t × target} on which t is positive.
    Columns equations = rows;
    for (int i = 0; i < count(rows); ++i)
        if (target[i] != 0) equations[i].push_back({width, -target[i]});
    auto rays = extremeRays(equations, width + 1, budget, stop);
    if (!rays) return std::nullopt;
    Columns vertices;
    for (SparseVector& ray : *rays) {
        if (ray.back().index != width) continue;
        const Rational t = ray.back().value;
        ray.pop_back();
        vertices.push_back(scaled(ray, 1 / t));
    }
    return vertices;
}

} // namespace hm

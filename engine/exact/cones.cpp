#include "engine/exact/cones.h"

#include "engine/base/system/helper.h"
#include "engine/exact/linear_algebra.h"

#include <numeric>
#include <sstream>

namespace hm {
namespace {

/// As the helper reads a matrix. Each row is scaled to whole numbers.
std::string textForHelper(Columns rows, int width) {
    std::erase(rows, SparseVector());
    std::string text = format(" {} {}", rows.size(), width);
    for (const SparseVector& row : rows)
        for (const Rational& value : toDense(primitive(row), width)) text += " " + value.get_str();
    return text;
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

/// The rows of the answer, each of this width.
std::optional<std::vector<Vector>> askHelper(std::string_view task, const std::string& matrices, int width,
                                             ConeBudget budget, const Stop& stop) {
    const auto answer =
        askProgram({helperProgram()}, format("{} {}{}", task, budget.mostResults, matrices), budget.time, stop);
    if (!answer) return std::nullopt;
    std::vector<Vector> rows;
    std::istringstream text(*answer);
    for (Rational value; text >> value; rows.back().push_back(value))
        if (rows.empty() || count(rows.back()) == width) rows.emplace_back();
    return rows;
}

} // namespace

std::optional<Columns> hilbertBasis(const Columns& inequalities, const Columns& equations, int width, ConeBudget budget,
                                    const Stop& stop) {
    if (width == 0) return Columns();
    if (!hasNormaliz || bitsOfMinors(inequalities, equations, width) > budget.mostBits) return std::nullopt;
    Columns signs = inequalities;
    for (int j = 0; j < width; ++j) signs.push_back({{j, 1}});
    const auto rows =
        askHelper("hilbert", textForHelper(signs, width) + textForHelper(equations, width), width, budget, stop);
    if (!rows) return std::nullopt;
    Columns basis;
    for (const Vector& row : *rows) basis.push_back(toSparse(row));
    return basis;
}

std::optional<Columns> extremeRays(const Columns& equations, int width, ConeBudget budget, const Stop& stop) {
    Columns kernel = rightKernel(transposed(equations, width), count(equations));
    if (kernel.empty()) return Columns();
    // In the kernel's own coordinates, cddlib has few dimensions to work in.
    for (SparseVector& vector : kernel) vector = primitive(vector);
    const auto mixes = askHelper("rays", textForHelper(kernel, width), count(kernel), budget, stop);
    if (!mixes) return std::nullopt;
    std::vector<Vector> rows;
    for (const Vector& mix : *mixes)
        if (!isZero(mix)) rows.push_back(toDense(primitive(toSparse(combine(kernel, mix, width))), width));
    std::ranges::sort(rows);
    Columns rays;
    for (const Vector& row : rows) rays.push_back(toSparse(row));
    return rays;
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

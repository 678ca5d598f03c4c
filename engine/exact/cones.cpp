#include "engine/exact/cones.h"

#include <condition_variable>
#include <mutex>
#include <numeric>
#include <thread>

#include <libnormaliz/cone.h>

namespace hm {
namespace {

using Rows = std::vector<std::vector<Integer>>;
using Cone = libnormaliz::Cone<Integer>;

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

enum class Goal { HilbertBasis, ExtremeRays };

Rows compute(const Columns& inequalities, const Columns& equations, int width, Goal goal) {
    Columns allInequalities = inequalities;
    for (int j = 0; j < width; ++j) allInequalities.push_back({{j, 1}});
    std::map<libnormaliz::InputType, Rows> input{{libnormaliz::Type::inequalities, wholeRows(allInequalities, width)}};
    if (Rows rows = wholeRows(equations, width); !rows.empty()) input[libnormaliz::Type::equations] = std::move(rows);
    Cone cone(input);
    return goal == Goal::HilbertBasis ? cone.getHilbertBasis() : cone.getExtremeRays();
}

/// Normaliz is interrupted through one global flag, so only one computation runs at a time.
std::optional<Columns> enumerate(const Columns& inequalities, const Columns& equations, int width, Goal goal,
                                 ConeBudget budget, const Stop& stop) {
    if (width == 0) return Columns();
    if (bitsOfMinors(inequalities, equations, width) > budget.mostBits) return std::nullopt;
    static std::mutex turn;
    std::unique_lock lock(turn, std::defer_lock);
    while (!lock.try_lock()) {
        throwIfStopped(stop);
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    libnormaliz::nmz_interrupted = 0;
    libnormaliz::set_thread_limit(1);
    Rows found;
    try {
        const std::stop_callback onCancel(stop, [] { libnormaliz::nmz_interrupted = 1; });
        const std::jthread watchdog([&](const Stop& finished) {
            std::mutex mutex;
            std::unique_lock waiting(mutex);
            std::condition_variable_any().wait_for(waiting, finished, budget.time, [] { return false; });
            if (!finished.stop_requested()) libnormaliz::nmz_interrupted = 1;
        });
        found = compute(inequalities, equations, width, goal);
    } catch (const libnormaliz::NormalizException&) { // interrupted, or beyond its arithmetic
        throwIfStopped(stop);
        return std::nullopt;
    } catch (const std::bad_alloc&) {
        return std::nullopt;
    }
    if (count(found) > budget.mostResults) return std::nullopt;
    Columns result;
    for (const auto& row : found) result.push_back(toSparse({row.begin(), row.end()}));
    return result;
}

} // namespace

std::optional<Columns> hilbertBasis(const Columns& inequalities, const Columns& equations, int width, ConeBudget budget,
                                    const Stop& stop) {
    return enumerate(inequalities, equations, width, Goal::HilbertBasis, budget, stop);
}

std::optional<Columns> polyhedronVertices(const Columns& rows, const Vector& target, int width, ConeBudget budget,
                                          const Stop& stop) {
    // The vertices are the extreme rays of {rows · x = t × target} on which t is positive.
    Columns equations = rows;
    for (int i = 0; i < count(rows); ++i)
        if (target[i] != 0) equations[i].push_back({width, -target[i]});
    auto rays = enumerate({}, equations, width + 1, Goal::ExtremeRays, budget, stop);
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

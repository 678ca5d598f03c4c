// hypermatch-helper runs Normaliz and cddlib for engine/exact/cones.cpp. A question is a word, the most rows that the
// answer may have, and matrices of whole numbers. Each matrix starts with its numbers of rows and columns.

#include "engine/base/system/helper.h"

#include <sstream>

#include <gmpxx.h>
#if HYPERMATCH_NORMALIZ
#include <libnormaliz/cone.h>
#endif

#define GMPRATIONAL
#include <cddlib/setoper.h> // before cdd.h, which needs it

#include <cddlib/cdd.h>

namespace {

using Rows = std::vector<std::vector<mpz_class>>;

Rows readRows(std::istream& text) {
    std::size_t height = 0;
    std::size_t width = 0;
    text >> height >> width;
    Rows rows(height, std::vector<mpz_class>(width));
    for (auto& row : rows)
        for (mpz_class& value : row) text >> value;
    return rows;
}

#if HYPERMATCH_NORMALIZ
/// Of {inequalities · x ≥ 0, equations · x = 0}.
void writeHilbertBasis(std::istream& question, long mostRows, std::ostream& answer) {
    std::map<libnormaliz::InputType, Rows> input{{libnormaliz::Type::inequalities, readRows(question)}};
    if (Rows equations = readRows(question); !equations.empty())
        input[libnormaliz::Type::equations] = std::move(equations);
    libnormaliz::set_thread_limit(1);
    const Rows basis = libnormaliz::Cone<mpz_class>(input).getHilbertBasis();
    if (std::ssize(basis) > mostRows) throw std::length_error("over budget");
    for (const auto& row : basis)
        for (const mpz_class& value : row) answer << value << ' ';
}
#endif

/// The mixes of the given vectors that are the extreme rays of those with no negative entry. Nothing is freed, since
/// the program ends with its answer.
void writeExtremeMixes(std::istream& question, long mostRows, std::ostream& answer) {
    const Rows vectors = readRows(question);
    dd_set_global_constants();
    dd_MatrixPtr signs =
        dd_CreateMatrix(hm::count(vectors[0]), hm::count(vectors) + 1); // column 0 is the constant term
    signs->representation = dd_Inequality;
    for (int k = 0; k < hm::count(vectors); ++k)
        for (int j = 0; j < hm::count(vectors[k]); ++j) mpq_set_z(signs->matrix[j][k + 1], vectors[k][j].get_mpz_t());
    dd_ErrorType error = dd_NoError;
    dd_PolyhedraPtr cone = dd_DDMatrix2Poly(signs, &error);
    hm::ensure(error == dd_NoError, "cddlib lists the rays");
    const auto* rays = dd_CopyGenerators(cone);
    if (rays->rowsize > mostRows) throw std::length_error("over budget");
    for (int r = 0; r < rays->rowsize; ++r)
        for (int k = 0; k < hm::count(vectors); ++k) answer << mpq_class(rays->matrix[r][k + 1]) << ' ';
}

} // namespace

int main() {
    hm::answerQuestion([](const std::string& text) {
        std::istringstream question(text);
        std::string task;
        long mostRows = 0;
        question >> task >> mostRows;
        std::ostringstream answer;
#if HYPERMATCH_NORMALIZ
        if (task == "hilbert") writeHilbertBasis(question, mostRows, answer);
#endif
        if (task == "rays") writeExtremeMixes(question, mostRows, answer);
        return answer.str();
    });
}

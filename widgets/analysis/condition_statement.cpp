#include "widgets/analysis/condition_statement.h"

#include "widgets/common/math_view.h"
#include "widgets/common/text.h"

#include <QGridLayout>
#include <QLabel>

namespace hm {
namespace {

struct Statement {
    std::vector<Math> lines;
    std::vector<std::pair<Math, QString>> meanings;
};

Statement aboutSupports(bool mayMove) {
    const Math support = Math::symbol("U");
    const Math rho = Math::symbol("ρ", "v,e");
    const Math mu = Math::symbol("μ", "v");
    const Math weight = Math::symbol("G", "v,e");
    const Math drift = Math::symbol("d", "v,e");
    const Math share = Math::fraction({Math::symbol("Σ", "u"), " ", Math::symbol("ρ", "u,e")},
                                      {Math::symbol("Σ", "u"), " ", Math::symbol("G", "u,e")});
    return {
        {mayMove ? Math{"Every ", support, " has a ", Math::symbol("ρ"), " that is ≥ 0 outside ", support, ", with"}
                 : Math{"Every ", support, " has a ", Math::symbol("ρ"), " ≥ 0 with"},
         {Math::sum("e"), rho, " = ", mu, "  and  ", drift, " = ", Math::fraction(rho, weight), " − ", share,
          " < 0 on ", support}},
        {{support,
          QObject::tr("a support: a set of piles. A pile is a class v that waits in a hyperedge e for another class.")},
         {mu, QObject::tr("the rate at which v arrives")},
         {rho, mayMove ? QObject::tr("the rate of v into e; negative if it is moved out")
                       : QObject::tr("the rate at which v is sent to e")},
         {weight, QObject::tr("how many of v one matching of e takes")},
         {drift,
          QObject::tr("the drift: the matchings' worth of v that is sent to e, less the mean over e's classes u")}}};
}

Statement aboutTheMatrix() {
    const Math weights = Math::symbol("G");
    const Math lambda = Math::symbol("λ");
    const Math mu = Math::symbol("μ");
    const Math classes = Math::symbol("n");
    return {{{weights, lambda, " = ", mu, "  for some ", lambda, " > 0,  and  rank ", weights, " = ", classes}},
            {{weights, QObject::tr("the weights, with a row for each class and a column for each hyperedge")},
             {lambda, QObject::tr("the rate at which each hyperedge matches")},
             {mu, QObject::tr("the rate at which each class arrives")},
             {classes,
              QObject::tr(
                  "the number of classes. With this rank, the rates λ can follow a small change in any one class.")}}};
}

} // namespace

QWidget* makeConditionFormula(int number) {
    const auto [lines, meanings] = number == 3 ? aboutTheMatrix() : aboutSupports(number == 2);
    auto* all = new QWidget;
    auto* grid = new QGridLayout(all);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(1);
    grid->setColumnStretch(1, 1);
    grid->addWidget(new MathView(lines, 1.3), 0, 0, 1, 2);
    grid->setRowMinimumHeight(1, 6);
    for (const auto& [symbol, meaning] : meanings) {
        const int row = grid->rowCount();
        grid->addWidget(new MathView({symbol}, 1.05), row, 0);
        grid->addWidget(plainLabel(meaning), row, 1, Qt::AlignTop);
    }
    return all;
}

QString implicationOf(int number) {
    if (number == 1) return QObject::tr("Being allowed to move items only adds choices, so the same rates still work.");
    if (number == 2)
        return QObject::tr(
            "If Condition 3 fails, some weighted sum of the queues never falls on average, even with moves.");
    return QObject::tr(
        "Send items to the hyperedges as the rates λ use them, and every pile stays level. Now "
        "send a little less to each pile. Full rank means that a small change of λ can use up what is left "
        "over, and as every λ is positive, there is room for that change.");
}

} // namespace hm

#include "widgets/analysis/reduction_page.h"

#include "widgets/analysis/matrix_picture.h"
#include "widgets/common/text.h"

namespace hm {

ReductionPage::ReductionPage(Workspace& workspace)
    : analyser_(workspace.analyser), note_(plainLabel()),
      matrices_{new MatrixPicture(tr("G: classes by hyperedges")), new MatrixPicture(tr("N: hyperedges by recipes")),
                new MatrixPicture(tr("G·N: fed classes by recipes"))} {
    fillWith(this, column({note_, {row({{matrices_[0], 1}, {matrices_[1], 1}, {matrices_[2], 1}}), 1}}, 4));
    workspace.changes().watch(Change::Analysis, this, &LazyPage::refreshIfShown);
}

void ReductionPage::refresh() {
    const Analysis* analysis = analyser_.current(Analysis::Stage::Reduction);
    for (MatrixPicture* matrix : matrices_) matrix->setEnabled(analysis != nullptr);
    if (!analysis) {
        note_->setText(analyser_.status());
        return;
    }
    const Problem& problem = *analyser_.subject().problem;
    const Problem& reduced = analysis->reduction.reduced;
    Columns counts;
    for (const MatchingType& type : analysis->reduction.types) counts.push_back(type.counts);
    Strings numbers;
    while (numbers.size() < counts.size()) numbers.push_back(format("#{}", numbers.size() + 1));
    matrices_[0]->setMatrix(problem.columns, problem.classNames, problem.edgeNames);
    matrices_[1]->setMatrix(counts, problem.edgeNames, numbers);
    matrices_[2]->setMatrix(reduced.columns, reduced.classNames, numbers);
    note_->setText(
        problem.produces()
            ? tr("Orange weights are products. Each column of N is a recipe that uses up what it makes, so G·N has "
                 "no negative weight, and the conditions apply to it.")
            : tr("Nothing is produced, so each recipe is one hyperedge, and G·N is G without any class that "
                 "never arrives."));
}

} // namespace hm

#include "widgets/arrivals/joint_editor.h"

#include "engine/model/joint.h"
#include "engine/model/moments.h"
#include "widgets/common/queue_choice.h"

namespace hm {

JointEditor::JointEditor(Document& document) : document_(document), grid_(new JointGrid(document, *brush_)) {
    brush_->setAccessibleName(tr("Rate that a stroke adds"));
    brush_->setRange(0.01, 1e6);
    brush_->setSingleStep(0.25);
    brush_->setValue(0.5);
    moments_->setTextFormat(Qt::RichText);
    QWidget* controls = column(
        {row({new QLabel(tr("across")), {first_, 1}, new QLabel(tr("up")), {second_, 1}}),
         row({new QLabel(tr("A stroke adds")), brush_, nullptr}),
         plainLabel(tr("Paint the rate at which each pair of batch sizes arrives together; the right button clears. A "
                       "marked cell holds batches of other sources too, which are changed under Arrivals.")),
         moments_, nullptr},
        6);
    fillWith(this, row({{grid_, 4}, {scrolling(controls), 5}}, 2));
    for (QComboBox* box : {first_, second_}) connect(box, &QComboBox::activated, this, &LazyPage::refreshIfShown);
    document.changes().watch(Change::Model, this, &LazyPage::refreshIfShown);
}

void JointEditor::refresh() {
    const Problem& problem = document_.problem();
    offerQueues(first_, second_, problem);
    const int first = chosenQueue(first_, problem);
    const int second = chosenQueue(second_, problem);
    grid_->setVisible(first != second);
    moments_->setText(first == second ? tr("Choose two different classes.")
                                      : qs(toHtml({pairMoments(problem, first, second)})));
    if (first != second) grid_->showClasses(problem.classIds[first], problem.classIds[second]);
}

} // namespace hm

#include "widgets/runs/path_page.h"

#include "widgets/common/queue_choice.h"

#include <QLabel>

namespace hm {

PathPage::PathPage(Workspace& workspace) : RunPage(workspace, tr("Path of two queues")) {
    layOut({new QLabel(tr("across")), first_, new QLabel(tr("up")), second_});
}

Figure PathPage::figureOf(const Model& model, const Frame& frame) {
    const Problem& problem = workspace_.document.problem();
    offerQueues(first_, second_, problem);
    if (first_->count() < 2) throw InputError("this plot needs two classes");
    return pathFigure(model, frame.runs[0], chosenQueue(first_, problem), chosenQueue(second_, problem));
}

} // namespace hm

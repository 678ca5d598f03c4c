#include "widgets/runs/path_page.h"

#include <QLabel>

namespace hm {

PathPage::PathPage(Workspace& workspace) : RunPage(workspace, tr("Path of two queues")) {
    layOut({new QLabel(tr("across")), first_, new QLabel(tr("up")), second_});
}

Figure PathPage::figureOf(const Model& model, const Frame& frame) {
    setPair(first_, second_, namesOf(model.classes));
    if (model.classes.size() < 2) throw InputError("this plot needs two classes");
    return pathFigure(model, frame.runs[0], first_->currentIndex(), second_->currentIndex());
}

} // namespace hm

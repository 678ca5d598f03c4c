#include "widgets/window/menus.h"

#include "widgets/plots/plot_view.h"

#include <QTabWidget>
#include <QToolBar>

namespace hm {

Menus::Menus(MainWindow& window)
    : MenuBuilder(window), window_(window), workspace_(window.workspace()), document_(workspace_.document),
      canvas_(window.canvas()), context_(new QMenu(&window)) {
    buildFile();
    buildEdit();
    buildDraw();
    buildView();
    editingTools_ = toolBar_->actions();
    buildAnalysis();
    buildRun();
    buildStudy();
    buildLessons();
    buildHelp();
    workspace_.changes().watch(Change::Model | Change::Selection | Change::RunChoice | Change::Spotlight |
                                   Change::RunState,
                               this, &Menus::refresh);
    connect(&window.pages(), &Pages::changed, this, &Menus::refresh);
    connect(&window, &MainWindow::presentingChanged, this, &Menus::showToolsFor);
    connect(&canvas_, &Canvas::optionsChanged, this, &Menus::refresh);
    connect(&canvas_, &Canvas::menuRequested, this, &Menus::popUpContextMenu);
    refresh();
}

bool Menus::editable() const {
    return canvas_.showsModel() && !window_.pageEnlarged();
}

bool Menus::hasParts(std::size_t least) const {
    return editable() && selection().parts.size() >= least;
}

bool Menus::hasOneClass() const {
    return editable() && selection().parts.size() == 1 &&
           findById(document_.model().classes, *selection().parts.begin());
}

bool Menus::hasArcOf(int list) const {
    const auto arc = selection().arc;
    return editable() && arc && arc->list == list;
}

PlotView* Menus::plotInView() const {
    return window_.pages().plotInView();
}

void Menus::showToolsFor(bool presenting) {
    for (QAction* action : std::as_const(editingTools_)) {
        if (presenting)
            toolBar_->removeAction(action);
        else
            toolBar_->insertAction(toolBar_->actions().at(editingTools_.indexOf(action)), action);
        if (QWidget* made = toolBar_->widgetForAction(action)) made->setAccessibleName(action->iconText());
    }
    toolBar_->setIconSize(presenting ? QSize(28, 28) : QSize(20, 20));
    refresh();
}

void Menus::popUpContextMenu(QPoint place) {
    context_->clear();
    for (QAction* action : std::as_const(contextActions_))
        if (action->isEnabled()) context_->addAction(action);
    if (selection() == Selection()) contextSpot_ = canvas_.snapped(canvas_.toDiagram(canvas_.mapFromGlobal(place)));
    context_->exec(place);
    contextSpot_.reset();
}

} // namespace hm

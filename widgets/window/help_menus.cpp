#include "engine/formats/examples.h"
#include "widgets/common/text.h"
#include "widgets/window/dialogs.h"
#include "widgets/window/menus.h"

#include <QMenuBar>
#include <QToolBar>
#include <QToolButton>

namespace hm {

void Menus::buildLessons() {
    const auto open = [this](const std::string& name) { window_.files().open("example:" + qs(name)); };
    startMenu(tr("&Lessons"));
    auto* space = new QWidget;
    space->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    toolBar_->addWidget(space);
    QAction* gallery = onToolBar(add(
                                     tr("&Gallery…"), tr("Ctrl+G"),
                                     [=, this] {
                                         if (const auto name = askForExample(&window_)) open(*name);
                                     },
                                     {}, tr("Examples, each with a short lesson.")),
                                 "gallery");
    qobject_cast<QToolButton*>(toolBar_->widgetForAction(gallery))->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    const auto turn = [=, this](int by) { open(neighbour(examples(), window_.files().example(), by)); };
    // A slide clicker sends Page Down and Page Up, but only in a presentation do they leave the model.
    QAction* step = add(tr("&Do the next step"), {}, [=, this] {
        if (!window_.notes().doNextStep() && window_.presenting()) turn(1);
    });
    add(tr("&Next lesson"), tr("Alt+PgDown"), [=] { turn(1); });
    QAction* back = add(tr("Lesson &before"), {}, [=] { turn(-1); });
    refreshers_.emplace_back([=, this] {
        step->setShortcuts(window_.presenting() ? QList<QKeySequence>{Qt::Key_F8, Qt::Key_PageDown}
                                                : QList<QKeySequence>{Qt::Key_F8});
        back->setShortcut(window_.presenting() ? QKeySequence(Qt::Key_PageUp) : QKeySequence(Qt::ALT | Qt::Key_PageUp));
    });
    menu_->addSeparator();
    for (const Example& example : examples()) add(menuText(qs(example.model().title)), {}, [=] { open(example.name); });
}

void Menus::buildHelp() {
    startMenu(tr("&Help"));
    add(tr("&Manual"), Qt::Key_F1, [this] { showHelp(&window_, *window_.menuBar(), false); });
    add(tr("&Keyboard shortcuts"), tr("Shift+F1"), [this] { showHelp(&window_, *window_.menuBar(), true); });
    add(tr("&About Hypermatch"), {}, [this] { showAbout(&window_); });
}

} // namespace hm

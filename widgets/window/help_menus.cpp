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
    LessonPlayer& lesson = window_.lesson();
    QAction* step = add(tr("&Do the next step"), {}, [&lesson] { lesson.forward(); });
    QAction* back = add(tr("&Take back a step"), {}, [&lesson] { lesson.back(); });
    add(tr("&Next lesson"), tr("Alt+PgDown"), [&lesson] { lesson.turn(1); });
    add(tr("Lesson &before"), tr("Alt+PgUp"), [&lesson] { lesson.turn(-1); });
    // A slide clicker sends Page Down and Page Up. Outside a presentation they are left to scroll.
    refreshers_.emplace_back([=, this] {
        const qsizetype keys = window_.presenting() ? 2 : 1;
        step->setShortcuts(QList<QKeySequence>{Qt::Key_F8, Qt::Key_PageDown}.first(keys));
        back->setShortcuts(QList<QKeySequence>{Qt::SHIFT | Qt::Key_F8, Qt::Key_PageUp}.first(keys));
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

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
    // A slide clicker sends these keys, but only in a presentation do they leave the model.
    for (const auto& [text, key, step] :
         {std::tuple{tr("&Next lesson"), Qt::Key_PageDown, 1}, {tr("Lesson &before"), Qt::Key_PageUp, -1}}) {
        QAction* action =
            add(text, {}, [=, this, by = step] { open(neighbour(examples(), window_.files().example(), by)); });
        refreshers_.emplace_back([this, action, plain = key] {
            action->setShortcut(window_.presenting() ? QKeySequence(plain) : QKeySequence(Qt::ALT | plain));
        });
    }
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

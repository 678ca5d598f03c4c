#include "widgets/canvas/editing.h"
#include "widgets/canvas/find_bar.h"
#include "widgets/common/text.h"
#include "widgets/plots/plot_view.h"
#include "widgets/window/menus.h"

#include <QToolBar>
#include <QUndoStack>

namespace hm {

void Menus::addHistory(const QString& text, const QList<QKeySequence>& keys, bool back) {
    QUndoStack& stack = document_.undoStack();
    QAction* action = onToolBar(add(text, keys[0],
                                    [this, &stack, back] {
                                        if (!document_.previewing()) back ? stack.undo() : stack.redo();
                                    }),
                                back ? "undo" : "redo");
    action->setShortcuts(keys);
    action->setIconText(action->iconText());
    const auto show = [=, &stack] {
        const QString step = back ? stack.undoText() : stack.redoText();
        action->setEnabled(back ? stack.canUndo() : stack.canRedo());
        action->setText(step.isEmpty() ? text : text + ": " + menuText(step.left(50)));
    };
    show();
    connect(&stack, &QUndoStack::indexChanged, this, show);
}

void Menus::buildEdit() {
    const Test some = [this] { return hasParts(); };
    const Test always = [this] { return editable(); };
    startMenu(tr("&Edit"));
    addHistory(tr("&Undo"), {QKeySequence::Undo}, true);
    addHistory(tr("&Redo"), {QKeySequence(tr("Ctrl+Shift+Z")), QKeySequence(tr("Ctrl+Y"))}, false);
    toolBar_->addSeparator();
    menu_->addSeparator();
    inContext(add(
        tr("Cu&t"), QKeySequence::Cut,
        [this] {
            editing::copy(document_);
            editing::remove(document_);
        },
        some));
    inContext(add(tr("&Copy"), QKeySequence::Copy, [this] { editing::copy(document_); }, some));
    inContext(add(tr("&Paste"), QKeySequence::Paste, [this] { editing::paste(canvas_); }, always));
    inContext(add(tr("Dup&licate"), tr("Ctrl+D"), [this] { editing::duplicate(canvas_); }, some));
    QAction* remove = add(
        tr("&Delete"), Qt::Key_Delete, [this] { editing::remove(document_); },
        [this] { return hasParts() || (editable() && selection().arc); });
    remove->setShortcuts({Qt::Key_Delete, Qt::Key_Backspace});
    inContext(remove);
    menu_->addSeparator();
    add(
        tr("&Find…"), QKeySequence::Find,
        [this, bar = new FindBar(canvas_)] {
            window_.setPageEnlarged(false);
            bar->open();
        },
        [this] { return canvas_.showsModel(); });
    add(tr("Select &all"), QKeySequence::SelectAll, [this] { editing::selectAll(document_); }, always);
    add(tr("Select the &next node"), Qt::Key_N, [this] { editing::selectNextNode(canvas_, 1, false); }, always);
    add(tr("Select the node &before"), Qt::Key_B, [this] { editing::selectNextNode(canvas_, -1, false); }, always);
    add(
        tr("Select &one more node"), tr("Shift+N"), [this] { editing::selectNextNode(canvas_, 1, true); }, always,
        tr("Keeps the selection. N then moves the newest along."));
    add(
        tr("&Select the next arc"), Qt::Key_A, [this] { editing::selectNextArc(canvas_); },
        [this] { return hasParts() || selection().arc; });
    menu_->addSeparator();
    add(
        tr("Copy the plot as a p&icture"), tr("Ctrl+Shift+C"), [this] { plotInView()->copyImage(); },
        [this] { return plotInView(); });
    add(tr("Copy the plot's data"), {}, [this] { plotInView()->copyData(); }, [this] { return plotInView(); });
}

} // namespace hm

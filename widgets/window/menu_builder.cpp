#include "widgets/window/menu_builder.h"

#include "widgets/common/theme.h"
#include "widgets/inspector/field.h"

#include <QApplication>
#include <QKeyEvent>
#include <QMainWindow>
#include <QMenuBar>
#include <QSettings>
#include <QToolBar>

namespace hm {

MenuBuilder::MenuBuilder(QMainWindow& window)
    : QObject(&window), toolBar_(window.addToolBar(tr("Tools"))), owner_(window) {
    toolBar_->setMovable(false);
    toolBar_->setIconSize({20, 20});
    toolBar_->setAccessibleName(tr("Toolbar"));
    toolBar_->toggleViewAction()->setVisible(false);
    qApp->installEventFilter(this);
}

/// On Linux a text field takes Ctrl+E, Ctrl+K and others for Emacs's moves. The menus' keys come first, except for
/// those that edit text everywhere.
bool MenuBuilder::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::ShortcutOverride || !watched->isWidgetType()) return false;
    const auto* key = static_cast<QKeyEvent*>(event);
    if (!key->modifiers().testFlag(Qt::ControlModifier) || static_cast<QWidget*>(watched)->window() != &owner_)
        return false;
    for (const auto editing : {QKeySequence::Undo, QKeySequence::Redo, QKeySequence::Cut, QKeySequence::Copy,
                               QKeySequence::Paste, QKeySequence::SelectAll})
        if (key->matches(editing)) return false;
    if (std::ranges::none_of(owner_.actions(), [&](const QAction* action) {
            return action->shortcuts().contains(QKeySequence(key->keyCombination()));
        }))
        return false;
    if (auto* field = qobject_cast<Field*>(watched)) field->finish(); // so that the action sees what was typed
    event->ignore();
    return true;
}

void MenuBuilder::startMenu(const QString& title) {
    menu_ = owner_.menuBar()->addMenu(title);
}

void MenuBuilder::addSubmenu(const QString& title, const std::function<void()>& fill) {
    QMenu* outer = std::exchange(menu_, menu_->addMenu(title));
    fill();
    menu_ = outer;
}

QAction* MenuBuilder::add(const QString& text, const QKeySequence& keys, const std::function<void()>& run,
                          const Test& enabled, const QString& tip) {
    QAction* action = menu_->addAction(text);
    action->setShortcut(keys);
    action->setStatusTip(tip);
    if (!keys.isEmpty())
        action->setToolTip(QString("%1 (%2)").arg(action->iconText(), keys.toString(QKeySequence::NativeText)));
    owner_.addAction(action); // so that its keys work while the menus are hidden
    connect(action, &QAction::triggered, this, run);
    if (enabled) refreshers_.emplace_back([=] { action->setEnabled(enabled()); });
    return action;
}

void MenuBuilder::addSwitch(const QString& text, const QKeySequence& keys, const std::function<void(bool)>& set,
                            const Test& get, const QString& tip) {
    const auto toggle = [=, this] {
        set(!get());
        refresh();
    };
    QAction* action = add(text, keys, toggle, {}, tip);
    action->setCheckable(true);
    refreshers_.emplace_back([=] { action->setChecked(get()); });
}

void MenuBuilder::addSetting(const QString& text, const QKeySequence& keys, const QString& key, bool fallback,
                             const std::function<void(bool)>& apply) {
    const auto on = std::make_shared<bool>(QSettings().value(key, fallback).toBool());
    const auto set = [=](bool value) {
        QSettings().setValue(key, *on = value);
        apply(value);
    };
    apply(*on);
    addSwitch(text, keys, set, [on] { return *on; });
}

QAction* MenuBuilder::onToolBar(QAction* action, const QString& iconName) {
    action->setIcon(icon(iconName));
    action->setIconVisibleInMenu(!action->isCheckable());
    toolBar_->addAction(action);
    toolBar_->widgetForAction(action)->setAccessibleName(action->iconText());
    return action;
}

void MenuBuilder::refresh() {
    for (const auto& refresher : refreshers_) refresher();
}

} // namespace hm

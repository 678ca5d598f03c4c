#include "widgets/window/menu_builder.h"

#include "widgets/common/theme.h"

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

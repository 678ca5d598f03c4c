#pragma once

#include <QMenu>

#include <functional>
#include <utility>

class QMainWindow;
class QToolBar;

namespace hm {

/// Adds actions to a window's menus and toolbar, and keeps them enabled and ticked as the state changes.
class MenuBuilder : public QObject {
protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

    using Test = std::function<bool()>;

    explicit MenuBuilder(QMainWindow& window);

    void startMenu(const QString& title);
    /// What `fill` adds goes in the submenu.
    void addSubmenu(const QString& title, const std::function<void()>& fill);
    QAction* add(const QString& text, const QKeySequence& keys, const std::function<void()>& run,
                 const Test& enabled = {}, const QString& tip = {});
    void addSwitch(const QString& text, const QKeySequence& keys, const std::function<void(bool)>& set, const Test& get,
                   const QString& tip = {});
    /// A switch that is remembered from one start to the next.
    void addSetting(const QString& text, const QKeySequence& keys, const QString& key, bool fallback,
                    const std::function<void(bool)>& apply);
    QAction* onToolBar(QAction* action, const QString& iconName);
    void refresh();

    QToolBar* toolBar_;
    QMenu* menu_ = nullptr;
    std::vector<std::function<void()>> refreshers_;

private:
    QMainWindow& owner_;
};

} // namespace hm

#pragma once

#include "widgets/canvas/canvas.h"
#include "widgets/window/file_session.h"

#include <QMainWindow>

class QLabel;
class QSplitter;
class QTabWidget;

namespace hm {

/// Puts the views of one workspace together. Its menus are made in menus.cpp.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Workspace& workspace() { return workspace_; }
    FileSession& files() { return files_; }
    Canvas& canvas() { return *canvas_; }
    /// The plots, the experiments, the analysis and the matrix.
    QTabWidget& lowerTabs() { return *lowerTabs_; }
    QTabWidget& sideTabs() { return *sideTabs_; }

    void restoreLayout();
    void resetLayout();
    /// Fills the screen with large type, and hides the tools for editing.
    void setPresenting(bool on);
    [[nodiscard]] bool presenting() const { return everyday_.has_value(); }
    void say(const QString& text);

signals:
    void presentingChanged(bool on);

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    bool event(QEvent* event) override;

private:
    struct Everyday {
        QFont font;
        QByteArray across;
    };

    void buildPanels();
    void showHint(const QString& hint);
    void goTo(Id id);
    void showTitle();

    Workspace workspace_;
    FileSession files_;
    Canvas* canvas_;
    QTabWidget* lowerTabs_;
    QTabWidget* sideTabs_;
    QSplitter* across_;
    QSplitter* down_;
    QLabel* status_;
    /// A message stays a while before hints may replace it.
    QTimer statusHeld_;
    std::optional<Everyday> everyday_;
    bool reachedByKeyboard_ = false;
};

/// Makes the actions, the menus and the toolbar.
void buildMenus(MainWindow& window);

} // namespace hm

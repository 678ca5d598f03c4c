#pragma once

#include "tests/support/models.h"
#include "widgets/common/text.h"
#include "widgets/plots/plot_view.h"
#include "widgets/window/main_window.h"

#include <QComboBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QTabWidget>
#include <QTemporaryDir>
#include <QTextBrowser>

namespace hm::testing {

/// Works the real window as a person would: with mouse and key events, and by what things are called.
/// Settings and autosaves go to a folder of its own.
class Driver {
public:
    /// An example's name, or empty for a new model.
    explicit Driver(const QString& example = {});

    Document& document() { return window.workspace().document; }
    const Model& model() { return document().model(); }
    LiveRun& liveRun() { return window.workspace().liveRun; }
    [[nodiscard]] QString path(const QString& name) const { return folder_.filePath(name); }

    Id id(const std::string& name);
    /// The pixel on the canvas of a class or a hub.
    QPoint at(const std::string& name);
    QPoint between(const std::string& first, const std::string& second) { return (at(first) + at(second)) / 2; }
    /// Empty if there is no such arc.
    std::string weight(const std::string& edge, const std::string& item);
    Rational rate(const std::string& item);

    void click(QPoint pixel, Qt::KeyboardModifiers modifiers = {});
    void doubleClick(QPoint pixel);
    void drag(QPoint from, QPoint to) { drag(&window.canvas(), from, to); }
    static void drag(QWidget* widget, QPoint from, QPoint to, Qt::MouseButton button = Qt::LeftButton,
                     bool release = true);
    /// To whatever has the focus.
    void key(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void type(const QString& text);
    /// Replaces the text that has the focus, and presses Enter.
    void enter(const QString& text);
    void drawClass(QPoint pixel, const QString& name);

    /// The visible widget with this accessible name, or else a button with this text.
    static QWidget* find(const QWidget& root, const QString& name);
    template <class T = QWidget>
    T* widget(const QString& name) {
        return &dynamic_cast<T&>(*find(window, name));
    }
    /// The link with this number, counted from the top.
    static void clickLink(QTextBrowser* view, int number);
    void press(const QString& buttonName);
    void choose(const QString& comboBoxName, const QString& item);
    void showTab(const QString& name);
    QAction* action(const QString& text);

    /// Waits for the verdict on the model as it now is, and returns the banner's headline.
    QString verdict();
    void awaitAnalysis();
    void awaitSteps(std::int64_t steps);

    /// Works the next modal dialog once it is shown.
    static void whenAsked(const std::function<void(QWidget&)>& work);
    /// Presses this button of the next message box, and keeps its text in `said`.
    void answer(const QString& buttonText);
    static void enterFile(QWidget& dialog, const QString& path);
    static void pickFile(const QString& path);

private:
    QTemporaryDir folder_;
    bool isolated_;

public:
    MainWindow window;
    QString said;
};

} // namespace hm::testing

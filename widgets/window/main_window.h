#pragma once

#include "widgets/canvas/rule_bar.h"
#include "widgets/inspector/notes_view.h"
#include "widgets/window/file_session.h"
#include "widgets/window/lesson_player.h"
#include "widgets/window/pages.h"
#include "widgets/window/work_area.h"

#include <QMainWindow>

class QLabel;

namespace hm {

/// Puts the views of one workspace together.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Workspace& workspace() { return workspace_; }
    FileSession& files() { return files_; }
    Canvas& canvas() { return *canvas_; }
    Pages& pages() { return pages_; }
    NotesView& notes() { return *notes_; }
    LessonPlayer& lesson() { return lesson_; }

    void restoreLayout();
    void resetLayout();
    /// The pages take the place of the drawing and the side panels. The verdict stays.
    void setPageEnlarged(bool on);
    [[nodiscard]] bool pageEnlarged() const { return workArea_ && workArea_->enlarged(); }
    /// Fills the screen with large type, and hides the tools for editing.
    void setPresenting(bool on);
    [[nodiscard]] bool presenting() const { return beforePresenting_.has_value(); }
    /// Shows the field for rules, which an empty model opens with.
    void setTypingRules(bool on);
    [[nodiscard]] bool typingRules() const { return !rules_->isHidden(); }
    void say(const QString& text);
    /// Selects a part, and brings it into view.
    void goTo(Id id);

signals:
    void presentingChanged(bool on);

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct LookBeforePresenting {
        QFont font;
        QByteArray across;
    };

    void buildPanels();
    [[nodiscard]] std::vector<QSplitter*> splitters() const;
    void workFocusedControl();
    void showHint(const QString& hint);
    void fitNotes();
    void showTitle();

    Workspace workspace_;
    FileSession files_;
    Canvas* canvas_;
    Pages pages_;
    QSplitter* across_;
    WorkArea* workArea_ = nullptr;
    QSplitter* side_ = new QSplitter(Qt::Vertical);
    NotesView* notes_ = new NotesView(workspace_.document);
    RuleBar* rules_ = nullptr;
    QLabel* status_;
    /// A message stays a while before a new hint may replace it, and longer before the last one comes back.
    QTimer statusHeld_;
    QTimer statusStale_;
    QString hint_;
    std::optional<LookBeforePresenting> beforePresenting_;
    LessonPlayer lesson_{*this};
};

} // namespace hm

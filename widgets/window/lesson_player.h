#pragma once

#include "engine/presentation/appearance/lesson_steps.h"
#include "widgets/document/spotlight.h"
#include "widgets/window/page_pane.h"

namespace hm {

class MainWindow;

/// Takes the window through the steps in a model's notes, and back again.
class LessonPlayer final : public QObject {
public:
    explicit LessonPlayer(MainWindow& window);

    /// In a presentation, the last step leads on to the next lesson.
    void forward();
    /// Puts the window as it was before the last step. That is an edit like any other, so it can be undone.
    void back();
    /// Opens the lesson so many places on in the gallery.
    void turn(int by);

private:
    struct BeforeStep {
        int step = 0;
        std::shared_ptr<const Model> model;
        RunChoice choice;
        Selection selection;
        Strings rivals;
        double speed = 0;
        bool playing = false;
        Page page = Page::Queues;
        bool folded = false;
        bool sources = false;
        Spotlight::Choices shown;
    };

    void doStep(int index, const QString& step);

    MainWindow& window_;
    std::vector<BeforeStep> history_;
    /// How many lessons in a row were reached by stepping on from the one before.
    int lessonsPassed_ = 0;
};

} // namespace hm

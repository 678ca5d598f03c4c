#include "widgets/window/lesson_player.h"

#include "engine/formats/examples.h"
#include "widgets/common/text.h"
#include "widgets/window/lesson_instructions.h"
#include "widgets/window/main_window.h"

namespace hm {

LessonPlayer::LessonPlayer(MainWindow& window) : window_(window) {
    connect(&window.notes(), &NotesView::stepChosen, this, &LessonPlayer::doStep);
    window.workspace().changes().watch(Change::Replaced, this, [this] {
        history_.clear();
        lessonsPassed_ = 0;
    });
}

void LessonPlayer::doStep(int index, const QString& step) {
    const auto& [document, analyser, run, solver, studies, spotlight] = window_.workspace();
    history_.push_back({index, document.snapshot().model, document.runChoice(), document.selection(), run.rivals(),
                        run.speed(), run.playing(), window_.pages().current(), window_.pages().folded(),
                        window_.canvas().options().sources, spotlight.choices()});
    follow(window_, instructionsIn(step.toStdString()));
    if (!window_.pageEnlarged()) window_.canvas().setFocus();
}

void LessonPlayer::turn(int by) {
    const Example* open = findByName(examples(), window_.files().example());
    const auto index = open ? (open - examples().data() + by + count(examples())) % count(examples()) : 0;
    window_.files().open("example:" + qs(examples()[index].name));
}

void LessonPlayer::forward() {
    if (window_.notes().doNextStep() || !window_.presenting()) return;
    const std::string before = window_.files().example();
    const int passed = lessonsPassed_;
    turn(1);
    if (!before.empty() && window_.files().example() != before) lessonsPassed_ = passed + 1;
}

void LessonPlayer::back() {
    if (history_.empty()) {
        const int passed = lessonsPassed_;
        if (passed == 0) return window_.presenting() ? void() : window_.say(tr("There is no step to take back."));
        turn(-1);
        if (lessonsPassed_ > 0) return; // the user chose to stay
        lessonsPassed_ = passed - 1;
        while (window_.notes().doNextStep()) {
        }
        return;
    }
    const BeforeStep before = std::move(history_.back());
    history_.pop_back();
    auto& [document, analyser, run, solver, studies, spotlight] = window_.workspace();
    const Edit restore = [&](Model& model) {
        std::vector<StudyPlan> kept = std::move(model.studies);
        model = *before.model;
        std::tie(model.run, model.studies) = std::pair(before.choice, std::move(kept));
    };
    document.playLesson([&] { window_.workspace().document.applyToAll(tr("Step back"), restore); });
    document.select(before.selection);
    DiagramOptions options = window_.canvas().options();
    options.sources = before.sources;
    window_.canvas().setOptions(options);
    run.setRivals(before.rivals);
    run.setSpeed(before.speed);
    run.reset();
    run.setPlaying(before.playing);
    window_.pages().show(before.page);
    if (before.folded) window_.pages().foldIfEmpty();
    spotlight.restore(before.shown);
    window_.notes().setNextStep(before.step);
}

} // namespace hm

#include "widgets/document/document.h"

#include "engine/presentation/appearance/layout.h"
#include "widgets/common/text.h"

#include <QScopedValueRollback>

namespace hm {

/// The one command: it swaps one whole model for another, so undo cannot get out of step with an edit.
class Document::Swap final : public QUndoCommand {
public:
    Swap(Document& document, const QString& name, State before, State after, const void* mergeKey = nullptr)
        : QUndoCommand(name), document_(document), before_(std::move(before)), after_(std::move(after)),
          mergeKey_(mergeKey), byLesson_(document.playingLesson_) {}

    [[nodiscard]] bool byLesson() const { return byLesson_; }
    void undo() override { go(before_); }
    void redo() override { go(after_); }
    [[nodiscard]] int id() const override { return mergeKey_ ? 1 : -1; }
    bool mergeWith(const QUndoCommand* other) override {
        const auto* next = static_cast<const Swap*>(other);
        if (next->mergeKey_ != mergeKey_ || next->text() != text()) return false;
        after_ = next->after_;
        return true;
    }

private:
    void go(const State& state) {
        document_.beforePreview_.reset();
        document_.show(state);
    }

    Document& document_;
    State before_;
    State after_;
    const void* mergeKey_;
    bool byLesson_;
};

Document::Document(QObject* parent) : QObject(parent) {
    reset({});
    connect(&undoStack_, &QUndoStack::indexChanged, this, &Document::touched);
}

Document::~Document() {
    undoStack_.disconnect();
} // it signals as it is destroyed

void Document::reset(Model model, std::vector<Warning> readingWarnings) {
    completeLayout(model);
    auto problem = std::make_shared<const Problem>(compile(model));
    runChoice_ = std::exchange(model.run, {});
    studies_ = std::exchange(model.studies, {});
    studiesChanged_ = false;
    recommended_.clear();
    learntPrices_.clear();
    now_ = {std::make_shared<const Model>(std::move(model)), std::move(problem)};
    readingWarnings_ = std::move(readingWarnings);
    beforePreview_.reset();
    selection_ = {};
    undoStack_.clear();
    emit touched();
    changes_.announce(Change::Replaced | Change::Problem | Change::Model | Change::Selection | Change::RunChoice);
}

Snapshot Document::edited(const Snapshot& start, const Edit& edit) const {
    Model model = *start.model;
    edit(model);
    if (model == *start.model) return start;
    auto problem = std::make_shared<const Problem>(compile(model));
    completeLayout(model);
    auto shared = std::make_shared<const Model>(std::move(model));
    return *problem == *now_.problem ? Snapshot{shared, now_.problem, now_.facts} : Snapshot{shared, problem};
}

bool Document::apply(const QString& name, const Edit& edit, const void* mergeKey) {
    commitPreview();
    try {
        if (const Snapshot next = edited(now_, edit); next.model != now_.model)
            undoStack_.push(new Swap(*this, name, {now_}, {next}, mergeKey));
        return true;
    } catch (const InputError& error) {
        emit refused(sentence(qs(error.what())));
        return false;
    }
}

bool Document::applyToAll(const QString& name, const Edit& edit) {
    commitPreview();
    State before{now_};
    State after;
    try {
        after.snapshot = edited(now_, [&](Model& model) {
            std::tie(model.run, model.studies) = std::pair(runChoice_, studies_);
            edit(model);
            if (model.run != runChoice_) std::tie(before.choice, after.choice) = std::pair(runChoice_, model.run);
            if (model.studies != studies_) std::tie(before.studies, after.studies) = std::pair(studies_, model.studies);
            model.run = {};
            model.studies.clear();
        });
    } catch (const InputError& error) {
        emit refused(sentence(qs(error.what())));
        return false;
    }
    if (after.snapshot.model != now_.model || after.choice || after.studies)
        undoStack_.push(new Swap(*this, name, std::move(before), std::move(after)));
    return true;
}

QString Document::objectionTo(const Edit& edit) const {
    try {
        Model model = *now_.model;
        edit(model);
        compile(model);
        return {};
    } catch (const InputError& error) {
        return sentence(qs(error.what()));
    }
}

void Document::preview(const QString& name, const Edit& edit) {
    if (!beforePreview_) beforePreview_ = now_;
    previewName_ = name;
    try {
        show({edited(*beforePreview_, edit)});
    } catch (const InputError& error) {
        emit refused(sentence(qs(error.what())));
    }
}

void Document::commitPreview() {
    const auto before = std::exchange(beforePreview_, std::nullopt);
    if (before && before->model != now_.model)
        undoStack_.push(new Swap(*this, previewName_, {*before}, {now_}));
    else if (before)
        changes_.announce(Change::Model);
}

void Document::cancelPreview() {
    if (const auto before = std::exchange(beforePreview_, std::nullopt)) show({*before});
}

void Document::show(const State& state) {
    const Snapshot& snapshot = state.snapshot;
    const bool numbersChanged = snapshot.problem != now_.problem && *snapshot.problem != *now_.problem;
    const RunChoice choiceBefore = std::exchange(runChoice_, withNamesFollowed(runChoice_, model(), *snapshot.model));
    const std::vector<StudyPlan> studiesBefore = studies_;
    for (StudyPlan& plan : studies_) followNames(plan, model(), *snapshot.model);
    if (state.choice) {
        const auto replay = runChoice_.replay; // it is not saved, and so is not undone
        runChoice_ = *state.choice;
        runChoice_.replay = replay;
    }
    if (state.studies) studies_ = *state.studies;
    const bool modelChanged = std::exchange(now_, snapshot).model != snapshot.model || !state.choice;
    if (numbersChanged) recommended_.clear();
    const Selection before = selection_;
    const Model& shown = model();
    Ids present(problem().classIds.begin(), problem().classIds.end());
    present.insert(problem().edgeIds.begin(), problem().edgeIds.end());
    std::erase_if(selection_.parts, [&](Id id) { return !present.contains(id) && !findById(shown.sources, id); });
    if (selection_.arc && !isInModel(shown, *selection_.arc)) selection_.arc.reset();
    changes_.announce(Changes()
                          .setFlag(Change::Model, modelChanged)
                          .setFlag(Change::Problem, numbersChanged)
                          .setFlag(Change::Selection, selection_ != before)
                          .setFlag(Change::RunChoice, runChoice_ != choiceBefore)
                          .setFlag(Change::Studies, studies_ != studiesBefore));
}

void Document::select(Selection selection) {
    if (selection == selection_) return;
    selection_ = std::move(selection);
    changes_.announce(Change::Selection);
}

void Document::setRunChoice(RunChoice choice) {
    if (std::exchange(runChoice_.replay, choice.replay) != choice.replay) changes_.announce(Change::RunChoice);
    applyToAll(choice.policy == runChoice_.policy ? tr("Change the run's settings") : tr("Choose policy"),
               [&](Model& model) { model.run = choice; });
}

void Document::adopt(const Recommendation& best) {
    applyToAll(tr("Adopt %1").arg(qs(best.policy)), [&](Model& model) {
        model.run = best.adoptedIn(model.run, problem());
        best.setParametersIn(model);
    });
    recommended_ = best.policy;
    changes_.announce(Change::RunChoice);
}

void Document::setStudies(std::vector<StudyPlan> studies) {
    studiesChanged_ = studiesChanged_ || (studies != studies_ && !playingLesson_);
    studies_ = std::move(studies);
    changes_.announce(Change::Studies);
    emit touched();
}

bool Document::modified() const {
    if (studiesChanged_ || undoStack_.cleanIndex() < 0) return true;
    const auto [from, to] = std::minmax({undoStack_.cleanIndex(), undoStack_.index()});
    for (int step = from; step < to; ++step)
        if (!dynamic_cast<const Swap&>(*undoStack_.command(step)).byLesson()) return true;
    return false;
}

void Document::setModified(bool modified) {
    studiesChanged_ = false;
    modified ? undoStack_.resetClean() : undoStack_.setClean();
    emit touched();
}

void Document::playLesson(const std::function<void()>& steps) {
    commitPreview();
    const QScopedValueRollback playing(playingLesson_, true);
    steps();
}

Model Document::modelToSave() const {
    Model saved = model();
    saved.run = runChoice_;
    saved.studies = studies_;
    saved.run.replay.reset();
    if (policy() == "prices" && !learntPrices_.empty()) saved.run.prices = learntPrices_;
    return saved;
}

} // namespace hm

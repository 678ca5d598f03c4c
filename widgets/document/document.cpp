#include "widgets/document/document.h"

#include "engine/api/run_settings.h"
#include "engine/appearance/layout.h"
#include "widgets/common/text.h"

namespace hm {

/// The one command: it swaps one whole model for another, so undo cannot get out of step with an edit.
class Document::Swap final : public QUndoCommand {
public:
    Swap(Document& document, const QString& name, Snapshot before, Snapshot after, const void* mergeKey)
        : QUndoCommand(name), document_(document), before_(std::move(before)), after_(std::move(after)),
          mergeKey_(mergeKey) {}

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
    void go(const Snapshot& snapshot) {
        document_.beforePreview_.reset();
        document_.show(snapshot);
    }

    Document& document_;
    Snapshot before_;
    Snapshot after_;
    const void* mergeKey_;
};

Document::Document(QObject* parent) : QObject(parent) {
    reset({});
}

Document::~Document() {
    undoStack_.disconnect();
} // it signals as it is destroyed

void Document::reset(Model model, std::vector<Warning> readingWarnings) {
    completeLayout(model);
    auto problem = std::make_shared<const Problem>(compile(model));
    runChoice_ = std::exchange(model.run, {});
    studies_ = std::exchange(model.studies, {});
    policyUnchosen_ = runChoice_.policy == RunChoice().policy && runChoice_.objective.empty();
    recommended_.clear();
    learntPrices_.clear();
    now_ = {std::make_shared<const Model>(std::move(model)), std::move(problem)};
    readingWarnings_ = std::move(readingWarnings);
    beforePreview_.reset();
    selection_ = {};
    undoStack_.clear();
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
            undoStack_.push(new Swap(*this, name, now_, next, mergeKey));
        return true;
    } catch (const InputError& error) {
        emit refused(sentence(qs(error.what())));
        return false;
    }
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
        show(edited(*beforePreview_, edit));
    } catch (const InputError& error) {
        emit refused(sentence(qs(error.what())));
    }
}

void Document::commitPreview() {
    const auto before = std::exchange(beforePreview_, std::nullopt);
    if (before && before->model != now_.model)
        undoStack_.push(new Swap(*this, previewName_, *before, now_, nullptr));
    else if (before)
        changes_.announce(Change::Model);
}

void Document::cancelPreview() {
    if (const auto before = std::exchange(beforePreview_, std::nullopt)) show(*before);
}

void Document::show(const Snapshot& snapshot) {
    const bool numbersChanged = snapshot.problem != now_.problem && *snapshot.problem != *now_.problem;
    const RunChoice choiceBefore = std::exchange(runChoice_, withNamesFollowed(runChoice_, model(), *snapshot.model));
    const std::vector<StudyPlan> studiesBefore = studies_;
    for (StudyPlan& plan : studies_) followNames(plan, model(), *snapshot.model);
    now_ = snapshot;
    if (numbersChanged) recommended_.clear();
    const Selection before = selection_;
    const Model& shown = model();
    Ids present(problem().classIds.begin(), problem().classIds.end());
    present.insert(problem().edgeIds.begin(), problem().edgeIds.end());
    std::erase_if(selection_.parts, [&](Id id) { return !present.contains(id) && !findById(shown.sources, id); });
    if (const auto arc = selection_.arc) {
        const Hyperedge* edge = findById(shown.hyperedges, arc->edge);
        if (!edge || !findByItem(edge->arcs, arc->item)) selection_.arc.reset();
    }
    changes_.announce(Changes(Change::Model)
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
    if (choice == runChoice_) return;
    policyUnchosen_ = policyUnchosen_ && choice.policy == runChoice_.policy;
    runChoice_ = std::move(choice);
    changes_.announce(Change::RunChoice);
}

void Document::adoptRecommended(RunChoice choice) {
    recommended_ = choice.policy;
    policyUnchosen_ = false;
    runChoice_ = std::move(choice);
    changes_.announce(Change::RunChoice);
}

void Document::setStudies(std::vector<StudyPlan> studies) {
    studies_ = std::move(studies);
    changes_.announce(Change::Studies);
}

Model Document::modelToSave() const {
    Model saved = model();
    saved.run = runChoice_;
    saved.studies = studies_;
    saved.run.replay.reset();
    if (saved.run.policy == "prices" && !learntPrices_.empty()) saved.run.prices = learntPrices_;
    return saved;
}

} // namespace hm

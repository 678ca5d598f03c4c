#pragma once

#include "engine/analysis/facts.h"
#include "engine/model/edits.h"
#include "engine/requests/recommend.h"
#include "widgets/document/change_feed.h"
#include "widgets/drawing/diagram.h"

#include <QUndoStack>

namespace hm {

struct Selection {
    Ids parts;
    std::optional<ArcId> arc;
    bool operator==(const Selection&) const = default;
};

/// A change to a model. It may throw InputError.
using Edit = std::function<void(Model&)>;

/// A valid model with its numbers. It never changes, so jobs can share it.
struct Snapshot {
    std::shared_ptr<const Model> model;
    std::shared_ptr<const Problem> problem;
    /// Of that problem.
    Facts facts = Facts(problem);
};

/// Owns the model, the selection and the undo stack. The model is always valid: an edit that would spoil it is
/// refused, and changes nothing.
class Document : public QObject {
    Q_OBJECT

public:
    explicit Document(QObject* parent = nullptr);
    ~Document() override;

    [[nodiscard]] const Model& model() const { return *now_.model; }
    [[nodiscard]] const Problem& problem() const { return *now_.problem; }
    [[nodiscard]] const Snapshot& snapshot() const { return now_; }
    QUndoStack& undoStack() { return undoStack_; }
    ChangeFeed& changes() { return changes_; }

    /// Starts afresh, with no history.
    void reset(Model model, std::vector<Warning> readingWarnings = {});

    /// One undo step. Edits in a row with the same non-null `mergeKey` share a step. False if it was refused.
    bool apply(const QString& name, const Edit& edit, const void* mergeKey = nullptr);
    /// The same, for an edit that sees the run's choices and the studies too, as they are saved.
    bool applyToAll(const QString& name, const Edit& edit);
    /// Why `apply` would refuse the edit; empty if it would not.
    [[nodiscard]] QString objectionTo(const Edit& edit) const;

    /// A gesture shows edits as it goes, each made to the model as it was at the start, and ends as one undo step.
    void preview(const QString& name, const Edit& edit);
    void commitPreview();
    void cancelPreview();
    [[nodiscard]] bool previewing() const { return beforePreview_.has_value(); }

    [[nodiscard]] const Selection& selection() const { return selection_; }
    void select(Selection selection);

    /// Saved with the model, but kept here alone, so that no analysis starts afresh when it changes: `model().run` is
    /// empty. It follows when a name that it uses is changed.
    [[nodiscard]] const RunChoice& runChoice() const { return runChoice_; }
    /// One undo step, unless only the replay changes.
    void setRunChoice(RunChoice choice);
    /// The one that was chosen, or else the default.
    [[nodiscard]] std::string policy() const { return policyOf(runChoice_, problem()); }
    /// The one that was chosen, or else the value if the model has rewards.
    [[nodiscard]] Objective objective() const {
        return runChoice_.objective.empty() ? naturalObjective(problem()) : objectiveNamed(runChoice_.objective);
    }
    /// One undo step, with any parameters that were tuned.
    void adopt(const Recommendation& best);
    /// Empty until a search has found one for this problem.
    [[nodiscard]] const std::string& recommended() const { return recommended_; }
    /// What the policy prices has just learnt. It is saved with the model, so that it need not be learnt again.
    void keepPrices(std::string text) { learntPrices_ = std::move(text); }
    /// Saved with the model, and kept here alone as the run's choices are. They too follow a change of name.
    [[nodiscard]] const std::vector<StudyPlan>& studies() const { return studies_; }
    void setStudies(std::vector<StudyPlan> studies);
    [[nodiscard]] Model modelToSave() const;

    /// Whether anything that a file holds has been changed since it was opened or saved.
    [[nodiscard]] bool modified() const;
    void setModified(bool modified);
    /// Whatever `steps` change is no work of the user's, and so leaves nothing to be saved.
    void playLesson(const std::function<void()>& steps);

    [[nodiscard]] const std::vector<Warning>& readingWarnings() const { return readingWarnings_; }

signals:
    void refused(const QString& why);
    /// `modified` may have changed.
    void touched();

private:
    class Swap;
    /// What an undo step sets. It leaves alone whatever it did not change.
    struct State {
        Snapshot snapshot;
        std::optional<RunChoice> choice;
        std::optional<std::vector<StudyPlan>> studies;
    };

    [[nodiscard]] Snapshot edited(const Snapshot& start, const Edit& edit) const;
    void show(const State& state);

    ChangeFeed changes_;
    Snapshot now_;
    std::optional<Snapshot> beforePreview_;
    QString previewName_;
    Selection selection_;
    RunChoice runChoice_;
    std::vector<StudyPlan> studies_;
    std::string recommended_;
    bool studiesChanged_ = false;
    bool playingLesson_ = false;
    std::string learntPrices_;
    std::vector<Warning> readingWarnings_;
    QUndoStack undoStack_;
};

} // namespace hm

#pragma once

#include "engine/analysis/facts.h"
#include "engine/analysis/objective.h"
#include "engine/model/edits.h"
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
    /// Why `apply` would refuse the edit; empty if it would not.
    [[nodiscard]] QString objectionTo(const Edit& edit) const;

    /// A gesture shows edits as it goes, each made to the model as it was at the start, and ends as one undo step.
    void preview(const QString& name, const Edit& edit);
    void commitPreview();
    void cancelPreview();
    [[nodiscard]] bool previewing() const { return beforePreview_.has_value(); }

    [[nodiscard]] const Selection& selection() const { return selection_; }
    void select(Selection selection);

    /// Saved with the model, but choosing a policy is not an edit: there is nothing to undo or to lose. So it is
    /// kept here alone, and `model().run` is empty. It follows when a name that it uses is changed.
    [[nodiscard]] const RunChoice& runChoice() const { return runChoice_; }
    void setRunChoice(RunChoice choice);
    /// The one that was chosen, or else the value if the model has rewards.
    [[nodiscard]] Objective objective() const {
        return runChoice_.objective.empty() ? naturalObjective(problem()) : objectiveNamed(runChoice_.objective);
    }
    /// As `setRunChoice`, for the policy that a search has found best.
    void adoptRecommended(RunChoice choice);
    /// Empty until a search has found one for this problem.
    [[nodiscard]] const std::string& recommended() const { return recommended_; }
    /// Whether the policy is still the default, which nobody has chosen.
    [[nodiscard]] bool policyUnchosen() const { return policyUnchosen_; }
    /// What the policy prices has just learnt. It is saved with the model, so that it need not be learnt again.
    void keepPrices(std::string text) { learntPrices_ = std::move(text); }
    /// Saved with the model, and kept here alone as the run's choices are. They too follow a change of name.
    [[nodiscard]] const std::vector<StudyPlan>& studies() const { return studies_; }
    void setStudies(std::vector<StudyPlan> studies);
    [[nodiscard]] Model modelToSave() const;

    [[nodiscard]] const std::vector<Warning>& readingWarnings() const { return readingWarnings_; }

signals:
    void refused(const QString& why);

private:
    class Swap;

    [[nodiscard]] Snapshot edited(const Snapshot& start, const Edit& edit) const;
    void show(const Snapshot& snapshot);

    ChangeFeed changes_;
    Snapshot now_;
    std::optional<Snapshot> beforePreview_;
    QString previewName_;
    Selection selection_;
    RunChoice runChoice_;
    std::vector<StudyPlan> studies_;
    std::string recommended_;
    bool policyUnchosen_ = true;
    std::string learntPrices_;
    std::vector<Warning> readingWarnings_;
    QUndoStack undoStack_;
};

} // namespace hm

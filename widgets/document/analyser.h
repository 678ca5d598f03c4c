#pragma once

#include "engine/analysis/analysis.h"
#include "widgets/document/document.h"
#include "widgets/document/job.h"

#include <mutex>

namespace hm {

/// Keeps an analysis of the document up to date, off the UI thread. Until a new verdict is in, the old analysis
/// stays, with the snapshot that it is about.
class Analyser : public QObject {
    Q_OBJECT

public:
    explicit Analyser(Document& document, QObject* parent = nullptr);

    /// Null before the first verdict on a model.
    [[nodiscard]] const Analysis* latest() const { return analysis_.get(); }
    [[nodiscard]] const Snapshot& subject() const { return subject_; }
    /// Null unless the analysis is of the model as it now is, and has reached this stage.
    [[nodiscard]] const Analysis* current(Analysis::Stage stage = Analysis::Stage::Verdict) const;
    /// As `current`, if this class's range is known. If not, that is worked out ahead of the others.
    const Analysis* withRangeOf(int item);
    [[nodiscard]] bool working() const { return job_.busy(); }
    /// What is being worked out, or why nothing is.
    [[nodiscard]] QString status() const;
    [[nodiscard]] const QString& fault() const { return fault_; }

    void follow(Changes changes);
    void setMargin(const Rational& margin);
    void restart();
    [[nodiscard]] bool triesTheChoice() const;
    void cancel();

private:
    /// Shared with the job. The latest to be asked for come first.
    struct Wanted {
        std::mutex mutex;
        std::vector<int> items;
    };

    Document& document_;
    std::shared_ptr<const Analysis> analysis_;
    Snapshot subject_;
    bool stale_ = true;
    Rational margin_ = AnalysisRequest().margin;
    std::shared_ptr<Wanted> wanted_ = std::make_shared<Wanted>();
    QString fault_;
    Job job_;
};

} // namespace hm

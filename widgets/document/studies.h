#pragma once

#include "engine/requests/study.h"
#include "widgets/document/document.h"
#include "widgets/document/job.h"

#include <QElapsedTimer>

namespace hm {

/// Runs the document's studies, one at a time, and keeps what each has found. They are known by their names.
class Studies : public QObject {
public:
    struct Finding {
        /// Null until there is a first result.
        std::shared_ptr<const StudyResult> result;
        /// As it was when the study began.
        RunChoice choice;
        bool cancelled = false;
        QString failure;
    };

    explicit Studies(Document& document);
    void follow(Changes changes);

    /// Saves the plan, unless one that asks the same is saved, and runs it. No other study's results are lost. Returns
    /// its name. Throws InputError, and then changes nothing.
    std::string start(StudyPlan plan);
    /// Keeps what is finished.
    void cancel();
    void setView(const std::string& name, const StudyView& view);
    /// Throws InputError.
    void rename(const std::string& name, const std::string& newName);
    void remove(const std::string& name);

    /// Empty if none is.
    [[nodiscard]] const std::string& running() const { return running_; }
    [[nodiscard]] double shareDone() const { return share_; }
    /// Nothing until there is enough to go on.
    [[nodiscard]] std::optional<double> secondsLeft() const;
    /// Null if it has not been started.
    [[nodiscard]] const Finding* finding(const std::string& name) const;
    /// Whether its results are from before an edit, or a change of options or seed, that could alter them.
    [[nodiscard]] bool isStale(const Finding& finding) const;
    /// Those that are whole and up to date.
    [[nodiscard]] std::map<std::string, std::shared_ptr<const StudyResult>> usableResults() const;

private:
    void announce() { document_.changes().announce(Change::Studies); }

    Document& document_;
    std::map<std::string, Finding> findings_;
    std::string running_;
    double share_ = 0;
    QElapsedTimer clock_;
    Job job_;
};

} // namespace hm

#pragma once

#include "engine/requests/solve.h"
#include "widgets/document/document.h"
#include "widgets/document/job.h"

namespace hm {

/// Keeps the long-run answers for the chosen policy and for the optimal one, off the UI thread. It finds them by itself
/// where they are cheap, and tries harder when asked.
class Solver : public QObject {
    Q_OBJECT

public:
    explicit Solver(Document& document, QObject* parent = nullptr);

    // Each is of the model and settings as they now are, or else null.
    [[nodiscard]] const Stationary* chosen() const { return chosen_ ? &*chosen_ : nullptr; }
    [[nodiscard]] const Stationary* optimal() const { return optimal_ ? &*optimal_ : nullptr; }
    /// The chosen policy's answer, if it may be called exact.
    [[nodiscard]] const Stationary::Answer* exact() const { return chosen_ ? chosen_->exact() : nullptr; }

    /// Whether it has been asked to try harder on this model, and whether it is still doing so.
    [[nodiscard]] bool thorough() const { return thorough_; }
    [[nodiscard]] bool working() const { return thorough_ && job_.busy(); }
    [[nodiscard]] const QString& status() const { return status_; }

    void follow(Changes changes);
    void solveThoroughly() { start(true); }
    void cancel();

private:
    void start(bool thorough);

    Document& document_;
    std::optional<Stationary> chosen_;
    std::optional<Stationary> optimal_;
    bool thorough_ = false;
    QString status_;
    Job job_;
};

} // namespace hm

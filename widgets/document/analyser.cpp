#include "widgets/document/analyser.h"

#include "widgets/common/text.h"

namespace hm {

Analyser::Analyser(Document& document, QObject* parent) : QObject(parent), document_(document) {
    connect(&document, &Document::replaced, this, [this] {
        analysis_.reset();
        stale_ = true;
    });
    connect(&document, &Document::problemChanged, this, [this] {
        stale_ = true;
        // Views are told only once the run has followed too, or they would draw the old run on the new model.
        const QSignalBlocker untold(this);
        restart();
        connect(&document_, &Document::changed, this, &Analyser::updated, Qt::SingleShotConnection);
    });
    connect(&job_, &Job::failed, this, [this](const QString& message) { fault_ = message; });
    connect(&job_, &Job::finished, this, &Analyser::updated);
    restart();
}

const Analysis* Analyser::current(Analysis::Stage stage) const {
    return !stale_ && analysis_ && analysis_->has(stage) ? analysis_.get() : nullptr;
}

QString Analyser::status() const {
    if (!fault_.isEmpty()) return tr("The analysis failed: %1").arg(fault_);
    const QString next = current() ? qs(nextStageName(analysis_->reached)) : tr("verdict");
    if (next.isEmpty()) return {};
    return working() ? tr("Working out the %1…").arg(next) : tr("Cancelled before the %1.").arg(next);
}

void Analyser::setMargin(const Rational& margin) {
    margin_ = margin;
    restart();
}

void Analyser::restart() {
    fault_.clear();
    job_.start([this, snapshot = document_.snapshot(), margin = margin_](const Stop& stop, const Job::Post& post) {
        const auto publish = [&](const Analysis& soFar) {
            post([this, snapshot, copy = std::make_shared<const Analysis>(soFar)] {
                analysis_ = copy;
                subject_ = snapshot;
                stale_ = false;
                emit updated();
            });
        };
        analyse(*snapshot.problem, {.margin = margin, .onStage = publish}, stop);
    });
    emit updated();
}

void Analyser::cancel() {
    job_.cancel();
    emit updated();
}

} // namespace hm

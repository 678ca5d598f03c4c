#include "widgets/document/analyser.h"

#include "engine/requests/analyse.h"
#include "widgets/common/text.h"

namespace hm {

Analyser::Analyser(Document& document, QObject* parent) : QObject(parent), document_(document) {
    connect(&job_, &Job::failed, this, [this](const QString& message) { fault_ = message; });
    connect(&job_, &Job::finished, this, [this] { document_.changes().announce(Change::Analysis); });
    restart();
}

void Analyser::follow(Changes changes) {
    if (changes.testFlag(Change::Replaced)) analysis_.reset();
    if (!changes.testFlag(Change::Problem)) {
        if (changes.testFlag(Change::RunChoice) && triesTheChoice()) restart();
        return;
    }
    stale_ = true;
    restart();
}

/// A trial includes the user's own policy. Once one has settled, no other could add anything.
bool Analyser::triesTheChoice() const {
    if (!current()) return document_.problem().leaky() || !document_.problem().processes.empty();
    return analysis_->undecided() && (!analysis_->trial || analysis_->trial->result != Trial::Result::Settles);
}

const Analysis* Analyser::current(Analysis::Stage stage) const {
    return !stale_ && analysis_ && analysis_->has(stage) ? analysis_.get() : nullptr;
}

const Analysis* Analyser::withRangeOf(int item) {
    if (const Analysis* analysis = current(); analysis && analysis->hasRangeOf(item)) return analysis;
    const std::scoped_lock lock(wanted_->mutex);
    std::erase(wanted_->items, item);
    wanted_->items.insert(wanted_->items.begin(), item);
    if (wanted_->items.size() > 48) wanted_->items.pop_back(); // more than fit on a screen
    return nullptr;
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
    job_.start([this, snapshot = document_.snapshot(), choice = document_.runChoice(), margin = margin_,
                wanted = wanted_](const Stop& stop, const Job::Post& post) {
        const auto publish = [&](const Analysis& soFar) {
            post([this, snapshot, copy = std::make_shared<const Analysis>(soFar)] {
                analysis_ = copy;
                subject_ = snapshot;
                stale_ = false;
                document_.changes().announce(Change::Analysis);
            });
        };
        const auto inView = [&] {
            const std::scoped_lock lock(wanted->mutex);
            return wanted->items;
        };
        analyseWithTrial(snapshot.facts,
                         {.margin = margin, .spareCores = 1, .onStage = publish, .classesInView = inView}, stop,
                         choice);
    });
    document_.changes().announce(Change::Analysis);
}

void Analyser::cancel() {
    job_.cancel();
    document_.changes().announce(Change::Analysis);
}

} // namespace hm

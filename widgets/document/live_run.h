#pragma once

#include "engine/requests/live_run.h"
#include "widgets/document/document.h"
#include "widgets/document/job.h"

namespace hm {

/// Plays the document's model on a thread of its own, and hands frames to the views.
class LiveRun : public QObject {
    Q_OBJECT

public:
    static constexpr double flatOut = std::numeric_limits<double>::infinity();
    /// Up to this many steps a second, each is recorded and can be animated.
    static constexpr double fastestWatched = 20;

    explicit LiveRun(Document& document, QObject* parent = nullptr);

    /// Null until the run is ready. A frame always fits the classes and hyperedges of the document's model.
    [[nodiscard]] const Frame* frame() const { return frame_.get(); }
    /// Why the policy cannot run; empty if it can.
    [[nodiscard]] const QString& refusal() const { return refusal_; }
    /// The share that is done, while the policy is learning.
    [[nodiscard]] std::optional<double> learning() const {
        return frame_ || !refusal_.isEmpty() ? std::nullopt : learning_;
    }
    [[nodiscard]] bool playing() const { return playing_; }
    [[nodiscard]] double speed() const { return speed_; }
    [[nodiscard]] const Strings& rivals() const { return rivals_; }

    void follow(Changes changes);
    void setPlaying(bool playing);
    /// In steps a second.
    void setSpeed(double speed);
    void setRivals(Strings rivals);
    /// Waits are measured always, except that flat out it takes a view that shows them: they slow a run.
    void showWaits(bool shown);
    void step();
    void stepBack();
    void inject(int item, double amount);
    void reset();

signals:
    void notice(const QString& text);

private:
    struct Controls;
    using Command = std::function<void(Playback&, const Job::Post&)>;

    void followProblem();
    /// Nothing if they are at fault.
    [[nodiscard]] std::optional<RunSettings> chosenSettings() const;
    void restart(const QString& why);
    void send(Command command);
    void sendPace();
    void play(Playback& playback, Controls& controls, const Stop& stop, const Job::Post& post);

    Document& document_;
    std::shared_ptr<const Problem> problem_;
    std::optional<RunSettings> settings_;
    std::shared_ptr<const Frame> frame_;
    std::shared_ptr<Controls> controls_;
    QString refusal_;
    std::optional<double> learning_;
    bool playing_ = false;
    bool waitsShown_ = false;
    double speed_ = 1000;
    Strings rivals_;
    Job job_;
};

} // namespace hm

#pragma once

#include "widgets/document/workspace.h"

#include <QVariantAnimation>

namespace hm {

/// The run as the canvas shows it: queues that fill their circles, and at low speed items on the move.
class Animation : public QObject {
    Q_OBJECT

public:
    explicit Animation(Workspace& workspace, QObject* parent = nullptr);

    void fill(Overlay& overlay) const;
    void paint(QPainter& painter, const Diagram& diagram, const Theme& theme) const;
    /// From 0 to 1 and round again, while a support is shown.
    [[nodiscard]] double pilePhase() const { return pileClock_.currentValue().toDouble(); }

signals:
    void changed();

private:
    void takeFrame();
    /// The frame is of the step's end, so these take back what is still on its way.
    void takeBackStarts(std::vector<double>& queues, Overlay& overlay) const;
    void takeBackEndings(std::vector<double>& queues) const;
    /// How far its products have come. One that took time ends before the step's starts, and any other after them.
    [[nodiscard]] double phaseOf(const StepRecord::Ending& ending) const;
    void paintEnding(QPainter& painter, const Diagram& diagram, const Theme& theme,
                     const StepRecord::Ending& ending) const;
    /// How far through the part of the animation from `start` to `end`; outside 0 to 1 before and after it.
    [[nodiscard]] double phase(double start, double end) const {
        return (clock_.currentValue().toDouble() - start) / (end - start);
    }
    [[nodiscard]] bool running() const { return clock_.state() == QAbstractAnimation::Running; }

    Workspace& workspace_;
    StepRecord record_;
    // The parts of this step's animation.
    double arrivalEnds_ = 0;
    double hubsReached_ = 0;
    int recordNumber_ = 0;
    std::int64_t step_ = 0;
    QVariantAnimation clock_;
    QVariantAnimation pileClock_;
};

} // namespace hm

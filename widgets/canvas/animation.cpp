#include "widgets/canvas/animation.h"

#include "widgets/common/text.h"
#include "widgets/drawing/support_painter.h"

#include <QPainter>

namespace hm {
namespace {

// The parts of one step's animation.
constexpr double arrivalEnds = 0.25;
constexpr double hubsReached = 0.65;

} // namespace

Animation::Animation(Workspace& workspace, QObject* parent) : QObject(parent), workspace_(workspace) {
    clock_.setStartValue(0.0);
    clock_.setEndValue(1.0);
    connect(&clock_, &QVariantAnimation::valueChanged, this, &Animation::changed);
    connect(&clock_, &QVariantAnimation::finished, this, &Animation::changed);
    workspace.changes().watch(Change::Frame, this, &Animation::takeFrame);

    pileClock_.setKeyValues({{0, 0.0}, {0.1, 0.0}, {0.9, 1.0}, {1, 1.0}});
    pileClock_.setDuration(4000);
    pileClock_.setLoopCount(-1);
    connect(&pileClock_, &QVariantAnimation::valueChanged, this, &Animation::changed);
    workspace.changes().watch(Change::Spotlight, this, [this] {
        const int piles = count(workspace_.spotlight.highlight().piles);
        piles == 0 || piles > mostStacks ? pileClock_.stop() : pileClock_.start();
    });
}

void Animation::takeFrame() {
    const LiveRun& liveRun = workspace_.liveRun;
    const Frame* frame = liveRun.frame();
    const bool forwards = frame && frame->result().steps >= std::exchange(step_, frame->result().steps);
    if (!frame || !frame->record || !forwards) {
        clock_.stop();
    } else if (frame->recordNumber != recordNumber_) {
        record_ = *frame->record;
        clock_.stop();
        clock_.setDuration(liveRun.playing() ? std::clamp(qRound(900 / liveRun.speed()), 60, 900) : 800);
        clock_.start();
    }
    recordNumber_ = frame ? frame->recordNumber : 0;
    emit changed();
}

void Animation::fill(Overlay& overlay) const {
    const Frame* frame = workspace_.liveRun.frame();
    if (!frame) return;
    const Problem& problem = workspace_.document.problem();
    std::vector<double> queues = frame->result().finalQueue;
    if (running()) { // the frame is of the step's end, so what is still on its way is taken back
        for (const auto& [v, amount] : record_.arrived) queues[v] -= phase(0, arrivalEnds) < 1 ? amount : 0;
        for (const auto& [v, amount] : record_.lost) queues[v] += phase(hubsReached, 1) < 0 ? amount : 0;
        for (const auto& [e, times] : record_.matchings) {
            for (const auto& [v, weight] : problem.columns[e])
                queues[v] += weight < 0 || phase(0, arrivalEnds) < 1 ? toDouble(weight) * times : 0;
            if (const double after = phase(hubsReached, 1); after >= 0) overlay.flashes[problem.edgeIds[e]] = 1 - after;
        }
    }
    overlay.showQueues(queues, frame->result().maxQueue);
    std::map<ArcId, double> piles;
    for (const Pile& pile : frame->piles)
        piles[{problem.edgeIds[pile.edge], problem.classIds[pile.item]}] += pile.amount;
    const bool slow = !workspace_.liveRun.playing() || workspace_.liveRun.speed() <= LiveRun::fastestWatched;
    for (const auto& [arc, amount] : piles)
        if (slow) overlay.piles[arc] = amountText(amount);
}

void Animation::paint(QPainter& painter, const Diagram& diagram, const Theme& theme) const {
    if (!running()) return;
    const Problem& problem = workspace_.document.problem();
    const auto token = [&](const QLineF& path, double share, int v) {
        if (share < 0 || share > 1) return;
        painter.setPen(QPen(theme.paper, 1.5));
        painter.setBrush(diagram.nodes[v].colour);
        painter.drawEllipse(path.pointAt(share), 7, 7);
    };
    for (const Amount& arrival : record_.arrived) {
        const QPointF to = diagram.nodes[arrival.item].at;
        token({to + QPointF(-45, -45), to + QPointF(-12, -12)}, phase(0, arrivalEnds), arrival.item);
    }
    for (const Amount& gone : record_.lost) { // it drops away, crossed out
        const double share = phase(hubsReached, 1);
        const QLineF path = QLineF(16, 16, 52, 52).translated(diagram.nodes[gone.item].at);
        if (share < 0) break;
        token(path, share, gone.item);
        painter.setPen(QPen(theme.bad, 2));
        for (const double side : {-8, 8}) painter.drawLine(QLineF(side, -8, -side, 8).translated(path.pointAt(share)));
    }
    for (const auto& matching : record_.matchings)
        for (const int k : diagram.nodes[problem.classes() + matching.edge].links) {
            const Diagram::Link& link = diagram.links[k];
            token(diagram.line(link), link.produced ? phase(hubsReached, 1) : phase(arrivalEnds, hubsReached),
                  link.item);
        }
}

} // namespace hm

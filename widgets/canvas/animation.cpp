#include "widgets/canvas/animation.h"

#include "widgets/common/text.h"
#include "widgets/drawing/support_painter.h"

#include <QPainter>

namespace hm {
namespace {

bool tookTime(const Problem& problem, int e) {
    return problem.process(e) && problem.process(e)->lasts();
}

/// It shows only while `share` is from 0 to 1.
void paintAlong(QPainter& painter, const QLineF& path, double share, const QColor& colour, const Theme& theme) {
    if (share >= 0 && share <= 1) paintToken(painter, path.pointAt(share), colour, theme);
}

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
        const bool endsFirst = std::ranges::any_of(record_.ended, [this](const StepRecord::Ending& ending) {
            return tookTime(workspace_.document.problem(), ending.edge);
        });
        arrivalEnds_ = endsFirst ? 0.5 : 0.25;
        hubsReached_ = endsFirst ? 0.8 : 0.65;
        clock_.stop();
        clock_.setDuration(liveRun.playing() ? std::clamp(qRound(900 / liveRun.speed()), 60, 900) : 800);
        clock_.start();
    }
    recordNumber_ = frame ? frame->recordNumber : 0;
    emit changed();
}

double Animation::phaseOf(const StepRecord::Ending& ending) const {
    return tookTime(workspace_.document.problem(), ending.edge) ? phase(0, arrivalEnds_) : phase(hubsReached_, 1);
}

void Animation::takeBackStarts(std::vector<double>& queues, Overlay& overlay) const {
    const Problem& problem = workspace_.document.problem();
    for (const auto& [e, times] : record_.matchings) {
        const Process* process = problem.process(e);
        for (const auto& [v, weight] : process ? process->needs() : problem.columns[e])
            queues[v] += weight < 0 || phase(0, arrivalEnds_) < 1 ? toDouble(weight) * times : 0;
        if (const double after = phase(hubsReached_, 1); after >= 0)
            overlay.flashes[problem.edgeIds[e]] = 1 - after;
        else if (tookTime(problem, e))
            overlay.inProgress[problem.edgeIds[e]] -= times;
    }
}

void Animation::takeBackEndings(std::vector<double>& queues) const {
    for (const StepRecord::Ending& ending : record_.ended) {
        const Process* process = workspace_.document.problem().process(ending.edge);
        if (!process || phaseOf(ending) >= 1) continue;
        for (const auto& [v, amount] : added(process->endings[ending.ending].makes, process->holds))
            queues[v] -= toDouble(amount) * ending.times;
    }
}

void Animation::fill(Overlay& overlay) const {
    const Frame* frame = workspace_.liveRun.frame();
    if (!frame) return;
    const Problem& problem = workspace_.document.problem();
    std::vector<double> queues = frame->result().finalQueue;
    for (int e = 0; e < count(frame->result().inProgress); ++e)
        overlay.inProgress[problem.edgeIds[e]] = frame->result().inProgress[e];
    if (running()) {
        for (const auto& [v, amount] : record_.arrived) queues[v] -= phase(0, arrivalEnds_) < 1 ? amount : 0;
        for (const auto& [v, amount] : record_.lost) queues[v] += phase(hubsReached_, 1) < 0 ? amount : 0;
        takeBackStarts(queues, overlay);
        takeBackEndings(queues);
    }
    std::erase_if(overlay.inProgress, [](const auto& entry) { return entry.second < 1e-7; });
    overlay.showQueues(problem, queues, frame->result().maxQueue);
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
        paintAlong(painter, path, share, diagram.nodes[v].colour, theme);
    };
    for (const Amount& arrival : record_.arrived) {
        const QPointF to = diagram.nodes[arrival.item].at;
        token({to + QPointF(-45, -45), to + QPointF(-12, -12)}, phase(0, arrivalEnds_), arrival.item);
    }
    for (const Amount& gone : record_.lost) { // it drops away, crossed out
        const double share = phase(hubsReached_, 1);
        const QLineF path = QLineF(16, 16, 52, 52).translated(diagram.nodes[gone.item].at);
        if (share < 0) break;
        token(path, share, gone.item);
        painter.setPen(QPen(theme.bad, 2));
        for (const double side : {-8, 8}) painter.drawLine(QLineF(side, -8, -side, 8).translated(path.pointAt(share)));
    }
    for (const auto& matching : record_.matchings)
        for (const int k : diagram.nodes[problem.classes() + matching.edge].links) {
            const Diagram::Link& link = diagram.links[k];
            if (!link.produced && diagram.hasLine(link))
                token(diagram.line(link), phase(arrivalEnds_, hubsReached_), link.item);
            else if (link.produced && link.list == ArcId::weights && !problem.process(matching.edge))
                token(diagram.line(link), phase(hubsReached_, 1), link.item);
        }
    for (const StepRecord::Ending& ending : record_.ended) paintEnding(painter, diagram, theme, ending);
}

/// What an outcome makes goes out to its dot, and on from there. If it makes nothing, a grey item stops at the dot.
void Animation::paintEnding(QPainter& painter, const Diagram& diagram, const Theme& theme,
                            const StepRecord::Ending& ending) const {
    const Problem& problem = workspace_.document.problem();
    const Process* process = problem.process(ending.edge);
    if (!process) return;
    const int outcome = process->endings[ending.ending].outcome;
    const double share = phaseOf(ending);
    for (const int k : diagram.nodes[problem.classes() + ending.edge].links) {
        const Diagram::Link& link = diagram.links[k];
        const Diagram::Node& end = diagram.nodes[link.item];
        if (link.held() ? !diagram.hasLine(link) : !link.produced || (link.list >= 0 && link.list != outcome)) continue;
        if (link.via >= 0) {
            constexpr double atDot = 0.35;
            paintAlong(painter, diagram.line(diagram.links[diagram.nodes[link.via].stem]), share / atDot, end.colour,
                       theme);
            paintAlong(painter, diagram.line(link), (share - atDot) / (1 - atDot), end.colour, theme);
        } else if (end.kind == Diagram::Kind::Class) {
            paintAlong(painter, diagram.line(link), link.held() ? 1 - share : share, end.colour, theme);
        } else if (end.links.size() == 1) {
            paintAlong(painter, diagram.line(link), share, theme.soft, theme);
        }
    }
}

} // namespace hm

#include "engine/model/source_edits.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/window_driver.h"
#include "widgets/plots/plot.h"
#include "widgets/window/pages.h"

#include <ctime>

namespace hm::benchmarks {
namespace {

using testing::Driver;

/// Copies, side by side, of one block of 20 classes and 100 hyperedges.
Model blocks(int copies) {
    Random random = randomStream(1, 0);
    Model block;
    for (int v = 0; v < 20; ++v)
        setSingleRate(block, addClass(block, Point{170.0 * (v % 5), 130.0 * std::floor(v / 5.0)}), {"1"});
    for (int e = 0; e < 100; ++e) {
        const int first = below(random, 20);
        joinClasses(block, {block.classes[first].id, block.classes[(first + 1 + below(random, 19)) % 20].id});
    }
    Model model = block;
    for (int copy = 1; copy < copies; ++copy) insert(model, block, {0, 4000.0 * copy});
    return model;
}

void runFor(Driver& user, std::int64_t steps) {
    user.liveRun().setPlaying(true);
    user.awaitSteps(steps);
    user.liveRun().setPlaying(false);
    QTest::qWait(100);
}

/// The seconds for one move of a drag, with its frame and its share of the release.
double moveCost(Driver& user) {
    constexpr int moves = 100;
    Canvas& canvas = user.window.canvas();
    const double time = seconds([&] {
        user.window.workspace().analyser.restart(); // a drag must not wait for it
        const QPoint start = user.at("h");
        QTest::mousePress(&canvas, Qt::LeftButton, {}, start);
        for (int move = 1; move <= moves; ++move) {
            QTest::mouseMove(&canvas, start + QPoint(5 + move % 7, move % 9));
            canvas.repaint();
        }
        QTest::mouseRelease(&canvas, Qt::LeftButton, {}, start);
    });
    user.window.workspace().analyser.cancel();
    user.document().undoStack().undo();
    return time / moves;
}

} // namespace

void dragging() {
    std::array<Driver, 2> users;
    for (const int k : {0, 1}) {
        users[k].window.files().start(blocks(k == 0 ? 1 : 10));
        Canvas& canvas = users[k].window.canvas();
        canvas.zoomBy(0.6 / canvas.zoom());
        canvas.panBy(QPointF(340, 195) - canvas.visibleArea().center());
    }
    std::vector<std::array<double, 3>> turns;
    for (int turn = 0; turn < 21; ++turn) {
        const double small = moveCost(users[0]);
        const double large = moveCost(users[1]);
        turns.push_back({large / small, small, large});
    }
    std::ranges::sort(turns);
    const auto [ratio, small, large] = turns[turns.size() / 2];
    fmt::print("A move takes {:.2f} ms at 20 classes and {:.2f} ms at 200, in the median turn: ratio {:.2f}\n",
               1e3 * small, 1e3 * large, ratio);
}

void pages() {
    const QStringList arguments = QApplication::arguments();
    const Model model = loadModel(arguments.value(2).toStdString()).model;
    const int limit = static_cast<int>(1000 * arguments.value(3, "120").toDouble());
    Driver user;
    const Analyser& analyser = user.window.workspace().analyser;
    const auto time = [&](const QString& what, const std::function<void()>& start, const std::function<bool()>& done) {
        const std::clock_t before = std::clock();
        start();
        user.window.repaint();
        const bool ended = QTest::qWaitFor(done, limit);
        const double spent = static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
        fmt::print("  window: {:24} {}\n", what.toStdString(), ended ? format("{:.2f} s", spent) : "over the limit");
    };
    time("open, to the verdict", [&] { user.window.files().start(model); }, [&] { return analyser.current(); });
    time("the rest of the analysis", [] {}, [&] { return !analyser.working(); });
    user.window.workspace().analyser.cancel();
    LiveRun& run = user.liveRun();
    run.setSpeed(LiveRun::flatOut);
    time(
        "100,000 steps", [&] { run.setPlaying(true); },
        [&] { return run.frame() && run.frame()->result().steps >= 100000; });
    run.setPlaying(false);
    for (const PageEntry& entry : user.window.pages().all())
        time(entry.title, [&] { user.window.pages().show(entry.page); }, [] { return true; });
}

void plotting() {
    Driver user("candy");
    user.awaitAnalysis();
    user.showTab("Queues");
    auto* plot = user.widget<Plot>("Queue lengths");
    const auto frameCost = [&] {
        return bestSeconds(20, [&] {
            user.document().changes().announce(Change::Frame);
            plot->replot(QCustomPlot::rpImmediateRefresh);
        });
    };
    user.liveRun().setSpeed(100000);
    runFor(user, 1000000);
    const double earlyFrame = frameCost();
    const double earlyMemory = peakMegabytes();
    user.liveRun().setSpeed(LiveRun::flatOut);
    runFor(user, 100000000);
    const double lateFrame = frameCost();
    fmt::print("A frame after 10⁶ steps {:.1f} ms, after 10⁸ {:.1f} ms: ratio {:.2f}\n", 1e3 * earlyFrame,
               1e3 * lateFrame, lateFrame / earlyFrame);
    fmt::print("Peak memory {:.1f} MB, then {:.1f} MB: ratio {:.2f}\n", earlyMemory, peakMegabytes(),
               peakMegabytes() / earlyMemory);

    const std::int64_t before = user.liveRun().frame()->result().steps;
    const double live = seconds([&] { runFor(user, before + 200000000); }) - 0.1;
    const std::int64_t steps = user.liveRun().frame()->result().steps - before;
    const double bare = seconds(
        [&] { Simulation(user.document().problem(), {.steps = steps}).finish(); }); // as the command line runs it
    fmt::print("Shown live, the run keeps {:.0f} % of the command line's speed\n", 100 * bare / live);
}

} // namespace hm::benchmarks

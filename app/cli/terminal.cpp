#include "app/cli/terminal.h"

#include "engine/base/system/terminal.h"
#include "widgets/export/model_export.h"
#include "widgets/export/report.h"

#include <QApplication>

#include <atomic>
#include <condition_variable>
#include <csignal>
#include <iostream>
#include <mutex>

namespace hm::commands {
namespace {

std::atomic<bool> interrupted = false;

/// Drawing text needs Qt's application object, which takes a moment, so only what draws starts it.
void startGraphics() {
    static int argumentCount = 1;
    static std::string name = "hypermatch-cli";
    static std::array<char*, 2> words{name.data(), nullptr};
    if (qApp) return;
#ifndef Q_OS_WIN // Windows always has a desktop, and Qt finds the fonts only through it
    qputenv("QT_QPA_PLATFORM", "offscreen");
#endif
    qunsetenv("QT_QPA_PLATFORMTHEME"); // a desktop's theme would look for a display
    qInstallMessageHandler([](QtMsgType type, const QMessageLogContext&, const QString& message) {
        if (type == QtCriticalMsg || type == QtFatalMsg) std::cerr << message.toStdString() << '\n';
    });
    new QApplication(argumentCount, words.data()); // main deletes it
    std::setlocale(LC_NUMERIC, "C");               // Qt has just set the user's, and Graphviz reads numbers by it
}

} // namespace

std::vector<Format> Terminal::formats() {
    if (!arguments.out.empty() && !formatFor(dataFormats(), arguments.out)) startGraphics();
    return allFormats();
}

std::string Terminal::reportBytes(const Model& subject) {
    checkReportPath(arguments.out);
    startGraphics();
    return hm::reportBytes(reportOn(subject, {}, {}, [&](const std::string& what) { progress(what); }), arguments.out);
}

std::optional<Paper> Terminal::plotPaper() const {
    if (arguments.plot.empty() && !arguments.map.empty()) throw InputError("--map needs --plot");
    if (arguments.plot.empty()) return std::nullopt;
    checkFigurePath(arguments.plot);
    if (!arguments.preset.empty()) return *findByName(paperPresets(), arguments.preset);
    const Strings& sides = arguments.size;
    if (sides.size() != 2) throw InputError(format("--size needs WIDTHxHEIGHT, not {}", inQuotes(join(sides, "x"))));
    const auto side = [&](int k) { return static_cast<int>(whole("size", sides[k], 200, 16000)); };
    return Paper::ofPixels({side(0), side(1)});
}

void Terminal::offerPlot(FigureMaker make) {
    const auto paper = plotPaper();
    if (!paper) return;
    Figure figure = make({}, {});
    figure.legend = paper->legend;
    startGraphics();
    saveFigure(dressed(std::move(figure)), arguments.plot, *paper, !arguments.noSource);
}

void Terminal::expectPartialAnswer() {
    for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { interrupted = true; });
    // A handler may do no more than set a flag.
    watcher_ = std::jthread([this](const Stop& ended) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        const auto pause = [&](int milliseconds) {
            std::condition_variable_any().wait_for(lock, ended, std::chrono::milliseconds(milliseconds),
                                                   [] { return false; });
        };
        while (!interrupted && !ended.stop_requested()) pause(20);
        if (!interrupted) return;
        stopping_.request_stop();
        pause(1000); // timeout and the like send one signal twice. A later one ends the program at once
        for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, SIG_DFL);
    });
}

void Terminal::showReading(const std::string& reading) {
    clearProgress();
    std::cerr << reading << '\n';
}

void Terminal::showWarning(const std::string& text) {
    clearProgress();
    std::cerr << "warning: " << text << '\n';
}

void Terminal::showProgress(const std::string& what, std::optional<double> share) {
    static std::mutex mutex; // policies learn on threads of their own
    const std::scoped_lock lock(mutex);
    const auto now = std::chrono::steady_clock::now();
    if (now < nextProgress_) return;
    nextProgress_ = now + std::chrono::milliseconds(100);
    if (!errorsGoToATerminal()) return;
    const std::string words = share ? format("{}{}{:.0f} %", what, what.empty() ? "" : ": ", 100 * *share) : what;
    std::cerr << format("\r{:<40}", words) << std::flush;
    progressShown_ = true;
}

void Terminal::clearProgress() {
    if (std::exchange(progressShown_, false)) std::cerr << format("\r{:<40}\r", "");
}

void Terminal::showAnswer(Json json, const Report& report, const std::string& after) {
    clearProgress();
    std::cout << (arguments.json ? json.dump(2) + "\n" : toText(report) + after) << std::flush;
    if (!std::cout) throw std::runtime_error("the answer could not be written to standard output");
    if (interrupted) throw std::runtime_error("interrupted: the answer holds only what was finished");
}

} // namespace hm::commands

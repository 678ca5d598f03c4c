#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "widgets/common/paths.h"
#include "widgets/common/text.h"
#include "widgets/window/main_window.h"

#include <QApplication>
#include <QBuffer>
#include <QCommandLineParser>
#include <QImageWriter>

#include <clocale>
#include <iostream>

namespace {

using namespace hm;

constexpr const char* firstExample = "example:candy";

int fail(const std::string& message, int status) {
    std::cerr << "hypermatch: " << message << '\n';
    return status;
}

bool lacksDisplay() {
#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
    return qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
           qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#else
    return false;
#endif
}

/// Qt remarks on things that make no difference here, and a newcomer would take them for faults.
void hideIdleWarnings() {
    static const QtMessageHandler usual =
        qInstallMessageHandler([](QtMsgType type, const QMessageLogContext& context, const QString& message) {
            for (const char* idle : {"XDG_RUNTIME_DIR not set", "does not support", "is not UTF-8"})
                if (type == QtWarningMsg && message.contains(idle)) return;
            usual(type, context, message);
        });
}

void pause(int milliseconds) {
    QEventLoop loop;
    QTimer::singleShot(milliseconds, &loop, &QEventLoop::quit);
    loop.exec();
}

void takeScreenshot(const QString& source, bool play, const std::string& path) {
    const QByteArray kind = QByteArray::fromStdString(extensionOf(path));
    if (!QImageWriter::supportedImageFormats().contains(kind))
        throw InputError(path + ": a screenshot is saved as .png or .jpg");
    if (areOneFile(path, pathBytes(source))) throw InputError(path + ": the screenshot would replace the model");
    MainWindow window;
    Workspace& workspace = window.workspace();
    window.files().adopt(loadModel(pathBytes(source)), source, {});
    window.show();
    while (!workspace.analyser.current() && workspace.analyser.working()) pause(10);
    while (play && !workspace.liveRun.frame() && workspace.liveRun.refusal().isEmpty()) pause(10);
    workspace.liveRun.setPlaying(play);
    pause(play ? 2000 : 300);
    QBuffer picture;
    window.grab().save(&picture, kind);
    writeFile(path, picture.data().toStdString());
}

int showWindow(const QString& source, bool play) {
    auto* window = new MainWindow;
    window->setAttribute(Qt::WA_DeleteOnClose);
    window->files().adopt(loadModel(firstExample), firstExample, {});
    window->restoreLayout();
    window->show();
    QTimer::singleShot(0, window, [=] {
        FileSession& files = window->files();
        const bool opened = !files.offerRecovery() && (source.isEmpty() || files.open(source));
        window->workspace().liveRun.setPlaying(play && opened);
    });
    return QApplication::exec();
}

} // namespace

int main(int argc, char** argv) {
    hideIdleWarnings();
    const bool headless = lacksDisplay();
    if (headless) qputenv("QT_QPA_PLATFORM", "offscreen");
    // Qt looks for Wayland only where the session says that it is one.
    if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM") &&
        !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY"))
        qputenv("QT_QPA_PLATFORM", "wayland");
    const QApplication application(argc, argv);
    std::setlocale(LC_NUMERIC, "C"); // Qt has just set the user's, and Graphviz reads numbers by it
    QApplication::setApplicationName("hypermatch");
    QApplication::setOrganizationName("hypermatch");
    QApplication::setApplicationVersion(HYPERMATCH_VERSION);
    QApplication::setDesktopFileName("org.hypermatch.Hypermatch");

    QCommandLineParser parser;
    parser.setApplicationDescription(
        "Draw a stochastic matching model, see whether it can be stabilised, and watch it run.");
    const QCommandLineOption help = parser.addHelpOption();
    const QCommandLineOption version = parser.addVersionOption();
    parser.addPositionalArgument(
        "MODEL", "A .hmatch file, a table, a workbook, rules, HIF, a Petri net, or example:NAME.", "[MODEL]");
    parser.addOptions(
        {{"play", "Start the run at once."}, {"screenshot", "Write a picture of the window, and exit.", "FILE"}});
#ifdef Q_OS_WIN // argv lacks the letters that are outside the user's code page
    const QStringList words = QApplication::arguments();
#else
    QStringList words;
    for (const char* word : std::span(argv, argc)) words.append(pathText(word)); // Qt has taken its own flags out
#endif
    if (!parser.parse(words)) return fail(parser.errorText().toStdString() + " See hypermatch --help", 2);
    if (parser.isSet(help)) parser.showHelp();
    if (parser.isSet(version)) parser.showVersion();
    if (parser.positionalArguments().size() > 1) return fail("give one model at most", 2);

    const QString source = parser.positionalArguments().value(0);
    try {
        if (parser.isSet("screenshot")) {
            takeScreenshot(source.isEmpty() ? firstExample : source, parser.isSet("play"),
                           pathBytes(parser.value("screenshot")));
            return 0;
        }
        return headless ? fail("there is no display. Use --screenshot FILE, or hypermatch-cli", 1)
                        : showWindow(source, parser.isSet("play"));
    } catch (const InputError& error) {
        return fail(error.what(), 2);
    } catch (const std::exception& error) {
        return fail(error.what(), 1);
    }
}

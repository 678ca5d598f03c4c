#include "tests/benchmarks/benchmarks.h"

#include <QApplication>
#include <QFile>

#include <clocale>

double hm::benchmarks::peakMegabytes() {
    QFile status("/proc/self/status");
    return status.open(QIODevice::ReadOnly)
               ? QString(status.readAll()).section("VmHWM:", 1).section("kB", 0, 0).toDouble() / 1024
               : 0;
}

int main(int argc, char** argv) {
    using namespace hm::benchmarks;
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    std::setlocale(LC_NUMERIC, "C");
    const std::map<QString, void (*)()> all{{"verdict", verdict},
                                            {"scaling", scaling},
                                            {"memory", memory},
                                            {"projection", projection},
                                            {"reading", reading},
                                            {"dragging", dragging},
                                            {"plotting", plotting},
                                            {"lines", lines},
                                            {"logs", logs},
                                            {"coverage", coverage},
                                            {"weighted", weighted},
                                            {"planner", planner},
                                            {"optimum", optimum},
                                            {"losses", losses},
                                            {"analysis", analysis},
                                            {"quality", quality},
                                            {"prices", prices},
                                            {"grid", grid},
                                            {"custom", custom},
                                            {"schedules", schedules},
                                            {"scheduled-coverage", scheduledCoverage},
                                            {"workshops", workshops},
                                            {"in-progress", inProgress},
                                            {"pages", pages}};
    const auto chosen = all.find(QApplication::arguments().value(1));
    if (chosen == all.end()) {
        for (const auto& [name, run] : all) fmt::print(stderr, "benchmarks {}\n", name.toStdString());
        return 2;
    }
    try {
        chosen->second();
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}\n", error.what());
        return 1;
    }
    return 0;
}

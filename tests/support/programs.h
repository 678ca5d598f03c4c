#pragma once

#include <QDir>
#include <QProcess>

#include <string>

namespace hm::testing {

struct Ending {
    /// −1 if it crashed or never ended.
    int status;
    std::string output;
    std::string errors;
};

/// Runs a program in `folder` with no display. Our own two come from the folder that HYPERMATCH_BIN names.
inline Ending runProgram(const QString& program, const QStringList& arguments, const QString& folder) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    const QString programs = environment.value("HYPERMATCH_BIN");
    environment.insert("PATH", programs + QDir::listSeparator() + environment.value("PATH"));
    for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "WINEQT_QPA_PLATFORM"})
        environment.remove(name);
    QProcess process;
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(folder);
    process.start(program.startsWith("hypermatch") ? programs + "/" + program : program, arguments);
    const bool ended = process.waitForFinished(600000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput().toStdString(),
            process.readAllStandardError().toStdString()};
}

} // namespace hm::testing

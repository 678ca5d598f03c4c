#include "widgets/window/report_dialog.h"

#include "engine/base/system/atomic_file.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/paths.h"
#include "widgets/common/text.h"
#include "widgets/export/report.h"

#include <QEventLoop>
#include <QLabel>
#include <QProgressDialog>

namespace hm {

QString askToWriteReport(QWidget* parent, const Workspace& workspace, const QString& name) {
    const QString path = askSavePath(parent, QObject::tr("Write a report"), "report",
                                     {{QObject::tr("PDF"), {"pdf"}}, {QObject::tr("Web page"), {"html", "htm"}}});
    if (path.isEmpty()) return {};
    Model model = workspace.document.modelToSave();
    if (model.title.empty()) model.title = name.toStdString();
    QString failure;
    bool written = false;
    QProgressDialog dialog({}, QObject::tr("Cancel"), 0, 0, parent);
    QLabel* doing = plainLabel(QObject::tr("Writing the report…"));
    dialog.setLabel(doing);
    dialog.setMinimumWidth(26 * dialog.fontMetrics().height());
    dialog.setWindowTitle(QObject::tr("Write a report"));
    dialog.setWindowModality(Qt::ApplicationModal);
    // The work draws its plots on this thread, so events must be handled until it has ended, even once it is cancelled.
    QEventLoop loop;
    Job job;
    QObject::connect(&job, &Job::failed, &loop, [&](const QString& why) { failure = why; });
    QObject::connect(&job, &Job::finished, &loop, &QEventLoop::quit);
    QObject::connect(&dialog, &QProgressDialog::canceled, &loop, [&] { job.requestStop(); });
    job.start([&, file = pathBytes(path), known = workspace.studies.usableResults()](const Stop& stop,
                                                                                     const Job::Post& post) {
        checkReportPath(file);
        const auto say = [&](const std::string& what) { post([doing, what] { doing->setText(qs(what)); }); };
        const std::string bytes = reportBytes(reportOn(model, known, stop, say), file);
        throwIfStopped(stop);
        writeFile(file, bytes);
        post([&] { written = true; });
    });
    dialog.show();
    loop.exec();
    dialog.hide();
    if (!failure.isEmpty()) showWarning(parent, QObject::tr("The report was not written"), failure);
    return written ? path : QString();
}

} // namespace hm

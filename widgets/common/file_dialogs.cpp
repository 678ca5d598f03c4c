#include "widgets/common/file_dialogs.h"

#include "widgets/common/text.h"

#include <QDialogButtonBox>
#include <QFileDialog>
#include <QPushButton>
#include <QSettings>

namespace hm {
namespace {

QString filterFor(const FileKind& kind) {
    QStringList patterns;
    for (const std::string& extension : kind.extensions) patterns.append("*." + qs(extension));
    return QString("%1 (%2)").arg(kind.name, patterns.join(' '));
}

QStringList filtersFor(const std::vector<FileKind>& kinds) {
    QStringList filters;
    for (const FileKind& kind : kinds) filters.append(filterFor(kind));
    return filters;
}

QString pathFrom(QFileDialog& dialog) {
    if (dialog.exec() != QDialog::Accepted) return {};
    QString path = dialog.selectedFiles().value(0);
    QSettings().setValue("folder", QFileInfo(path).absolutePath());
    return path;
}

} // namespace

QString askOpenPath(QWidget* parent, const QString& title, const std::vector<FileKind>& kinds) {
    FileKind all{QObject::tr("All models"), {}};
    for (const FileKind& kind : kinds)
        all.extensions.insert(all.extensions.end(), kind.extensions.begin(), kind.extensions.end());
    QFileDialog dialog(parent, title, QSettings().value("folder").toString());
    dialog.setFileMode(QFileDialog::ExistingFile);
    dialog.setNameFilters(QStringList{filterFor(all)} + filtersFor(kinds) + QStringList{QObject::tr("All files (*)")});
    return pathFrom(dialog);
}

QString askSavePath(QWidget* parent, const QString& title, const QString& suggestedName,
                    const std::vector<FileKind>& kinds) {
    QFileDialog dialog(parent, title, QSettings().value("folder").toString());
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filtersFor(kinds));
    dialog.setDefaultSuffix(qs(kinds[0].extensions[0]));
    dialog.selectFile(suggestedName);
    QObject::connect(&dialog, &QFileDialog::filterSelected, [&](const QString& filter) {
        dialog.setDefaultSuffix(qs(kinds[std::max<qsizetype>(0, filtersFor(kinds).indexOf(filter))].extensions[0]));
    });
    return pathFrom(dialog);
}

QDialogButtonBox* okOrCancel(QDialog& dialog, const QString& okText) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    if (!okText.isEmpty()) buttons->button(QDialogButtonBox::Ok)->setText(okText);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return buttons;
}

} // namespace hm

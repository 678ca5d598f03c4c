#pragma once

#include <QDialogButtonBox>
#include <QString>

#include <string>
#include <vector>

class QDialog;
class QWidget;

namespace hm {

struct FileKind {
    QString name;
    std::vector<std::string> extensions;
};

// Both start in the folder last used, and return an empty path if they are cancelled.

QString askOpenPath(QWidget* parent, const QString& title, const std::vector<FileKind>& kinds);
/// A name typed without an extension gets that of the chosen kind.
QString askSavePath(QWidget* parent, const QString& title, const QString& suggestedName,
                    const std::vector<FileKind>& kinds);

/// The buttons that accept and reject a dialog. The first has the object name "ok".
QDialogButtonBox* okOrCancel(QDialog& dialog, const QString& okText = {});

} // namespace hm

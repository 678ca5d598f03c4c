#pragma once

#include "engine/formats/formats.h"
#include "widgets/document/recovery.h"

#include <QFileSystemWatcher>

class QWidget;

namespace hm {

/// Ties the document to a file. Whatever fails, the open model and the files on disk stay as they were.
class FileSession : public QObject {
    Q_OBJECT

public:
    FileSession(Document& document, QWidget* window);

    /// Empty if the model has no .hmatch file yet.
    [[nodiscard]] const QString& path() const { return path_; }
    /// The example that was opened, if it was one.
    [[nodiscard]] const std::string& example() const { return example_; }
    [[nodiscard]] QString displayName() const;
    static QStringList recentFiles();

    /// Asks about unsaved work. False if the user would rather stay.
    bool mayDiscard();

    // Each of these asks first, and returns false if nothing was opened or written.
    bool start(Model model);
    /// A file of any readable format, or example:NAME.
    bool open(const QString& path);
    bool askAndOpen();
    bool save();
    bool saveAs();
    bool saveTo(const QString& path);
    bool askAndExport(const DiagramOptions& options);
    bool exportTo(const QString& path, const DiagramOptions& options);

    /// Takes a model that has been read from `path`, without asking. `bytes` are the file's.
    void adopt(Loaded loaded, const QString& path, std::string bytes);
    /// Offers the work that a program that was killed left unsaved. True if some was taken.
    bool offerRecovery();

signals:
    void nameChanged();
    void notice(const QString& text);

private:
    void setFile(const QString& path, std::string bytes);
    void checkDisk();
    [[nodiscard]] std::optional<std::string> bytesOnDisk() const;

    Document& document_;
    QWidget* window_;
    QString path_;
    QString importedName_;
    std::string example_;
    /// The model as it was opened, and its file's bytes: whenever that model is saved, these are written again.
    Model opened_;
    std::string openedBytes_;
    std::optional<std::string> seenOnDisk_;
    bool asking_ = false;
    QFileSystemWatcher watcher_;
    QTimer settle_;
    Autosave autosave_;
};

} // namespace hm

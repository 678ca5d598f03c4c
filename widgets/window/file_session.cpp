#include "widgets/window/file_session.h"

#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/formats/examples.h"
#include "engine/presentation/appearance/layout.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/paths.h"
#include "widgets/common/text.h"
#include "widgets/document/job.h"
#include "widgets/export/model_export.h"
#include "widgets/inspector/field.h"
#include "widgets/window/dialogs.h"

#include <QApplication>
#include <QFileInfo>
#include <QRegularExpression>
#include <QScopedValueRollback>
#include <QSettings>
#include <QWidget>

namespace hm {
namespace {

constexpr int mostRecentFiles = 10;

bool isNative(const QString& path) {
    return extensionOf(pathBytes(path)) == "hmatch";
}

void remember(const QString& path) {
    if (path.toStdString() != pathBytes(path)) return; // the settings could not hold its name
    QStringList recent = FileSession::recentFiles();
    recent.removeAll(path);
    recent.prepend(path);
    QSettings().setValue("recent", recent.mid(0, mostRecentFiles));
}

struct FileContents {
    std::string bytes;
    /// Only for a file that needs no preview.
    std::optional<Loaded> loaded;
};

/// Nothing if it was cancelled.
std::optional<FileContents> readWithProgress(QWidget* window, const QString& path) {
    std::optional<FileContents> result;
    runWithProgress(window, QObject::tr("Opening…"), [&result, path](const Stop&) -> std::function<void()> {
        FileContents contents{readNamedFile(pathBytes(path)), {}};
        try {
            if (isNative(path))
                completeLayout(contents.loaded.emplace(readModel(pathBytes(path), contents.bytes)).model);
        } catch (const InputError& error) {
            if (error.reason().code != Code::Encoding) throw; // the import dialog asks for that
        }
        return [&result, contents] { result = contents; };
    });
    return result;
}

} // namespace

FileSession::FileSession(Document& document, QWidget* window)
    : document_(document), window_(window), autosave_(document) {
    // Other programs write in several steps, or swap the file, so the folder is watched too and the check waits.
    settle_.setSingleShot(true);
    settle_.setInterval(250);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, &settle_, qOverload<>(&QTimer::start));
    connect(&watcher_, &QFileSystemWatcher::directoryChanged, this, [this] {
        if (watcher_.files().isEmpty()) settle_.start();
    });
    connect(&settle_, &QTimer::timeout, this, &FileSession::checkDisk);
}

QString FileSession::displayName() const {
    if (!path_.isEmpty()) return QFileInfo(path_).fileName();
    if (!importedName_.isEmpty()) return importedName_;
    return document_.model().title.empty() ? tr("Untitled") : qs(document_.model().title).simplified();
}

QStringList FileSession::recentFiles() {
    return QSettings().value("recent").toStringList();
}

bool FileSession::mayDiscard() {
    if (auto* field = qobject_cast<Field*>(window_->focusWidget())) field->finish();
    if (!document_.modified()) return true;
    const int answer =
        ask(window_, tr("Unsaved changes"), tr("“%1” has changes that are not saved.").arg(displayName()),
            {tr("&Save"), tr("&Discard"), tr("Cancel")});
    return answer == 1 || (answer == 0 && save());
}

void FileSession::setFile(const QString& path, std::string bytes) {
    path_ = path.isEmpty() ? path : absolutePath(path);
    seenOnDisk_ = std::move(bytes);
    autosave_.setOriginalPath(path_);
    if (const QStringList watched = watcher_.files() + watcher_.directories(); !watched.isEmpty())
        watcher_.removePaths(watched);
    if (QFileInfo::exists(path_)) watcher_.addPaths({path_, QFileInfo(path_).absolutePath()});
    emit nameChanged();
}

void FileSession::adopt(Loaded loaded, const QString& path, std::string bytes) {
    const bool isExample = path.startsWith("example:");
    const bool isFile = !isExample && !path.isEmpty();
    example_ = isExample ? path.mid(8).toStdString() : "";
    importedName_ = isFile ? QFileInfo(absolutePath(path)).completeBaseName() : QString();
    if (isFile) remember(absolutePath(path));
    if (isFile && !isNative(path) && loaded.model.title.empty()) loaded.model.title = importedName_.toStdString();
    document_.reset(std::move(loaded.model), std::move(loaded.warnings));
    opened_ = document_.modelToSave();
    openedBytes_ = isNative(path) ? bytes : "";
    setFile(isFile && isNative(path) ? path : QString(), std::move(bytes));
}

bool FileSession::start(Model model) {
    if (!mayDiscard()) return false;
    adopt({std::move(model), {}}, {}, {});
    return true;
}

bool FileSession::open(const QString& path) {
    try {
        auto contents = path.startsWith("example:") ? FileContents{{}, loadModel(pathBytes(path))}
                                                    : readWithProgress(window_, path);
        if (contents && !contents->loaded) contents->loaded = askToImport(window_, path, contents->bytes);
        if (!contents || !contents->loaded) return false;
        const auto before = seenOnDisk_;
        if (!mayDiscard()) return false;
        if (seenOnDisk_ != before && QFileInfo(path) == QFileInfo(path_))
            return true; // it has just been saved over what was read
        adopt(std::move(*contents->loaded), path, std::move(contents->bytes));
        return true;
    } catch (const std::exception& error) {
        showWarning(window_, tr("The file was not opened"), qs(error.what()));
        return false;
    }
}

bool FileSession::askAndOpen() {
    std::vector<FileKind> kinds;
    for (const Format& format : dataFormats())
        if (format.read) kinds.push_back({qs(format.name), format.extensions});
    const QString path = askOpenPath(window_, tr("Open or import"), kinds);
    return !path.isEmpty() && open(path);
}

std::optional<std::string> FileSession::bytesOnDisk() const {
    try {
        return readFile(pathBytes(path_));
    } catch (const InputError&) {
        return std::nullopt;
    }
}

bool FileSession::save() {
    if (path_.isEmpty()) return saveAs();
    const auto onDisk = bytesOnDisk();
    const bool clash = onDisk && onDisk != seenOnDisk_;
    if (clash && ask(window_, tr("The file has changed"),
                     tr("Another program has changed “%1”. Saving would replace its changes.").arg(displayName()),
                     {tr("&Replace"), tr("Cancel")}) != 0)
        return false;
    return saveTo(path_);
}

bool FileSession::saveAs() {
    const QString name = example_.empty() || !path_.isEmpty()
                             ? displayName().replace(QRegularExpression("[/\\\\:]"), " ")
                             : qs(example_);
    QString path =
        askSavePath(window_, tr("Save as"), name, {{qs(dataFormats()[0].name), dataFormats()[0].extensions}});
    if (path.isEmpty()) return false;
    if (isNative(path)) return saveTo(path);
    path += ".hmatch";
    return (!QFileInfo::exists(path) ||
            ask(window_, tr("Save as"), tr("“%1” already exists.").arg(path), {tr("&Replace"), tr("Cancel")}) == 0) &&
           saveTo(path);
}

bool FileSession::saveTo(const QString& path) {
    if (auto* field = qobject_cast<Field*>(window_->focusWidget())) field->finish();
    document_.commitPreview();
    try {
        const Model model = document_.modelToSave();
        std::string bytes = !openedBytes_.empty() && model == opened_ ? openedBytes_ : writeHmatch(model);
        writeFile(pathBytes(path), bytes);
        document_.setModified(false);
        setFile(path, std::move(bytes));
    } catch (const std::exception& error) {
        showWarning(window_, tr("The model was not saved"), qs(error.what()));
        return false;
    }
    remember(path_);
    emit notice(tr("Saved %1.").arg(path_));
    return true;
}

bool FileSession::askAndExport(const DiagramOptions& options) {
    std::vector<FileKind> kinds;
    for (const Format& format : allFormats())
        if (format.write) kinds.push_back({qs(format.name), format.extensions});
    std::ranges::rotate(kinds,
                        std::ranges::find_if(kinds, [](const FileKind& kind) { return kind.extensions[0] == "svg"; }));
    const QString path = askSavePath(window_, tr("Export the model"),
                                     path_.isEmpty() ? "model" : QFileInfo(path_).completeBaseName(), kinds);
    return !path.isEmpty() && exportTo(path, options);
}

bool FileSession::exportTo(const QString& path, const DiagramOptions& options) {
    try {
        const std::vector<Format> formats = allFormats(options);
        Written written;
        const auto work = [&written, write = writerFor(formats, pathBytes(path)).write,
                           model = document_.modelToSave()](const Stop& stop) -> std::function<void()> {
            return [&written, made = write(model, stop)] { written = made; };
        };
        if (!runWithProgress(window_, tr("Exporting…"), work)) return false;
        const QString dropped = qs(join(written.dropped, "\n\n"));
        // A drawing is plainly no model; a format that can be read back must say what would be missing.
        const bool worthAsking =
            !dropped.isEmpty() && formatFor(dataFormats(), pathBytes(path)) && !path.endsWith(".dot");
        if (worthAsking && ask(window_, tr("Export"), dropped, {tr("&Export"), tr("Cancel")}) != 0) return false;
        writeFile(pathBytes(path), written.bytes);
        emit notice(tr("Exported %1.").arg(path));
        return true;
    } catch (const std::exception& error) {
        showWarning(window_, tr("The model was not exported"), qs(error.what()));
        return false;
    }
}

void FileSession::checkDisk() {
    if (path_.isEmpty()) return;
    if (asking_ || QApplication::activeModalWidget()) {
        settle_.start();
        return;
    }
    if (watcher_.files().isEmpty() && QFileInfo::exists(path_)) watcher_.addPath(path_);
    const auto onDisk = bytesOnDisk();
    if (std::exchange(seenOnDisk_, onDisk) == onDisk) return;
    const QScopedValueRollback busy(asking_, true);
    const QString warning = document_.modified() ? tr(" Reloading drops the changes made here.") : QString();
    const bool reload = onDisk && ask(window_, tr("The file has changed"),
                                      tr("Another program has changed “%1”.").arg(displayName()) + warning,
                                      {tr("&Reload"), tr("&Keep mine")}) == 0;
    try {
        if (auto contents = reload ? readWithProgress(window_, path_) : std::nullopt; contents && contents->loaded) {
            adopt(std::move(*contents->loaded), path_, std::move(contents->bytes));
            return;
        }
    } catch (const std::exception& error) {
        showWarning(window_, tr("The file was not reloaded"), qs(error.what()));
    }
    document_.setModified(true); // what is open is no longer on disk
    if (!onDisk) emit notice(tr("“%1” has gone from the disk. Save to put it back.").arg(displayName()));
}

bool FileSession::offerRecovery() {
    for (const Autosave::Leftover& leftover : Autosave::leftovers()) {
        const QString name =
            leftover.originalPath.isEmpty() ? tr("a model that was never saved") : "“" + leftover.originalPath + "”";
        const int answer = ask(window_, tr("Recover unsaved work"),
                               tr("Hypermatch ended unexpectedly, with unsaved changes to %1.").arg(name),
                               {tr("&Recover"), tr("&Discard"), tr("Ask next time")});
        if (answer == 1) leftover.discard();
        if (answer != 0) continue;
        try {
            adopt(loadModel(leftover.copy.toStdString()), {}, {});
        } catch (const InputError& error) {
            showWarning(window_, tr("The work was not recovered"), qs(error.what()));
            continue;
        }
        setFile(leftover.originalPath, {});
        seenOnDisk_ = bytesOnDisk();
        document_.setModified(true);
        autosave_.saveNow();
        leftover.discard();
        return true;
    }
    return false;
}

} // namespace hm

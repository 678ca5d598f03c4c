#include "widgets/document/recovery.h"

#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/formats/formats.h"
#include "widgets/common/paths.h"
#include "widgets/common/text.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

namespace hm {
namespace {

constexpr int delayMilliseconds = 1000;

QDir folder() {
    return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery"};
}
QString stemOf(const QString& copy) {
    return copy.chopped(qsizetype(sizeof(".hmatch")) - 1);
}

} // namespace

Autosave::Autosave(Document& document, QObject* parent)
    : QObject(parent), document_(document), stem_(folder().filePath(QUuid::createUuid().toString(QUuid::Id128))),
      lock_(stem_ + ".lock") {
    timer_.setSingleShot(true);
    connect(&timer_, &QTimer::timeout, this, &Autosave::saveNow);
    const auto soon = [this] {
        if (!timer_.isActive()) timer_.start(delayMilliseconds);
    };
    connect(&document, &Document::touched, this, [this, soon] { document_.modified() ? soon() : saveNow(); });
}

Autosave::~Autosave() {
    Leftover{stem_ + ".hmatch", {}}.discard();
}

void Autosave::saveNow() {
    if (!document_.modified()) {
        Leftover{stem_ + ".hmatch", {}}.discard();
        return;
    }
    try {
        if (!folder().mkpath(".") || (!lock_.isLocked() && !lock_.tryLock()))
            throw std::runtime_error(folder().path().toStdString() + " cannot be written to");
        writeFile((stem_ + ".origin").toStdString(), pathBytes(originalPath_));
        writeFile((stem_ + ".hmatch").toStdString(), writeHmatch(document_.modelToSave()));
    } catch (const std::runtime_error& error) {
        emit document_.refused(tr("Autosave failed: %1").arg(qs(error.what())));
    }
}

void Autosave::Leftover::discard() const {
    QFile::remove(copy);
    QFile::remove(stemOf(copy) + ".origin");
}

std::vector<Autosave::Leftover> Autosave::leftovers() {
    std::vector<Leftover> found;
    for (const QFileInfo& copy : folder().entryInfoList({"*.hmatch"}, QDir::Files, QDir::Time)) {
        QLockFile lock(stemOf(copy.filePath()) + ".lock");
        lock.setStaleLockTime(0); // a lock is stale only when its process is gone, however old it is
        if (!lock.tryLock()) continue;
        QFile origin(stemOf(copy.filePath()) + ".origin");
        found.push_back(
            {copy.filePath(), origin.open(QIODevice::ReadOnly) ? pathText(origin.readAll().toStdString()) : QString()});
    }
    return found;
}

} // namespace hm

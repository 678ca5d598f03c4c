#pragma once

#include "widgets/document/document.h"

#include <QLockFile>
#include <QTimer>

namespace hm {

/// Keeps a copy of unsaved work in the user's data folder, so that the next start can offer it after a crash.
class Autosave : public QObject {
public:
    explicit Autosave(Document& document, QObject* parent = nullptr);
    /// An orderly end leaves nothing behind.
    ~Autosave() override;

    /// The file that the work belongs to, if any.
    void setOriginalPath(const QString& path) { originalPath_ = path; }
    void saveNow();

    struct Leftover {
        QString copy;
        QString originalPath;
        void discard() const;
    };
    /// Copies whose program is no longer running, newest first.
    static std::vector<Leftover> leftovers();

private:
    Document& document_;
    QString stem_;
    QString originalPath_;
    QLockFile lock_;
    QTimer timer_;
};

} // namespace hm

#include "widgets/common/paths.h"

#include "engine/base/system/files.h"
#include "widgets/common/text.h"

namespace hm {
namespace {

constexpr int firstEscape = 0xDC00;

} // namespace

QString pathText(std::string_view bytes) {
    QString text;
    while (!bytes.empty()) {
        std::size_t size = 1;
        while (size <= 4 && qs(bytes.substr(0, size)).toStdString() != bytes.substr(0, size)) ++size;
        text += size <= 4 ? qs(bytes.substr(0, size)) : QChar(firstEscape + static_cast<unsigned char>(bytes[0]));
        bytes.remove_prefix(size <= 4 ? size : 1);
    }
    return text;
}

std::string pathBytes(const QString& path) {
    std::string bytes;
    for (qsizetype at = 0; at < path.size(); ++at) {
        if (path[at].isLowSurrogate())
            bytes += static_cast<char>(path[at].unicode() - firstEscape);
        else if (path[at].isHighSurrogate())
            bytes += path.mid(at++, 2).toStdString();
        else
            bytes += path.mid(at, 1).toStdString();
    }
    return bytes;
}

QString absolutePath(const QString& path) {
    return pathText(fullPathOf(pathBytes(path)));
}

} // namespace hm

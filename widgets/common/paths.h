#pragma once

#include <QString>

#include <string>

// Qt takes every file name for UTF-8, and loses the bytes that are not. These two carry them through a QString, as the
// lone surrogates U+DC80 to U+DCFF.
namespace hm {

QString pathText(std::string_view bytes);
std::string pathBytes(const QString& path);

/// It no longer starts with a colon, which to Qt would mean one of the program's own resources.
QString absolutePath(const QString& path);

} // namespace hm

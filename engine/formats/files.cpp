#include "engine/formats/files.h"

#include "engine/base/limits.h"
#include "engine/base/text.h"

#include <QFile>
#include <QStringDecoder>

#include <array>
#include <filesystem>
#include <fstream>

namespace hm {
namespace {

/// By its byte-order mark, or by the zero bytes that ASCII text has in the wide encodings.
std::optional<QStringConverter::Encoding> wideEncodingOf(std::string_view bytes) {
    const auto marked =
        QStringConverter::encodingForData(QByteArrayView(bytes.data(), static_cast<qsizetype>(bytes.size())));
    if (marked) return marked == QStringConverter::Utf8 ? std::nullopt : marked;
    std::array<int, 4> zeros{};
    const std::string_view start = bytes.substr(0, 4096);
    for (int i = 0; i < count(start); ++i) zeros[i % 4] += start[i] == 0 ? 1 : 0;
    const auto mostlyZero = [&](int place) { return zeros[place] > count(start) / 10; };
    if (mostlyZero(1) && mostlyZero(2)) return mostlyZero(0) ? QStringConverter::Utf32BE : QStringConverter::Utf32LE;
    if (mostlyZero(1)) return QStringConverter::Utf16LE;
    return mostlyZero(0) ? std::optional(QStringConverter::Utf16BE) : std::nullopt;
}

std::optional<QString> decodeWith(QStringDecoder decoder, std::string_view bytes) {
    if (!decoder.isValid()) return std::nullopt;
    QString text = decoder(QByteArrayView(bytes.data(), static_cast<qsizetype>(bytes.size())));
    return decoder.hasError() ? std::nullopt : std::optional(std::move(text));
}

QString decode(std::string_view bytes, std::vector<Warning>& warnings, const std::string& declared) {
    if (const auto wide = wideEncodingOf(bytes)) {
        if (auto text = decodeWith(QStringDecoder(*wide, QStringDecoder::Flag::Stateless), bytes)) return *text;
        throw InputError(
            format("the file looks like {} text, but is damaged", QStringConverter::nameForEncoding(*wide)));
    }
    if (auto text = decodeWith(QStringDecoder(QStringConverter::Utf8, QStringDecoder::Flag::Stateless), bytes))
        return *text;
    if (!declared.empty())
        if (auto text = decodeWith(QStringDecoder(declared.c_str()), bytes)) return *text;
    warnings.push_back(
        {"The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it again as UTF-8."});
    return decodeWith(QStringDecoder("windows-1252"), bytes)
        .value_or(QString::fromLatin1(bytes.data(), static_cast<qsizetype>(bytes.size())));
}

} // namespace

std::string readFile(const std::string& path) {
    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown)) throw InputError("it is a folder, not a file");
    std::ifstream file(path, std::ios::binary);
    if (!file) throw InputError("it cannot be opened: " + std::generic_category().message(errno));
    const auto size = std::filesystem::file_size(path, unknown);
    std::string bytes;
    std::string block(1 << 16, 0);
    while ((unknown || size <= limits::fileBytes) && bytes.size() <= limits::fileBytes) { // a pipe has no size
        file.read(block.data(), count(block));
        if (file.bad()) throw InputError("it cannot be read: " + std::generic_category().message(errno));
        if (file.gcount() == 0) return bytes;
        bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
    }
    throw InputError("the file is larger than 32 MB, which is the limit");
}

std::string readNamedFile(const std::string& path) {
    return within(path, [&] { return readFile(path); });
}

std::string readResource(const std::string& name) {
    QFile file(QString::fromStdString(":/" + name));
    ensure(file.open(QIODevice::ReadOnly), "the resource is built in");
    return file.readAll().toStdString();
}

std::string extensionOf(const std::string& path) {
    const std::string name = std::filesystem::path(path).filename();
    const auto dot = name.rfind('.');
    return dot == std::string::npos ? "" : lowerCase(name.substr(dot + 1));
}

std::string decodeText(std::string_view bytes, std::vector<Warning>& warnings, const std::string& declared) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
        throw InputError("it is a workbook or an archive, not text. Save the sheet as CSV");
    QString text = decode(bytes, warnings, declared);
    while (text.startsWith(QChar::ByteOrderMark)) text.remove(0, 1);
    while (text.endsWith(QChar(0x1A)) || text.endsWith(QChar(0))) text.chop(1); // old tools mark the end of a file
    if (text.contains(QChar(0))) throw InputError("it is not a text file: it holds zero bytes");
    std::string utf8 = replaced(text.toStdString(), "\r\n", "\n");
    std::ranges::replace(utf8, '\r', '\n');
    return utf8;
}

} // namespace hm

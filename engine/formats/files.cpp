#include "engine/formats/files.h"

#include "engine/base/limits.h"
#include "engine/base/text.h"

#include <QFileInfo>
#include <QSaveFile>
#include <QStringDecoder>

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
    QFile file(QString::fromStdString(path));
    if (QFileInfo(file).isDir()) throw InputError("it is a folder, not a file");
    if (!file.open(QIODevice::ReadOnly)) throw InputError("it cannot be opened: " + file.errorString().toStdString());
    const auto most = static_cast<qint64>(limits::fileBytes);
    std::string bytes;
    while (file.size() <= most && bytes.size() <= limits::fileBytes) { // a pipe has no size
        const QByteArray block = file.read(1 << 20);
        if (file.error() != QFile::NoError) throw InputError("it cannot be read: " + file.errorString().toStdString());
        if (block.isEmpty()) return bytes;
        bytes.append(block.constData(), static_cast<std::size_t>(block.size()));
    }
    throw InputError("the file is larger than 32 MB, which is the limit");
}

std::string readNamedFile(const std::string& path) {
    return within(path, [&] { return readFile(path); });
}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
    const QFileInfo target(QString::fromStdString(path_));
    // A pipe or a device cannot be swapped, and holds nothing to lose.
    if (target.exists() && !target.isFile() && !target.isDir())
        file_ = std::make_unique<QFile>(target.filePath());
    else
        file_ = std::make_unique<QSaveFile>(target.filePath());
    if (!file_->open(QIODevice::WriteOnly)) fail();
}

AtomicFile::~AtomicFile() = default;

void AtomicFile::write(std::string_view bytes) {
    const auto size = static_cast<qint64>(bytes.size());
    if (file_->write(bytes.data(), size) != size) fail();
}

void AtomicFile::commit() {
    if (!file_->flush()) fail(); // QSaveFile::commit would not notice a full disk here
    if (auto* saved = qobject_cast<QSaveFile*>(file_.get()); saved && !saved->commit()) fail();
}

void AtomicFile::fail() const {
    throw std::runtime_error(format("{} could not be written: {}. Any file that was there is as it was.", path_,
                                    file_->errorString().toStdString()));
}

void writeFile(const std::string& path, std::string_view bytes) {
    AtomicFile file(path);
    file.write(bytes);
    file.commit();
}

std::string extensionOf(const std::string& path) {
    return QFileInfo(QString::fromStdString(path)).suffix().toLower().toStdString();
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

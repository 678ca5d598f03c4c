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

constexpr std::size_t blockBytes = 1 << 20;
constexpr const char* notUtf8 =
    "The file is not UTF-8, and was read as Windows-1252. If names look wrong, name its encoding "
    "(--encoding), or save it again as UTF-8.";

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
    warnings.push_back({notUtf8});
    return decodeWith(QStringDecoder("windows-1252"), bytes)
        .value_or(QString::fromLatin1(bytes.data(), static_cast<qsizetype>(bytes.size())));
}

QStringDecoder decoderNamed(const std::string& encoding) {
    QStringDecoder decoder(encoding.c_str());
    if (decoder.isValid()) return decoder;
    throw InputError(format("no encoding is called {}. Try GBK, Big5, Shift_JIS, EUC-KR, windows-1251 or KOI8-R",
                            inQuotes(encoding)));
}

std::ifstream openToRead(const std::string& path) {
    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown)) throw InputError("it is a folder, not a file");
    std::ifstream file(path, std::ios::binary);
    if (!file) throw InputError("it cannot be opened: " + std::generic_category().message(errno));
    return file;
}

/// Empty at the end.
std::string readBlock(std::ifstream& file, std::size_t size) {
    std::string block(size, 0);
    file.read(block.data(), count(block));
    if (file.bad()) throw InputError("it cannot be read: " + std::generic_category().message(errno));
    block.resize(static_cast<std::size_t>(file.gcount()));
    return block;
}

std::string withPlainLineEnds(const QString& text) {
    if (text.contains(QChar(0))) throw InputError("it is not a text file: it holds zero bytes");
    std::string utf8 = text.toStdString();
    if (utf8.find('\r') == std::string::npos) return utf8;
    utf8 = replaced(utf8, "\r\n", "\n");
    std::ranges::replace(utf8, '\r', '\n');
    return utf8;
}

} // namespace

std::string readFile(const std::string& path) {
    std::ifstream file = openToRead(path);
    std::error_code unknown;
    const auto size = std::filesystem::file_size(path, unknown);
    std::string bytes;
    while ((unknown || size <= limits::fileBytes) && bytes.size() <= limits::fileBytes) { // a pipe has no size
        const std::string block = readBlock(file, 1 << 16);
        if (block.empty()) return bytes;
        bytes += block;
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
        throw InputError("it is an archive or an old workbook, not text. Save the sheet as .xlsx or CSV");
    QString text = decode(bytes, warnings, declared);
    while (text.startsWith(QChar::ByteOrderMark)) text.remove(0, 1);
    while (text.endsWith(QChar(0x1A)) || text.endsWith(QChar(0))) text.chop(1); // old tools mark the end of a file
    return withPlainLineEnds(text);
}

std::string decodeAs(std::string_view bytes, std::vector<Warning>& warnings, const std::string& encoding) {
    if (encoding.empty()) return decodeText(bytes, warnings);
    const auto text = decodeWith(decoderNamed(encoding), bytes);
    if (!text) throw InputError(format("the file is not in the encoding {}", encoding));
    return decodeText(text->toStdString(), warnings);
}

struct TextBlocks::State {
    std::ifstream file;
    std::string encoding;
    std::string block;
    QStringDecoder decoder;
    double size = 1;
    double done = 0;
    bool afterReturn = false;
};

TextBlocks::TextBlocks(const std::string& path, std::string encoding, std::vector<Warning>& warnings)
    : state_(new State{openToRead(path), std::move(encoding)}) {
    State& state = *state_;
    std::error_code unknown;
    state.size = static_cast<double>(std::filesystem::file_size(path, unknown));
    state.block = readBlock(state.file, blockBytes);
    if (const auto wide = wideEncodingOf(state.block); wide && state.encoding.empty())
        state.encoding = QStringConverter::nameForEncoding(*wide);
    if (state.encoding.empty()) {
        const bool utf8 = decodeWith(QStringDecoder(QStringConverter::Utf8), state.block).has_value();
        state.encoding = utf8 ? "UTF-8" : "windows-1252";
        if (!utf8) warnings.push_back({notUtf8});
    }
    state.decoder = decoderNamed(state.encoding);
}

TextBlocks::~TextBlocks() = default;

std::optional<std::string> TextBlocks::next() {
    State& state = *state_;
    if (state.block.empty()) return std::nullopt;
    QString text = state.decoder(QByteArrayView(state.block.data(), count(state.block)));
    if (state.decoder.hasError())
        throw InputError(
            format("the file is not all in the encoding {}. Name the right one (--encoding)", state.encoding));
    if (std::exchange(state.afterReturn, text.endsWith('\r')) && text.startsWith('\n')) text.remove(0, 1);
    state.done += count(state.block);
    state.block = readBlock(state.file, blockBytes);
    while (state.block.empty() && (text.endsWith(QChar(0x1A)) || text.endsWith(QChar(0)))) text.chop(1);
    return withPlainLineEnds(text);
}

double TextBlocks::progress() const {
    return std::min(1.0, state_->done / std::max(1.0, state_->size));
}

} // namespace hm

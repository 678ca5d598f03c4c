#include "engine/formats/parsing/encodings.h"

#include "engine/base/text.h"

#include <utf8proc.h>

#include <memory>

namespace hm {
namespace {

constexpr std::size_t blockBytes = 1 << 20;
constexpr std::size_t longestUtf8Letter = 4;

/// How many bytes at the start are whole letters.
std::size_t lengthInUtf8(std::string_view bytes) {
    const auto* const start = reinterpret_cast<const utf8proc_uint8_t*>(bytes.data());
    std::size_t at = 0;
    for (utf8proc_int32_t letter = 0; at < bytes.size();) {
        const auto length =
            start[at] < 0x80 ? 1
                             : utf8proc_iterate(start + at, static_cast<utf8proc_ssize_t>(bytes.size() - at), &letter);
        if (length < 0) break;
        at += length;
    }
    return at;
}

bool copyUtf8(std::string_view& bytes, std::string& text) {
    const std::size_t length = lengthInUtf8(bytes);
    text += bytes.substr(0, length);
    bytes.remove_prefix(length);
    return bytes.size() < longestUtf8Letter;
}

Converter converterNamed(const std::string& encoding) {
    if (encoding.empty()) return copyUtf8;
    // After a slash, iconv takes orders to drop what does not fit.
    if (Converter converter = encoding.find('/') == std::string::npos ? converterFrom(encoding) : nullptr)
        return converter;
    throw InputError(format("no encoding is called {}. Try windows-1252, windows-1251, UTF-16, GBK, Big5 or CP932",
                            inQuotes(encoding)));
}

void flush(const Converter& converter, std::string& text) {
    std::string_view nothing;
    converter(nothing, text);
}

} // namespace

Decoder::Decoder(std::string encoding) : encoding_(std::move(encoding)), converter_(converterNamed(encoding_)) {}

std::string Decoder::decode(std::string_view bytes, bool endsFile) {
    if (!started_ && (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")))
        throw InputError("it is an archive or an old workbook, not text. Save the sheet as .xlsx or CSV");
    const std::string input = std::exchange(unfinished_, {}) += bytes;
    std::string_view left = input;
    std::string text;
    const bool fits = converter_(left, text) && (left.empty() || !endsFile);
    unfinished_ = left;
    if (endsFile) flush(converter_, text);

    std::size_t marks = 0;
    while (!started_ && std::string_view(text).substr(marks).starts_with("\uFEFF")) marks += 3;
    text.erase(0, marks);
    started_ = true;
    while (endsFile && (text.ends_with('\x1A') || text.ends_with('\0'))) text.pop_back(); // as old programs end a file
    if (std::exchange(afterReturn_, text.ends_with('\r')) && text.starts_with('\n')) text.erase(0, 1);
    if (text.find('\r') != std::string::npos) text = replaced(replaced(text, "\r\n", "\n"), "\r", "\n");

    const std::size_t sound = std::min(text.find('\0'), encoding_.empty() ? text.size() : lengthInUtf8(text));
    line_ += std::ranges::count(std::string_view(text).substr(0, sound), '\n');
    if (fits && sound == text.size()) return text;
    throw InputError(encoding_.empty() ? "this is not UTF-8 text. Save the file as UTF-8, or name its encoding"
                                       : format("this is not {} text. Name the right encoding", encoding_),
                     Code::Encoding)
        .within(format("line {}", line_));
}

std::string decodeText(std::string_view bytes, const std::string& encoding) {
    return Decoder(encoding).decode(bytes, true);
}

std::string decodeLoosely(std::string_view bytes, const std::string& encoding) {
    const Converter converter = converterNamed(encoding);
    std::string text;
    while (!bytes.empty()) {
        converter(bytes, text);
        flush(converter, text);
        if (bytes.empty()) break;
        text += "\uFFFD";
        bytes.remove_prefix(1);
    }
    return text;
}

bool isUtf8Text(std::string_view bytes) {
    return lengthInUtf8(bytes) == bytes.size() && bytes.find('\0') == std::string_view::npos;
}

std::string utf8From(std::u16string_view units) {
    std::string bytes;
    for (const char16_t unit : units) bytes += {static_cast<char>(unit >> 8), static_cast<char>(unit & 0xFF)};
    std::string_view left = bytes;
    std::string text;
    return converterNamed("UTF-16BE")(left, text) && left.empty() ? text : "?";
}

std::string folded(const std::string& text) {
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> result(
        utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(text.c_str())), std::free);
    Strings words = split(
        replaced(replaced(result ? reinterpret_cast<const char*>(result.get()) : text, "\t", " "), "\n", " "), ' ');
    std::erase(words, "");
    return join(words, " ");
}

TextBlocks::TextBlocks(const std::string& path, std::string encoding)
    : file_(path), decoder_(std::move(encoding)), block_(file_.next(blockBytes)) {}

std::optional<std::string> TextBlocks::next() {
    if (block_.empty()) return std::nullopt;
    const std::string bytes = std::exchange(block_, file_.next(blockBytes));
    done_ += count(bytes);
    return decoder_.decode(bytes, block_.empty());
}

double TextBlocks::progress() const {
    return file_.size() == 0 ? 1 : std::min(1.0, done_ / static_cast<double>(file_.size()));
}

} // namespace hm

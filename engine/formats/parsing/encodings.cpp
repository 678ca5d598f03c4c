#include "engine/formats/parsing/encodings.h"

#include "engine/base/system/converter.h"
#include "engine/base/text.h"

#include <utf8proc.h>

#include <array>
#include <map>

namespace hm {

class Decoder {
public:
    explicit Decoder(const std::string& encoding) {
        std::string plain = lowerCase(encoding);
        std::erase_if(plain, [](char c) { return c == '-' || c == '_' || c == ' '; });
        // Files that go by the East Asian names are in Windows' larger sets.
        static const std::map<std::string, std::string> names{
            {"utf8", "UTF-8"},         {"utf16", "UTF-16"}, {"utf16le", "UTF-16LE"}, {"utf16be", "UTF-16BE"},
            {"shiftjis", "CP932"},     {"sjis", "CP932"},   {"euckr", "CP949"},      {"gb2312", "GBK"},
            {"windows1252", "CP1252"}, {"cp1252", "CP1252"}};
        const std::string name = names.contains(plain) ? names.at(plain) : encoding;
        isUtf8_ = name == "UTF-8";
        isWestern_ = name == "CP1252";
        for (const std::string& spelling : {name, plain})
            if (!valid() && !plain.empty() && plain.find('/') == std::string::npos)
                converter_ = converterFrom(spelling);
    }

    [[nodiscard]] bool valid() const { return converter_ != nullptr; }
    [[nodiscard]] bool endsInsideALetter() const { return !unfinished_.empty(); }

    /// Nothing if the bytes are not in this encoding. A letter that is cut off at the end is kept for the next call.
    std::optional<std::string> part(std::string_view bytes) {
        const std::string input = std::exchange(unfinished_, {}) += bytes;
        std::string text;
        std::string_view left = input;
        while (!converter_(left, text)) {
            if (!isWestern_) return std::nullopt;
            text += {'\xC2', left[0]}; // five bytes have no letter, and Windows takes them for control characters
            left.remove_prefix(1);
        }
        unfinished_ = left;
        const auto pastUnicode = [&](std::size_t at) {
            return static_cast<unsigned char>(text[at]) > 0xF4 ||
                   (text[at] == '\xF4' && static_cast<unsigned char>(text[at + 1]) > 0x8F);
        };
        for (std::size_t at = 0; isUtf8_ && at < text.size(); ++at)
            if (pastUnicode(at)) return std::nullopt; // glibc lets these through
        return text;
    }

    std::optional<std::string> whole(std::string_view bytes) {
        auto text = valid() ? part(bytes) : std::nullopt;
        return unfinished_.empty() ? std::move(text) : std::nullopt;
    }

private:
    Converter converter_;
    std::string unfinished_;
    bool isUtf8_ = false;
    bool isWestern_ = false;
};

namespace {

constexpr std::size_t blockBytes = 1 << 20;

Warning notUtf8() {
    return {"The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it again as UTF-8, or name "
            "its encoding.",
            Code::Encoding};
}

/// By its byte-order mark, or by the zero bytes that ASCII text has in the wide encodings. Empty if it is not wide.
std::string wideEncodingOf(std::string_view bytes) {
    using namespace std::string_view_literals;
    for (const auto& [mark, name] : {std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                     {"\xFF\xFE"sv, "UTF-16LE"},
                                     {"\xFE\xFF"sv, "UTF-16BE"},
                                     {"\xEF\xBB\xBF"sv, ""}})
        if (bytes.starts_with(mark)) return name;
    std::array<int, 4> zeros{};
    const std::string_view start = bytes.substr(0, 4096);
    for (int i = 0; i < count(start); ++i) zeros[i % 4] += start[i] == 0 ? 1 : 0;
    const auto mostlyZero = [&](int place) { return zeros[place] > count(start) / 10; };
    if (mostlyZero(1) && mostlyZero(2)) return mostlyZero(0) ? "UTF-32BE" : "UTF-32LE";
    if (mostlyZero(1)) return "UTF-16LE";
    return mostlyZero(0) ? "UTF-16BE" : "";
}

std::string decode(std::string_view bytes, std::vector<Warning>& warnings, const std::string& declared) {
    if (const std::string wide = wideEncodingOf(bytes); !wide.empty()) {
        if (auto text = Decoder(wide).whole(bytes)) return std::move(*text);
        throw InputError(format("the file looks like {} text, but is damaged", wide));
    }
    for (const std::string& encoding : {std::string("UTF-8"), declared})
        if (auto text = Decoder(encoding).whole(bytes)) return std::move(*text);
    warnings.push_back(notUtf8());
    if (auto text = Decoder("windows-1252").whole(bytes)) return std::move(*text);
    throw InputError("the file is not UTF-8, and this system cannot read Windows-1252. Save it again as UTF-8");
}

std::shared_ptr<Decoder> decoderNamed(const std::string& encoding) {
    if (auto decoder = std::make_shared<Decoder>(encoding); decoder->valid()) return decoder;
    throw InputError(format("no encoding is called {}. Try GBK, Big5, Shift_JIS, EUC-KR, windows-1251 or KOI8-R",
                            inQuotes(encoding)));
}

/// Without the marks that some programs put at the start and the end of a file, and with plain line ends.
std::string tidied(std::string text, bool startsFile, bool endsFile) {
    std::size_t marks = 0;
    while (startsFile && std::string_view(text).substr(marks).starts_with("\uFEFF")) marks += 3;
    text.erase(0, marks);
    while (endsFile && (text.ends_with('\x1A') || text.ends_with('\0'))) text.pop_back();
    if (text.find('\0') != std::string::npos) throw InputError("it is not a text file: it holds zero bytes");
    if (text.find('\r') == std::string::npos) return text;
    text = replaced(text, "\r\n", "\n");
    std::ranges::replace(text, '\r', '\n');
    return text;
}

} // namespace

std::string decodeText(std::string_view bytes, std::vector<Warning>& warnings, const std::string& declared) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
        throw InputError("it is an archive or an old workbook, not text. Save the sheet as .xlsx or CSV");
    return tidied(decode(bytes, warnings, declared), true, true);
}

std::string decodeAs(std::string_view bytes, std::vector<Warning>& warnings, const std::string& encoding) {
    if (encoding.empty()) return decodeText(bytes, warnings);
    auto text = decoderNamed(encoding)->whole(bytes);
    if (!text) throw InputError(format("the file is not in the encoding {}", encoding), Code::Encoding);
    return tidied(std::move(*text), true, true);
}

std::string utf8From(std::u16string_view units) {
    std::string bytes;
    for (const char16_t unit : units) bytes += {static_cast<char>(unit >> 8), static_cast<char>(unit & 0xFF)};
    return Decoder("UTF-16BE").whole(bytes).value_or("?");
}

std::string folded(const std::string& text) {
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> result(
        utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(text.c_str())), std::free);
    Strings words = split(
        replaced(replaced(result ? reinterpret_cast<const char*>(result.get()) : text, "\t", " "), "\n", " "), ' ');
    std::erase(words, "");
    return join(words, " ");
}

TextBlocks::TextBlocks(const std::string& path, std::string encoding, std::vector<Warning>& warnings)
    : file_(path), encoding_(std::move(encoding)), block_(file_.next(blockBytes)) {
    if (encoding_.empty()) encoding_ = wideEncodingOf(block_);
    if (encoding_.empty()) {
        Decoder unicode("UTF-8");
        const bool utf8 = (block_.size() < blockBytes ? unicode.whole(block_) : unicode.part(block_)).has_value();
        encoding_ = utf8 ? "UTF-8" : "windows-1252";
        if (!utf8) warnings.push_back(notUtf8());
    }
    decoder_ = decoderNamed(encoding_);
}

std::optional<std::string> TextBlocks::next() {
    if (block_.empty()) return std::nullopt;
    auto text = decoder_->part(block_);
    if (!text || (block_.size() < blockBytes && decoder_->endsInsideALetter()))
        throw InputError(format("the file is not all in the encoding {}. Name the right one", encoding_),
                         Code::Encoding);
    if (std::exchange(afterReturn_, text->ends_with('\r')) && text->starts_with('\n')) text->erase(0, 1);
    const bool first = std::exchange(done_, done_ + count(block_)) == 0;
    block_ = file_.next(blockBytes);
    return tidied(std::move(*text), first, block_.empty());
}

double TextBlocks::progress() const {
    return file_.size() == 0 ? 1 : std::min(1.0, done_ / static_cast<double>(file_.size()));
}

} // namespace hm

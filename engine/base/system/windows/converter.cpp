#include "engine/base/system/converter.h"

#include "engine/base/system/windows/win32.h"

#include <charconv>
#include <map>

#include <utf8proc.h>

namespace hm {
namespace {

/// Of a name in lower case with no punctuation; 0 if there is none.
UINT codePageCalled(const std::string& name) {
    static const std::map<std::string, UINT> named{
        {"utf8", CP_UTF8},    {"gbk", 936},      {"gb18030", 54936}, {"big5", 950},
        {"eucjp", 20932},     {"koi8r", 20866},  {"koi8u", 21866},   {"ascii", 20127},
        {"usascii", 20127},   {"latin1", 28591}, {"latin2", 28592},  {"latin9", 28605},
        {"macintosh", 10000}, {"shiftjis", 932}, {"euckr", 949},     {"gb2312", 936}};
    if (named.contains(name)) return named.at(name);
    for (const auto& [start, first] :
         {std::pair<std::string_view, UINT>{"cp", 0}, {"windows", 0}, {"ibm", 0}, {"iso8859", 28590}}) {
        UINT number = 0;
        const char* end = name.data() + name.size();
        if (name.starts_with(start) && std::from_chars(name.data() + start.size(), end, number).ptr == end)
            return first + number > CP_THREAD_ACP ? first + number : 0; // the lowest numbers mean "the user's own"
    }
    return 0;
}

/// Windows converts all or nothing, so a letter that may be cut off is left out and the rest is tried again.
bool fromCodePage(UINT page, std::size_t longestLetter, std::string_view& bytes, std::string& text) {
    // No letter of several bytes has one below this. In GB18030 the second and the fourth are digits.
    const unsigned char leastByte = page == CP_UTF8 ? 0x80 : '0';
    std::wstring wide(bytes.size(), 0);
    for (std::size_t cut = 0; cut < longestLetter && cut <= bytes.size(); ++cut) {
        const std::string_view whole = bytes.substr(0, bytes.size() - cut);
        if (cut > 0 && static_cast<unsigned char>(bytes[whole.size()]) < leastByte) break;
        const int size =
            MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, whole.data(), count(whole), wide.data(), count(wide));
        if (size == 0 && !whole.empty()) continue;
        text += narrowed(std::wstring_view(wide).substr(0, size));
        bytes.remove_prefix(whole.size());
        return true;
    }
    return false;
}

/// A line at a time, so that all before a faulty line is taken.
bool linesFromCodePage(UINT page, std::size_t longestLetter, std::string_view& bytes, std::string& text) {
    for (std::size_t end = bytes.find('\n'); end != std::string_view::npos; end = bytes.find('\n')) {
        std::string_view line = bytes.substr(0, end + 1);
        if (!fromCodePage(page, 1, line, text)) return false;
        bytes.remove_prefix(end + 1);
    }
    return fromCodePage(page, longestLetter, bytes, text);
}

/// UTF-16 or UTF-32, for which Windows has no code page.
bool fromUnits(std::size_t width, bool bigEndian, std::string_view& bytes, std::string& text) {
    const auto unitAt = [&](std::size_t at) {
        std::uint32_t unit = 0;
        for (std::size_t k = 0; k < width; ++k)
            unit = unit << 8 | static_cast<unsigned char>(bytes[at + (bigEndian ? k : width - 1 - k)]);
        return unit;
    };
    while (bytes.size() >= width) {
        std::uint32_t letter = unitAt(0);
        const bool paired = width == 2 && IS_HIGH_SURROGATE(letter);
        if (paired && bytes.size() < 4) break;
        if (paired && IS_LOW_SURROGATE(unitAt(2))) letter = 0x10000 + ((letter & 0x3FF) << 10 | (unitAt(2) & 0x3FF));
        if (!utf8proc_codepoint_valid(static_cast<utf8proc_int32_t>(letter))) return false;
        std::array<utf8proc_uint8_t, 4> encoded{};
        const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(letter), encoded.data());
        text.append(encoded.begin(), encoded.begin() + size);
        bytes.remove_prefix(paired ? 4 : width);
    }
    return true;
}

} // namespace

Converter converterFrom(const std::string& encoding) {
    const std::string name = replaced(replaced(lowerCase(encoding), "-", ""), "_", "");
    for (const std::string order : {"", "le", "be"})
        for (const std::size_t width : {2, 4})
            if (name == format("utf{}{}", 8 * width, order))
                return [width, order = order](std::string_view& bytes, std::string& text) mutable {
                    if (order.empty()) order = bytes.substr(0, width).ends_with("\xFE\xFF") ? "be" : "le";
                    return fromUnits(width, order == "be", bytes, text);
                };
    const UINT page = codePageCalled(name);
    CPINFO facts{};
    if (page == 0 || !GetCPInfo(page, &facts)) return {};
    return std::bind_front(linesFromCodePage, page, facts.MaxCharSize);
}

} // namespace hm

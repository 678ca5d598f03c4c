#include "widgets/common/encoding_choice.h"

#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/workbook.h"

#include <QStringList>

namespace hm {

Strings encodingTitles() {
    return {
        "Unicode: UTF-8",           "Unicode: UTF-16",      "Western: windows-1252", "Central European: windows-1250",
        "Cyrillic: windows-1251",   "Cyrillic: KOI8-R",     "Cyrillic: IBM866",      "Greek: windows-1253",
        "Turkish: windows-1254",    "Hebrew: windows-1255", "Arabic: windows-1256",  "Baltic: windows-1257",
        "Vietnamese: windows-1258", "Chinese: GB18030",     "Chinese: Big5",         "Japanese: CP932",
        "Japanese: EUC-JP",         "Korean: CP949"};
}

std::string encodingAt(int index) {
    const std::string title = encodingTitles()[index];
    return index == 0 ? "" : title.substr(title.rfind(' ') + 1);
}

Section encodingPreview(std::string_view bytes, const std::string& encoding) {
    constexpr int mostLines = 3;
    constexpr int mostLetters = 100;
    bytes = bytes.substr(0, previewBytes);
    if (bytes.size() == previewBytes) bytes = bytes.substr(0, bytes.rfind('\n')); // or a letter might be cut in two
    if (isWorkbook(bytes) || (encoding.empty() && isUtf8Text(bytes))) return {};
    const QStringList lines = QString::fromStdString(decodeLoosely(bytes, encoding))
                                  .replace("\r\n", "\n")
                                  .replace('\r', '\n')
                                  .replace(QChar::Null, QChar::ReplacementCharacter)
                                  .split('\n');
    std::vector<int> beyondAscii;
    for (int k = 0; k < lines.size(); ++k)
        if (std::ranges::any_of(lines[k], [](QChar letter) { return letter.unicode() > 127; }))
            beyondAscii.push_back(k);
    std::stable_partition(beyondAscii.begin(), beyondAscii.end(),
                          [&](int k) { return lines[k].contains(QChar::ReplacementCharacter); });
    beyondAscii.resize(std::min(mostLines, count(beyondAscii)));
    Section preview;
    for (const int k : beyondAscii)
        preview.say(format("Line {} reads: {}", k + 1, lines[k].left(mostLetters).toStdString()));
    return preview;
}

} // namespace hm

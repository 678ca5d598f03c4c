#include "tests/support/workbooks.h"

#include "engine/base/system/files.h"

#include <QTemporaryDir>
#include <zip.h>

#include <map>

namespace hm::testing {

std::string worksheetRows(const Strings& rows) {
    std::string xml;
    for (const std::string& row : rows) {
        xml += "<row>";
        for (const std::string& cell : split(row, '|')) {
            const bool number = cell.find_first_not_of("0123456789.") == std::string::npos;
            xml += cell.starts_with('<') ? cell : format("<c t='{}'><v>{}</v></c>", number ? "n" : "str", cell);
        }
        xml += "</row>";
    }
    return xml;
}

std::string workbookOf(const Strings& sheets, const std::string& after) {
    std::map<std::string, std::string> parts{
        {"xl/sharedStrings.xml",
         "<sst><si><t>class</t></si><si><r><t>rear </t></r><r><t>wheel</t></r><rPh><t>x</t></rPh></si></sst>"},
        {"xl/styles.xml",
         "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='_-* #,##0.00 _D_M_-'/>"
         "<numFmt numFmtId='165' formatCode='00000'/><numFmt numFmtId='166' formatCode='\"P-\"000'/></numFmts>"
         "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='166'/>"
         "<xf><alignment indent='1'/></xf><xf numFmtId='46'/></cellXfs></styleSheet>"}};
    std::string list;
    std::string links;
    for (int k = 1; k <= count(sheets); ++k) {
        list += format("<sheet name='Sheet{0}' r:id='r{0}'/>", k);
        links += format("<Relationship Id='r{0}' Target='worksheets/{0}.xml'/>", k);
        parts[format("xl/worksheets/{}.xml", k)] =
            "<worksheet><sheetData>" + sheets[k - 1] + "</sheetData>" + after + "</worksheet>";
    }
    parts["xl/workbook.xml"] = "<workbook><sheets>" + list + "</sheets></workbook>";
    parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
    const QTemporaryDir folder;
    const std::string path = folder.filePath("made.xlsx").toStdString();
    zip_t* archive = zip_open(path.c_str(), ZIP_CREATE, nullptr);
    for (const auto& [name, text] : parts)
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    ensure(zip_close(archive) == 0, "the workbook is written");
    return readFile(path);
}

} // namespace hm::testing

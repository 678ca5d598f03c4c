#include "engine/formats/workbook.h"

#include "engine/base/limits.h"
#include "engine/formats/sheet.h"
#include "engine/formats/xml.h"

#include <QDateTime>
#include <zip.h>

#include <charconv>
#include <map>
#include <memory>

namespace hm {
namespace {

constexpr int mostWorksheetRows = 1 << 20;
constexpr int mostWorksheetColumns = 1 << 14;

[[noreturn]] void refuseAsTooLarge() {
    throw InputError("the workbook unpacks to more than 32 MB, which is the limit. Save the sheet as CSV");
}

class Archive {
public:
    explicit Archive(std::string_view bytes) {
        zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
        zip_.reset(source ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
        if (zip_) return;
        zip_source_free(source);
        throw InputError("it starts like a workbook, but the archive is damaged");
    }

    /// An element with no name if the part is not there. The sizes that an archive declares are not trusted.
    Element part(const std::string& name) {
        if (zip_name_locate(zip_.get(), name.c_str(), ZIP_FL_NOCASE) < 0) return {};
        const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
            zip_fopen(zip_.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose);
        std::string text;
        std::string block(1 << 16, 0);
        for (;;) {
            const zip_int64_t got = file ? zip_fread(file.get(), block.data(), block.size()) : -1;
            if (got < 0) throw InputError(format("the workbook's part {} is damaged, or has a password", name));
            if (got == 0) break;
            text.append(block.data(), static_cast<std::size_t>(got));
            unpacked_ += static_cast<std::size_t>(got);
            if (unpacked_ > limits::fileBytes) refuseAsTooLarge();
        }
        std::vector<Warning> ignored;
        return within(name, [&] { return parseXml(text, ignored); });
    }

private:
    std::unique_ptr<zip_t, decltype(&zip_discard)> zip_{nullptr, zip_discard};
    std::size_t unpacked_ = 0;
};

template <class T>
std::optional<T> numberIn(std::string_view text) {
    T value{};
    return std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc() ? std::optional(value)
                                                                                            : std::nullopt;
}

const std::vector<Element>& childrenOf(const Element& parent, std::string_view name) {
    static const std::vector<Element> none;
    const Element* child = parent.child(name);
    return child ? child->children : none;
}

/// Plain, or in runs. The readings that go above Japanese text are left out.
std::string richText(const Element& item) {
    std::string text;
    for (const Element& part : item.children)
        if (const Element* run = part.name == "r" ? part.child("t") : &part; run && run->name == "t") text += run->text;
    return replaced(text, "_x000D_", "");
}

bool isDateFormat(std::string_view code) {
    char until = 0;
    for (const char c : code) {
        if (until != 0)
            until = c == until || until == '\\' ? '\0' : until;
        else if (c == '"' || c == '[' || c == '\\')
            until = c == '[' ? ']' : c;
        else if (std::string_view("dmyhDMYH").find(c) != std::string_view::npos)
            return true;
    }
    return false;
}

/// Turns cells into text.
class Cells {
public:
    Cells(Archive& archive, const Element& workbook) {
        const Element* properties = workbook.child("workbookpr");
        const std::string mac = properties ? properties->attribute("date1904") : "";
        dayZero_ = mac == "1" || mac == "true" ? QDate(1904, 1, 1) : QDate(1899, 12, 30);
        const Element shared = archive.part("xl/sharedStrings.xml");
        for (const Element& item : shared.children) strings_.push_back(richText(item));
        const Element styles = archive.part("xl/styles.xml");
        std::map<int, bool> custom;
        const auto formatOf = [](const Element& element) {
            return numberIn<int>(element.attribute("numfmtid")).value_or(0);
        };
        for (const Element& code : childrenOf(styles, "numfmts"))
            custom[formatOf(code)] = isDateFormat(code.attribute("formatcode"));
        for (const Element& style : childrenOf(styles, "cellxfs")) {
            const int id = formatOf(style);
            isDate_.push_back(custom.contains(id)
                                  ? custom[id]
                                  : (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47));
        }
    }

    [[nodiscard]] std::string textOf(const Element& cell) const {
        const std::string type = cell.attribute("t");
        if (const Element* inlined = cell.child("is")) return richText(*inlined);
        std::string value = cell.child("v") ? cell.child("v")->text : "";
        if (value.empty() && cell.child("f") && type != "str")
            throw InputError(format(
                "the formula in cell {} has no saved value. Open the workbook in a spreadsheet program, and save it",
                cell.attribute("r")));
        if (type == "e") throw InputError(format("cell {} holds the error {}", cell.attribute("r"), inQuotes(value)));
        if (type == "s") {
            const auto index = numberIn<std::size_t>(value).value_or(strings_.size());
            if (index >= strings_.size())
                throw InputError(format("the text of cell {} is missing from the workbook", cell.attribute("r")));
            return strings_[index];
        }
        const auto number = type.empty() || type == "n" ? numberIn<double>(value) : std::nullopt;
        if (!number) return value;
        const auto style = numberIn<std::size_t>(cell.attribute("s")).value_or(0);
        // A spreadsheet shows 15 digits. The rest are binary rounding, which would move a model off its boundary.
        if (style >= isDate_.size() || !isDate_[style] || !(*number >= 0 && *number < 3e6))
            return format("{:.15g}", *number);
        const QDateTime moment = QDateTime(dayZero_, {0, 0}, Qt::UTC).addMSecs(std::llround(*number * 864e5));
        if (*number < 1) return moment.toString("hh:mm:ss.zzz").toStdString();
        return moment.toString(*number == std::floor(*number) ? "yyyy-MM-dd" : "yyyy-MM-dd hh:mm:ss.zzz").toStdString();
    }

private:
    Strings strings_;
    std::vector<bool> isDate_;
    QDate dayZero_;
};

/// From 0, of a reference such as "AB7".
int columnOf(const std::string& reference) {
    int column = 0;
    for (const char c : reference.substr(0, std::min<std::size_t>(reference.find_first_of("0123456789"), 4)))
        column = 26 * column + (c - 'A' + 1);
    return column - 1;
}

std::string sheetText(const Element& sheet, const Cells& cells) {
    std::string text;
    int line = 0;
    for (const Element& row : childrenOf(sheet, "sheetdata")) {
        const int number = numberIn<int>(row.attribute("r")).value_or(line + 1);
        if (number <= line || number > mostWorksheetRows) throw InputError("its rows are out of order");
        text.append(number - std::exchange(line, number) - 1, '\n');
        Strings texts;
        std::size_t bytes = text.size();
        int column = -1;
        for (const Element& cell : row.children) {
            column = std::max(column + 1, columnOf(cell.attribute("r")));
            const std::string content = replaced(cells.textOf(cell), "\n", " "); // so that a line stays a row
            if (content.empty()) continue;
            bytes += content.size();
            if (column >= mostWorksheetColumns || bytes > limits::fileBytes) refuseAsTooLarge();
            texts.resize(column);
            texts.push_back(content);
        }
        text += sheetLine(texts);
    }
    return text;
}

} // namespace

Worksheet readWorksheet(std::string_view bytes, const std::string& wanted,
                        const std::function<bool(const std::string&)>& suits) {
    Archive archive(bytes);
    const Element workbook = archive.part("xl/workbook.xml");
    const std::vector<Element>& sheets = childrenOf(workbook, "sheets");
    if (sheets.empty()) throw InputError("it is an archive, but not an .xlsx workbook. Save the sheet as .xlsx or CSV");
    std::map<std::string, std::string> parts;
    const Element links = archive.part("xl/_rels/workbook.xml.rels");
    for (const Element& link : links.children) {
        const std::string target = link.attribute("target");
        parts[link.attribute("id")] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }
    Strings names;
    for (const Element& sheet : sheets) names.push_back(sheet.attribute("name"));
    const Cells cells(archive, workbook);
    const auto read = [&](int k) {
        return within("sheet " + inQuotes(names[k]),
                      [&] { return sheetText(archive.part(parts[sheets[k].attribute("id")]), cells); });
    };
    int chosen = 0;
    if (!wanted.empty()) chosen = placeCalled(names, wanted, "sheet");
    for (int k = 0; wanted.empty() && k < std::min(count(sheets), 200); ++k)
        if (lowerCase(sheets[k].attribute("state")).find("hidden") == std::string::npos)
            if (std::string text = read(k); suits(text)) return {names[k], std::move(text), names};
    return {names[chosen], read(chosen), names};
}

} // namespace hm

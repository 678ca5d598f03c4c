#include "engine/formats/parsing/workbook.h"

#include "engine/base/limits.h"
#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/number_format.h"
#include "engine/formats/parsing/xml.h"

#include <zip.h>

#include <map>
#include <memory>
#include <set>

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
        return within(name, [&] { return parseXml(text); });
    }

private:
    std::unique_ptr<zip_t, decltype(&zip_discard)> zip_{nullptr, zip_discard};
    std::size_t unpacked_ = 0;
};

template <class T>
std::optional<T> numberIn(std::string_view text) {
    T value{};
    return readNumber(text, value).ec == std::errc() ? std::optional(value) : std::nullopt;
}

const std::vector<Element>& childrenOf(const Element& parent, std::string_view name) {
    static const std::vector<Element> none;
    const Element* child = parent.child(name);
    return child ? child->children : none;
}

bool isTrue(const std::string& attribute) {
    return attribute == "1" || attribute == "true";
}

/// A workbook writes a letter that XML cannot hold as _xHHHH_, in UTF-16. Control characters become spaces.
std::string unescaped(std::string_view text) {
    std::string plain;
    std::u16string units;
    for (std::size_t at = 0; at <= text.size(); ++at) {
        const char* const digits = text.data() + std::min(at + 2, text.size());
        std::uint16_t unit = 0;
        if (at + 7 <= text.size() && text.substr(at, 2) == "_x" && text[at + 6] == '_' &&
            std::from_chars(digits, digits + 4, unit, 16).ptr == digits + 4) {
            if (unit != '\r') units += unit < ' ' ? u' ' : static_cast<char16_t>(unit);
            at += 6;
            continue;
        }
        if (!units.empty()) plain += utf8From(std::exchange(units, {}));
        if (at < text.size()) plain += text[at] == '\n' ? ' ' : text[at];
    }
    return plain;
}

/// Plain, or in runs. The readings that go above Japanese text are left out.
std::string richText(const Element& item) {
    std::string text;
    for (const Element& part : item.children)
        if (const Element* run = part.name == "r" ? part.child("t") : &part; run && run->name == "t") text += run->text;
    return unescaped(text);
}

/// What the sheets of a workbook share: their texts and styles.
class Cells {
public:
    struct Content {
        std::string text;
        Sheet::Kind kind = Sheet::Kind::Text;
        int indent = 0;
        bool struckOut = false;
    };

    Cells(Archive& archive, const Element& workbook) {
        const Element* properties = workbook.child("workbookpr");
        from1904_ = properties && isTrue(properties->attribute("date1904"));
        const Element shared = archive.part("xl/sharedStrings.xml");
        for (const Element& item : shared.children) strings_.push_back(richText(item));
        const Element styles = archive.part("xl/styles.xml");
        std::map<int, NumberFormat> custom;
        const auto formatOf = [](const Element& element) {
            return numberIn<int>(element.attribute("numfmtid")).value_or(0);
        };
        for (const Element& code : childrenOf(styles, "numfmts"))
            custom[formatOf(code)] = NumberFormat(code.attribute("formatcode").substr(0, 255));
        for (const Element& style : childrenOf(styles, "cellxfs")) {
            const int id = formatOf(style);
            const Element* alignment = style.child("alignment");
            styles_.push_back({custom.contains(id) ? custom[id] : NumberFormat::builtIn(id),
                               alignment ? numberIn<std::uint8_t>(alignment->attribute("indent")).value_or(0) : 0});
            const auto& fonts = childrenOf(styles, "fonts");
            const auto font = numberIn<std::size_t>(style.attribute("fontid")).value_or(fonts.size());
            const Element* strike = font < fonts.size() ? fonts[font].child("strike") : nullptr;
            styles_.back().struckOut = strike && (strike->attribute("val").empty() || isTrue(strike->attribute("val")));
        }
    }

    [[nodiscard]] Content contentOf(const Element& cell) const {
        static const Style plain;
        const auto index = numberIn<std::size_t>(cell.attribute("s")).value_or(0);
        const Style& style = index < styles_.size() ? styles_[index] : plain;
        const std::string type = cell.attribute("t");
        const std::string value = cell.child("v") ? cell.child("v")->text : "";
        Content content{.indent = style.indent};
        if (const Element* inlined = cell.child("is")) {
            content.text = richText(*inlined);
        } else if (value.empty() && cell.child("f") && type != "str") {
            content = {"=…", Sheet::Kind::UnsavedFormula};
        } else if (type == "e") {
            content.text = isSpreadsheetError(value) ? value : "#ERROR!";
        } else if (type == "s") {
            const auto shared = numberIn<std::size_t>(value).value_or(strings_.size());
            if (shared >= strings_.size())
                throw InputError(format("the text of cell {} is missing from the workbook", cell.attribute("r")));
            content.text = strings_[shared];
        } else if (const auto number = type.empty() || type == "n" ? numberIn<double>(value) : std::nullopt) {
            auto [text, isNumber] = style.format.show(*number, from1904_);
            content = {std::move(text), isNumber ? Sheet::Kind::Number : Sheet::Kind::Text, style.indent};
        } else {
            content.text = unescaped(value);
        }
        content.struckOut = style.struckOut;
        return content;
    }

private:
    struct Style {
        NumberFormat format;
        int indent = 0;
        bool struckOut = false;
    };

    Strings strings_;
    std::vector<Style> styles_;
    bool from1904_ = false;
};

/// The line, from 1, and the column, from 0, of a reference such as "AB7".
std::pair<int, int> placeOf(std::string_view reference) {
    const std::size_t letters = std::min(reference.find_first_of("0123456789"), reference.size());
    int column = 0;
    for (const char c : reference.substr(0, std::min<std::size_t>(letters, 4))) column = 26 * column + (c - 'A' + 1);
    return {numberIn<int>(reference.substr(letters)).value_or(0), column - 1};
}

class WorksheetReader {
public:
    WorksheetReader(const Element& source, const Cells& cells, bool skipHidden) {
        readRows(source, cells);
        for (const Element& range : childrenOf(source, "mergecells")) fillMerged(range.attribute("ref"));
        std::set<int> hiddenColumns;
        for (const Element& columns : childrenOf(source, "cols")) {
            const auto end = [&](const char* which) {
                return std::clamp(numberIn<int>(columns.attribute(which)).value_or(0), 0, mostWorksheetColumns);
            };
            for (int k = end("min"); isTrue(columns.attribute("hidden")) && k <= end("max"); ++k) {
                spend(1);
                hiddenColumns.insert(k - 1);
            }
        }
        noteHidden("row", hiddenRows_, &Sheet::Cell::line, skipHidden);
        noteHidden("column", hiddenColumns, &Sheet::Cell::column, skipHidden);
    }

    Worksheet result;

private:
    /// Shared texts and merged cells could otherwise make a small file fill the memory.
    void spend(std::size_t bytes) {
        spent_ += bytes;
        if (spent_ > limits::fileBytes) refuseAsTooLarge();
    }

    void readRows(const Element& source, const Cells& cells) {
        Sheet& sheet = result.cells;
        int line = 0;
        for (const Element& row : childrenOf(source, "sheetdata")) {
            const int number = numberIn<int>(row.attribute("r")).value_or(line + 1);
            if (number <= std::exchange(line, number) || line > mostWorksheetRows)
                throw InputError("its rows are out of order");
            if (isTrue(row.attribute("hidden"))) hiddenRows_.insert(line);
            const int grouped = numberIn<std::uint8_t>(row.attribute("outlinelevel")).value_or(0);
            Sheet::Row filled;
            int column = -1;
            for (const Element& element : row.children) {
                column = std::max(column + 1, placeOf(element.attribute("r")).second);
                const Cells::Content content = cells.contentOf(element);
                spend(content.text.size());
                Sheet::Cell cell = sheet.hold(content.text, line, column);
                if (cell.length == 0) continue;
                if (column >= mostWorksheetColumns) refuseAsTooLarge();
                if (content.struckOut && result.warnings.empty())
                    result.warnings.push_back({format(
                        "Text that is struck out, first in row {}, was read like the rest. To leave it out, delete it.",
                        line)});
                cell.kind = content.kind;
                cell.indent = static_cast<std::uint16_t>(cell.indent + 2 * (content.indent + grouped));
                filled.push_back(cell);
            }
            if (!filled.empty()) sheet.rows.push_back(std::move(filled));
        }
    }

    /// A value holds for every row that its cell spans. Only a number holds for every column: a text that spans
    /// several is a title.
    void fillMerged(const std::string& range) {
        const auto [top, left] = placeOf(range.substr(0, range.find(':')));
        const auto [bottom, right] = placeOf(range.substr(range.find(':') + 1));
        auto& rows = result.cells.rows;
        auto row = std::ranges::lower_bound(rows, top, {}, [](const Sheet::Row& cells) { return cells[0].line; });
        if (row == rows.end() || (*row)[0].line != top || row->size() == 1 || !Sheet::find(*row, left)) return;
        const Sheet::Cell first = *Sheet::find(*row, left);
        const bool number = first.kind == Sheet::Kind::Number;
        if (number && left > (*row)[0].column && result.warnings.size() < 5)
            result.warnings.push_back(
                {format("The merged cells {} hold one number, which was taken for each of them.", range)});
        for (; row != rows.end() && (*row)[0].line <= bottom; ++row)
            for (int column = left; column <= (number ? std::min(right, mostWorksheetColumns) : left); ++column) {
                spend(sizeof first + row->size() / 8);
                if (Sheet::find(*row, column)) continue;
                Sheet::Cell copy = first;
                copy.line = (*row)[0].line;
                copy.column = column;
                copy.merged = copy.line > top;
                row->insert(std::ranges::lower_bound(*row, column, {}, &Sheet::Cell::column), copy);
            }
    }

    void noteHidden(std::string_view kind, const std::set<int>& hidden, int Sheet::Cell::* place, bool skip) {
        std::set<int> filled;
        for (Sheet::Row& row : result.cells.rows)
            std::erase_if(row, [&](const Sheet::Cell& cell) {
                if (!hidden.contains(cell.*place)) return false;
                filled.insert(cell.*place);
                return skip;
            });
        std::erase_if(result.cells.rows, [](const Sheet::Row& row) { return row.empty(); });
        if (filled.empty()) return;
        result.hasHiddenCells = true;
        Strings numbers;
        for (const int k : filled) numbers.push_back(std::to_string(place == &Sheet::Cell::line ? k : k + 1));
        const bool one = filled.size() == 1;
        result.warnings.push_back(
            {format("The hidden {}{} {} {} {}", kind, one ? "" : "s", listed(numbers), one ? "was" : "were",
                    skip ? "left out." : "read like the others. What is hidden can be left out."),
             skip ? Code::Other : Code::HiddenCells});
    }

    std::set<int> hiddenRows_;
    std::size_t spent_ = 0;
};

} // namespace

Worksheet readWorksheet(std::string_view bytes, const std::string& wanted, bool skipHidden,
                        const std::function<bool(const Sheet&)>& suit) {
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
    for (const Element& sheet : sheets) names.push_back(unescaped(sheet.attribute("name")));
    const Cells cells(archive, workbook);
    const auto read = [&](int k) {
        Worksheet sheet = within("sheet " + inQuotes(names[k]), [&] {
            return WorksheetReader(archive.part(parts[sheets[k].attribute("id")]), cells, skipHidden).result;
        });
        sheet.name = names[k];
        sheet.names = names;
        return sheet;
    };
    for (int k = 0; wanted.empty() && k < std::min(count(sheets), 200); ++k)
        if (lowerCase(sheets[k].attribute("state")).find("hidden") == std::string::npos)
            if (Worksheet sheet = read(k); suit(sheet.cells)) return sheet;
    return read(wanted.empty() ? 0 : placeCalled(names, wanted, "sheet"));
}

} // namespace hm

#include "engine/formats/xml.h"

#include "engine/base/limits.h"
#include "engine/formats/files.h"

#include <QRegularExpression>
#include <QXmlStreamReader>

namespace hm {
namespace {

std::string localName(QStringView name) {
    return lowerCase(name.mid(name.lastIndexOf(':') + 1).toString().toStdString());
}

std::string declaredEncoding(std::string_view bytes) {
    static const QRegularExpression declaration(R"(^\s*<\?xml[^>]*encoding=["']([-\w]+))");
    return declaration.match(QString::fromLatin1(bytes.data(), std::min(count(bytes), 200))).captured(1).toStdString();
}

/// Counts the quoted values in each tag, which must be done before the reader sees it.
void checkAttributeCounts(std::string_view text) {
    const auto skipPast = [&](std::size_t from, std::string_view end) {
        return std::min(text.find(end, from), text.size());
    };
    for (std::size_t at = text.find('<'); at < text.size(); at = text.find('<', at + 1)) {
        const std::string_view rest = text.substr(at);
        if (rest.starts_with("<!--")) {
            at = skipPast(at, "-->");
        } else if (rest.starts_with("<![CDATA[")) {
            at = skipPast(at, "]]>");
        } else if (rest.starts_with("<?")) {
            at = skipPast(at, "?>");
        } else {
            const std::size_t tag = at;
            for (int values = 0; (at = text.find_first_of("\"'>", at + 1)) < text.size() && text[at] != '>';) {
                at = skipPast(at + 1, text.substr(at, 1));
                if (++values > limits::xmlAttributes)
                    throw InputError(format("line {}: an element has more than {} attributes, which is the limit",
                                            1 + std::ranges::count(text.substr(0, tag), '\n'), limits::xmlAttributes));
            }
        }
        if (at >= text.size()) return;
    }
}

} // namespace

std::string Element::attribute(std::string_view key) const {
    for (const auto& [attributeName, value] : attributes)
        if (attributeName == key) return value;
    return {};
}

const Element* Element::child(std::string_view childName) const {
    const auto found = std::ranges::find(children, childName, &Element::name);
    return found == children.end() ? nullptr : &*found;
}

Element parseXml(std::string_view bytes, std::vector<Warning>& warnings) {
    const std::string text = decodeText(bytes, warnings, declaredEncoding(bytes));
    const auto start = text.find_first_not_of(" \t\n");
    if (start == std::string::npos) throw InputError("the file is empty");
    const auto skippedLines = static_cast<int>(std::ranges::count(std::string_view(text).substr(0, start), '\n'));
    // Looked for before parsing, since a reader expands parameter entities while it is still in the declarations.
    const std::string_view declarations = std::string_view(text).substr(std::min(text.find("<!DOCTYPE"), text.size()));
    if (declarations.find("<!ENTITY") != std::string::npos)
        throw InputError("the file declares XML entities, which are never fetched or expanded. Remove its DOCTYPE");
    if (declarations.find("<!ATTLIST") != std::string::npos)
        throw InputError("the file declares default attributes, which are never filled in. Remove its DOCTYPE");
    checkAttributeCounts(text);
    QXmlStreamReader reader(QString::fromStdString(text.substr(start)));
    reader.setNamespaceProcessing(false);
    const auto line = [&] { return skippedLines + static_cast<int>(reader.lineNumber()); };
    Element document;
    std::vector<Element*> open{&document};
    for (int elements = 0; !reader.atEnd();) {
        const auto token = reader.readNext();
        if (token == QXmlStreamReader::StartElement) {
            if (count(open) > limits::nesting)
                throw InputError(format("line {}: elements are nested more than {} deep, which is the nesting limit",
                                        line(), limits::nesting));
            if (++elements > limits::xmlElements)
                throw InputError(format("line {}: the file holds more than {}, which is the limit", line(),
                                        counted(limits::xmlElements, "element", "elements")));
            open.push_back(&open.back()->children.emplace_back(
                Element{.name = localName(reader.qualifiedName()), .line = line()}));
            for (const auto& attribute : reader.attributes())
                open.back()->attributes.emplace_back(localName(attribute.qualifiedName()),
                                                     attribute.value().toString().toStdString());
        } else if (token == QXmlStreamReader::EndElement) {
            open.pop_back();
        } else if (token == QXmlStreamReader::Characters && open.back()->children.empty()) {
            open.back()->text += reader.text().toString().toStdString();
        } else if (token == QXmlStreamReader::EntityReference) {
            throw InputError(format("line {}: the entity {} is defined outside the file, and is never fetched", line(),
                                    inQuotes(reader.name().toString().toStdString())));
        }
    }
    if (reader.hasError() || document.children.empty())
        throw InputError(format("line {}, column {}: this is not well-formed XML. {}", line(),
                                reader.columnNumber() + 1, reader.errorString().toStdString()));
    return std::move(document.children.front());
}

} // namespace hm

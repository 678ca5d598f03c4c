#include "engine/formats/parsing/xml.h"

#include "engine/base/limits.h"
#include "engine/formats/parsing/encodings.h"

#include <expat.h>

#include <memory>

namespace hm {
namespace {

#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209 // which deprecates the older pair
constexpr auto lineOfParser = XML_GetCurrentLineNumber64;
constexpr auto columnOfParser = XML_GetCurrentColumnNumber64;
#else
constexpr auto lineOfParser = XML_GetCurrentLineNumber;
constexpr auto columnOfParser = XML_GetCurrentColumnNumber;
#endif

std::string localName(std::string_view name) {
    return lowerCase(name.substr(name.rfind(':') + 1));
}

class XmlReader {
public:
    explicit XmlReader(int linesBefore) : linesBefore_(linesBefore) {
        if (!parser_) throw std::bad_alloc();
        XML_SetUserData(parser(), this);
        XML_SetElementHandler(parser(), call<&XmlReader::open>, call<&XmlReader::close>);
        XML_SetCharacterDataHandler(parser(), call<&XmlReader::addText>);
        XML_SetSkippedEntityHandler(parser(), call<&XmlReader::refuseEntity>);
    }

    Element read(std::string_view text) {
        const bool wellFormed = XML_Parse(parser(), text.data(), count(text), XML_TRUE) == XML_STATUS_OK;
        if (fault_) std::rethrow_exception(fault_);
        if (wellFormed) return std::move(document_.children.front());
        throw InputError(format("this is not well-formed XML: {}", XML_ErrorString(XML_GetErrorCode(parser()))))
            .within(format("line {}, column {}", line(), columnOfParser(parser()) + 1));
    }

private:
    /// An exception must not pass through expat, which is C.
    template <auto handler, class... Arguments>
    static void call(void* builder, Arguments... arguments) {
        auto& self = *static_cast<XmlReader*>(builder);
        try {
            if (!self.fault_) (self.*handler)(arguments...);
        } catch (...) {
            self.fault_ = std::current_exception();
            XML_StopParser(self.parser(), XML_FALSE);
        }
    }

    [[nodiscard]] XML_Parser parser() const { return parser_.get(); }
    [[nodiscard]] int line() const { return linesBefore_ + static_cast<int>(lineOfParser(parser())); }

    void open(const char* name, const char** attributes) {
        if (count(open_) > limits::nesting)
            refuseLine(line(),
                       format("elements are nested more than {} deep, which is the nesting limit", limits::nesting));
        if (++elements_ > limits::xmlElements)
            refuseLine(line(), format("the file holds more than {}, which is the limit",
                                      counted(limits::xmlElements, "element", "elements")));
        if (XML_GetSpecifiedAttributeCount(parser()) > 2 * limits::xmlAttributes)
            refuseLine(line(),
                       format("an element has more than {} attributes, which is the limit", limits::xmlAttributes));
        open_.push_back(&open_.back()->children.emplace_back(Element{.name = localName(name), .line = line()}));
        for (; *attributes; attributes += 2)
            open_.back()->attributes.emplace_back(localName(attributes[0]), attributes[1]);
    }
    void close(const char*) { open_.pop_back(); }
    void addText(const char* text, int length) {
        if (open_.back()->children.empty()) open_.back()->text.append(text, length);
    }
    void refuseEntity(const char* name, int) {
        refuseLine(line(), format("the entity {} is defined outside the file, and is never fetched", inQuotes(name)));
    }

    std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"), XML_ParserFree};
    int linesBefore_;
    int elements_ = 0;
    Element document_;
    std::vector<Element*> open_{&document_};
    std::exception_ptr fault_;
};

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

Element parseXml(std::string_view bytes) {
    const std::string text = decodeText(bytes);
    const auto start = text.find_first_not_of(" \t\n");
    if (start == std::string::npos) throw InputError("the file is empty");
    const auto skippedLines = static_cast<int>(std::ranges::count(std::string_view(text).substr(0, start), '\n'));
    // Looked for before parsing, since a reader expands parameter entities while it is still in the declarations.
    const std::string_view declarations = std::string_view(text).substr(std::min(text.find("<!DOCTYPE"), text.size()));
    if (declarations.find("<!ENTITY") != std::string::npos)
        throw InputError("the file declares XML entities, which are never fetched or expanded. Remove its DOCTYPE");
    if (declarations.find("<!ATTLIST") != std::string::npos)
        throw InputError("the file declares default attributes, which are never filled in. Remove its DOCTYPE");
    return XmlReader(skippedLines).read(std::string_view(text).substr(start));
}

} // namespace hm

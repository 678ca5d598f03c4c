#include "engine/formats/parsing/json.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"

#include <nlohmann/json.hpp>

#include <cmath>

namespace hm {
namespace {

void writeString(std::string& out, const std::string& text) {
    const bool plain =
        std::ranges::all_of(text, [](char c) { return c >= ' ' && c != '"' && c != '\\' && (c & 0x80) == 0; });
    if (plain)
        out.append("\"").append(text).append("\"");
    else
        out += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void write(std::string& out, const Json& value, int openLevels, int depth) {
    const bool isObject = value.kind == Json::Kind::Object;
    if (!isObject && value.kind != Json::Kind::Array) {
        if (value.kind == Json::Kind::String)
            writeString(out, value.text);
        else
            out += value.kind == Json::Kind::Null ? "null" : value.text;
        return;
    }
    const bool open = depth < openLevels && !value.children.empty();
    const auto newLine = [&](std::size_t level) { out.append("\n").append(2 * level, ' '); };
    out += isObject ? '{' : '[';
    for (const Json& child : value.children) {
        if (&child != value.children.data()) out += open ? "," : ", ";
        if (open) newLine(depth + 1);
        if (isObject) {
            writeString(out, child.key);
            out += ": ";
        }
        write(out, child, openLevels, depth + 1);
    }
    if (open) newLine(depth);
    out += isObject ? '}' : ']';
}

/// Counts the lines that the parser has passed, which its events do not report.
struct CountingIterator {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char* at;
    const char** furthest;

    reference operator*() const { return *at; }
    CountingIterator& operator++() {
        *furthest = at++;
        return *this;
    }
    bool operator==(const CountingIterator& other) const { return at == other.at; }
};

class TreeBuilder final : public nlohmann::json::json_sax_t {
public:
    TreeBuilder(std::string_view text, const std::map<std::string, int>& mostElements)
        : text_(text), mostElements_(mostElements), furthest_(text.data()), counted_(text.data()) {}

    Json build() {
        nlohmann::json::sax_parse(CountingIterator{text_.data(), &furthest_},
                                  CountingIterator{text_.data() + text_.size(), &furthest_}, this);
        return std::move(root_);
    }

    bool null() override { return put({}); }
    bool boolean(bool value) override { return put(value); }
    bool number_integer(number_integer_t value) override { return put(value); }
    bool number_unsigned(number_unsigned_t value) override { return put(value); }
    // The lexer hands over the text with the locale's decimal mark.
    bool number_float(number_float_t, const string_t& text) override {
        return put(Json::raw(replaced(text, ",", ".")));
    }
    bool string(string_t& text) override { return put(std::move(text)); }
    bool binary(binary_t&) override { return false; }
    bool start_object(std::size_t) override { return open(Json::object()); }
    bool start_array(std::size_t) override { return open(Json::array()); }
    bool key(string_t& text) override {
        key_ = std::move(text);
        return true;
    }
    bool end_array() override {
        open_.pop_back();
        return true;
    }
    bool end_object() override {
        std::vector<const Json*> members;
        for (const Json& member : open_.back()->children) members.push_back(&member);
        std::ranges::sort(members, {}, [](const Json* member) { return std::tie(member->key, member->line); });
        if (const auto twin = std::ranges::adjacent_find(members, {}, &Json::key); twin != members.end())
            refuseLine(twin[1]->line, format("the key {} is given twice (a duplicate key)", inQuotes(twin[1]->key)));
        return end_array();
    }

    bool parse_error(std::size_t position, const std::string& token,
                     const nlohmann::detail::exception& error) override {
        const std::string_view before = text_.substr(0, std::min(position, text_.size() + 1) - 1);
        const auto lineStart = before.find_last_of('\n') + 1;
        throw InputError(format("line {}, column {}: {}", 1 + std::ranges::count(before, '\n'),
                                before.size() - lineStart + 1, diagnose(before, token, error)));
    }

private:
    [[nodiscard]] std::string diagnose(std::string_view before, const std::string& token,
                                       const nlohmann::detail::exception& error) const {
        const std::string_view what = error.what();
        const std::string_view here = text_.substr(before.size());
        const auto says = [&](std::string_view phrase) { return what.find(phrase) != std::string_view::npos; };
        const std::string_view earlier = trimmed(before);
        if (says("number overflow"))
            return format("the number needs more than {} digits, which is the limit", limits::digits);
        if (here.empty()) return "the file ends too soon. Was it cut short, or is a closing bracket missing?";
        if ((here[0] == '}' || here[0] == ']') && earlier.ends_with(','))
            return format("a trailing comma, on line {}, comes before this bracket. Remove the comma",
                          1 + std::ranges::count(before.substr(0, before.find_last_of(',')), '\n'));
        if (says("control character"))
            return "a string runs past the end of its line, or holds a tab. Close its quotes, or write \\n or \\t";
        if (here.starts_with("\u00A0")) return "a no-break space stands here. Type a plain space";
        if (says("backslash")) return "a backslash in a string must be doubled";
        if (says("expected end of input")) return "there is more text after the model's closing bracket";
        if (here[0] == '\'' || here.starts_with("“") || here.starts_with("”") || here.starts_with("‘"))
            return "use straight double quotes (\") round keys and text";
        if (here[0] == '/' && !earlier.empty() && std::isdigit(static_cast<unsigned char>(earlier.back())) != 0 &&
            !here.starts_with("//"))
            return "a fraction or an expression goes in quotes, as in \"1/2\"";
        if (here[0] == '/' || here[0] == '#') return "JSON has no comments. Put the text in \"notes\"";
        if (says("expected ':'")) return "a colon is missing after the key";
        if (says("unexpected number literal; expected string literal"))
            return "a key was expected. Write decimals with a point, not a comma";
        if (says("; expected string literal")) return "a key in double quotes was expected";
        if (says("invalid number") || here[0] == '.')
            return "a number needs digits on both sides of its point, as in 0.5";
        if (says("invalid literal"))
            return format("{} is not JSON. Text and expressions go in double quotes",
                          inQuotes(trimmed(here.substr(0, here.find_first_of(",}]\n")))));
        if (says("expected '}'") || says("expected ']'"))
            return format("a comma or the right closing bracket is missing before {}",
                          inQuotes(trimmed(replaced(
                              token.substr(token.size() - std::min<std::size_t>(token.size(), 20)), "\"", ""))));
        return "a value was expected here";
    }

    int line() {
        line_ += static_cast<int>(std::count(counted_, furthest_, '\n'));
        counted_ = furthest_;
        return line_;
    }

    bool put(Json value) {
        value.line = line();
        if (++values_ > limits::jsonValues)
            refuseLine(line_, format("the file holds more than {}, which is the limit",
                                     counted(limits::jsonValues, "value", "values")));
        if (open_.empty()) {
            root_ = std::move(value);
            return true;
        }
        Json& parent = *open_.back();
        if (parent.kind == Json::Kind::Object) value.key = std::move(key_);
        parent.children.push_back(std::move(value));
        if (const auto most = open_.size() == 2 ? mostElements_.find(parent.key) : mostElements_.end();
            most != mostElements_.end() && count(parent.children) > most->second)
            refuseLine(line_, format("there are more than {}, which is the limit",
                                     counted(most->second, parent.key, parent.key)));
        return true;
    }

    bool open(Json container) {
        put(std::move(container));
        open_.push_back(open_.empty() ? &root_ : &open_.back()->children.back());
        if (count(open_) > limits::nesting)
            refuseLine(line_,
                       format("brackets are nested more than {} deep, which is the nesting limit", limits::nesting));
        return true;
    }

    std::string_view text_;
    const std::map<std::string, int>& mostElements_;
    const char* furthest_;
    const char* counted_;
    int line_ = 1;
    int values_ = 0;
    std::string key_;
    Json root_;
    std::vector<Json*> open_;
};

} // namespace

Json::Json(double value) {
    if (std::isfinite(value)) *this = raw(shortest(value));
}

Json Json::raw(std::string text) {
    Json value(std::move(text));
    value.kind = Kind::Number;
    return value;
}

Json Json::array(std::vector<Json> elements) {
    Json value;
    value.kind = Kind::Array;
    value.children = std::move(elements);
    return value;
}

Json Json::object(std::initializer_list<std::pair<const char*, Json>> members) {
    Json value;
    value.kind = Kind::Object;
    for (const auto& [name, member] : members) value.add(name, member);
    return value;
}

Json& Json::add(std::string name, Json value) {
    value.key = std::move(name);
    children.push_back(std::move(value));
    return *this;
}

const Json* Json::find(std::string_view name) const {
    const auto found = std::ranges::find(children, name, &Json::key);
    return found == children.end() ? nullptr : &*found;
}

std::string Json::dump(int openLevels) const {
    std::string out;
    write(out, *this, openLevels, 0);
    return out;
}

Json parseJson(std::string_view text, const std::map<std::string, int>& mostElements) {
    if (trimmed(text).empty()) throw InputError("the file is empty");
    return TreeBuilder(text, mostElements).build();
}

} // namespace hm

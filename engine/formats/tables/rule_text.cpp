#include "engine/formats/tables/rule_text.h"

#include "engine/formats/parsing/sheet.h"

namespace hm::rules {

std::pair<std::size_t, std::size_t> findMark(std::string_view text, std::initializer_list<std::string_view> marks) {
    bool quoted = false;
    int depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '"' && (quoted || at == 0 || std::string_view(" \t+:>*|,\"\xA0").find(text[at - 1]) != nowhere))
            quoted = !quoted;
        if (quoted) continue;
        depth = std::max(0, depth + (text[at] == '(' ? 1 : 0) - (text[at] == ')' ? 1 : 0));
        for (const std::string_view mark : marks)
            if (depth == 0 && text.substr(at).starts_with(mark)) return {at, mark.size()};
    }
    return {nowhere, 0};
}

std::optional<std::string_view> cutAt(std::string_view& text, std::initializer_list<std::string_view> marks) {
    const auto [at, length] = findMark(text, marks);
    if (at == nowhere) return std::nullopt;
    const std::string_view rest = withoutAnySpace(text.substr(at + length));
    text = withoutAnySpace(text.substr(0, at));
    return rest;
}

std::optional<std::string_view> cutAtArrow(std::string_view& text) {
    return cutAt(text, {"-->", "->", "=>", "→", "⟶"});
}

std::string_view withoutComment(std::string_view line) {
    cutAt(line, {"#"});
    return withoutAnySpace(line);
}

std::string nameFrom(std::string_view text) {
    if (!text.starts_with('"')) return std::string(text);
    if (text.size() < 2 || !text.ends_with('"'))
        throw InputError("a quotation mark is never closed, or has text after it");
    return replaced(text.substr(1, text.size() - 2), "\"\"", "\"");
}

bool startsLikeNumber(std::string_view word) {
    return !word.empty() && (std::string_view("0123456789.(-").find(word[0]) != nowhere || word.starts_with("sqrt("));
}

std::optional<std::string_view> cutAtWord(std::string_view& text, std::string_view word,
                                          const std::function<bool(std::string_view)>& accepts) {
    for (std::size_t from = 0; from < text.size();) {
        const std::size_t found = findMark(text.substr(from), {word}).first;
        if (found == nowhere) break;
        const std::size_t at = from + found;
        from = at + word.size();
        const std::string_view before = withoutAnySpace(text.substr(0, at));
        const std::string_view rest = withoutAnySpace(text.substr(from));
        const bool apart = (at == 0 || before.size() < at || before.ends_with(',')) && from + rest.size() < text.size();
        if (!apart || !accepts(rest)) continue;
        text = before.ends_with(',') ? withoutAnySpace(before.substr(0, before.size() - 1)) : before;
        return rest;
    }
    return std::nullopt;
}

std::vector<std::string_view> piecesOf(std::string_view text, std::string_view mark) {
    std::vector<std::string_view> pieces;
    while (const auto rest = cutAt(text, {mark})) pieces.push_back(std::exchange(text, *rest));
    pieces.push_back(text);
    return pieces;
}

} // namespace hm::rules

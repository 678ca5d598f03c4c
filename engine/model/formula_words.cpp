#include "engine/model/formula_words.h"

#include <array>

namespace hm {
namespace {

using WordKind = FormulaWord::Kind;

bool isKeyword(std::string_view word) {
    return word == "and" || word == "or" || word == "not" || word == "pi";
}

bool isFunction(std::string_view word) {
    return word == "min" || word == "max" || word == "if" || word == "sqrt" || word == "coming" || word == "running" ||
           word == "clock";
}

FormulaWord bracketedWord(std::string_view rest) {
    std::string name;
    for (int k = 1; k < count(rest); ++k) {
        if (rest[k] == ']' && !rest.substr(k).starts_with("]]")) return {WordKind::Bracketed, name, 0, k + 1};
        name += rest[k];
        if (rest[k] == ']') ++k;
    }
    return {WordKind::Symbol, "[", 0, count(rest)};
}

FormulaWord firstWord(std::string_view rest) {
    if (rest.front() == '[') return bracketedWord(rest);
    if (const std::string word(rest.substr(0, tokenLength(rest))); !word.empty()) {
        const bool isCall = isFunction(word) && trimmed(rest.substr(word.size())).starts_with('(');
        if (isCall || isKeyword(word)) return {WordKind::Symbol, word, 0, count(word)};
        return {word[0] == '.' || (word[0] >= '0' && word[0] <= '9') ? WordKind::Number : WordKind::Name, word, 0,
                count(word)};
    }
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 9> spellings{{{"<=", "<="},
                                                                                             {">=", ">="},
                                                                                             {"!=", "!="},
                                                                                             {"==", "="},
                                                                                             {"≤", "<="},
                                                                                             {"≥", ">="},
                                                                                             {"≠", "!="},
                                                                                             {"−", "-"},
                                                                                             {"×", "*"}}};
    for (const auto& [typed, meant] : spellings)
        if (rest.starts_with(typed)) return {WordKind::Symbol, std::string(meant), 0, count(typed)};
    int length = 1;
    while (length < count(rest) && (rest[length] & 0xC0) == 0x80) ++length; // the rest of a UTF-8 character
    return {WordKind::Symbol, std::string(rest.substr(0, length)), 0, length};
}

} // namespace

FormulaWord wordFrom(std::string_view formula, int offset) {
    const std::size_t start = formula.find_first_not_of(" \t\r\n", offset);
    if (start == std::string_view::npos) return {WordKind::End, "", count(formula), 0};
    FormulaWord word = firstWord(formula.substr(start));
    word.offset = static_cast<int>(start);
    return word;
}

std::vector<FormulaWord> wordsOfFormula(std::string_view formula) {
    std::vector words{wordFrom(formula, 0)};
    while (words.back().kind != WordKind::End)
        words.push_back(wordFrom(formula, words.back().offset + words.back().length));
    return words;
}

std::string classInFormula(const std::string& name, const Strings& parameters) {
    const bool plain =
        isIdentifier(name) && !isKeyword(name) && !isFunction(name) && std::ranges::count(parameters, name) == 0;
    return plain ? name : "[" + replaced(name, "]", "]]") + "]";
}

std::string respelt(std::string_view formula, const Strings& parameters, const Respelling& respell) {
    std::string result;
    int copied = 0;
    const std::vector<FormulaWord> words = wordsOfFormula(formula);
    for (int k = 0; k < count(words); ++k) {
        const FormulaWord& word = words[k];
        if (word.kind != WordKind::Name && word.kind != WordKind::Bracketed) continue;
        const auto isInside = [&](std::string_view function) {
            return k >= 2 && words[k - 2].kind == WordKind::Symbol && words[k - 2].text == function &&
                   words[k + 1].text == ")";
        };
        const bool isClass =
            isInside("coming") || word.kind == WordKind::Bracketed || std::ranges::count(parameters, word.text) == 0;
        const auto replacement =
            respell(word.text, isInside("running") ? Named::Hyperedge : (isClass ? Named::Class : Named::Parameter));
        if (!replacement) continue;
        const bool wholeCall = replacement == "0" && (isInside("coming") || isInside("running"));
        const FormulaWord& last = words[wholeCall ? k + 1 : k];
        result.append(formula.substr(copied, words[wholeCall ? k - 2 : k].offset - copied)).append(*replacement);
        copied = last.offset + last.length;
    }
    return result.append(formula.substr(copied));
}

} // namespace hm

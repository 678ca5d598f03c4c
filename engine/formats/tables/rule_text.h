#pragma once

#include "engine/base/text.h"

#include <functional>
#include <optional>

// Taking a rule's line apart. Whatever is in quotes or brackets stays whole.
namespace hm::rules {

inline constexpr auto nowhere = std::string_view::npos;

/// The first of `marks`, as its place and length.
std::pair<std::size_t, std::size_t> findMark(std::string_view text, std::initializer_list<std::string_view> marks);

/// Cuts `text` at the first of the marks, and returns what followed it.
std::optional<std::string_view> cutAt(std::string_view& text, std::initializer_list<std::string_view> marks);
std::optional<std::string_view> cutAtArrow(std::string_view& text);
/// The same for a word that stands apart, perhaps after a comma, and that is followed by something acceptable.
std::optional<std::string_view> cutAtWord(
    std::string_view& text, std::string_view word,
    const std::function<bool(std::string_view)>& accepts = [](std::string_view) { return true; });

std::vector<std::string_view> piecesOf(std::string_view text, std::string_view mark);
std::string_view withoutComment(std::string_view line);
/// Without its quotes. Throws InputError if they are not closed.
std::string nameFrom(std::string_view text);
bool startsLikeNumber(std::string_view word);

} // namespace hm::rules

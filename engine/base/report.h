#pragma once

#include "engine/base/text.h"

#include <variant>

namespace hm {

/// The first row is the heading.
using Table = std::vector<Strings>;

/// Results as sentences and tables of plain text, which the command line, the window and the HTML report all show.
struct Section {
    std::string title;
    std::vector<std::variant<std::string, Table>> blocks;

    void say(std::string sentence) { blocks.emplace_back(std::move(sentence)); }
    void show(Table table) { blocks.emplace_back(std::move(table)); }
};

using Report = std::vector<Section>;

std::string toText(const Report& report);
/// A fragment of HTML, simple enough for Qt's rich text. Tables are cut short after `mostRows`.
std::string toHtml(const Report& report, int mostRows = 100000);
/// Safe as text or as an attribute, in HTML and XML.
std::string escapeMarkup(std::string_view text);

} // namespace hm

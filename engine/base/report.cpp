#include "engine/base/report.h"

#include <algorithm>

namespace hm {
namespace {

int characters(const std::string& text) {
    return static_cast<int>(std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

std::string tableText(const Table& table) {
    std::vector<int> widths(table.front().size());
    for (const Strings& row : table)
        for (int k = 0; k < count(row); ++k) widths[k] = std::max(widths[k], characters(row[k]));
    std::string text;
    for (const Strings& row : table) {
        for (int k = 0; k < count(row); ++k)
            text += "  " + row[k] + std::string(k + 1 < count(row) ? widths[k] - characters(row[k]) : 0, ' ');
        text += '\n';
    }
    return text;
}

std::string tableHtml(const Table& table, int mostRows) {
    std::string html = "<table cellspacing=\"0\" cellpadding=\"3\">\n";
    const bool wide = table.front().size() > 6; // it had better scroll than break its numbers
    for (int r = 0; r < std::min(count(table), mostRows + 1); ++r) {
        html += "<tr>";
        for (const std::string& cell : table[r])
            html += format("<{0} align=\"left\"{2}>{1}&#160;&#160;</{0}>", r == 0 ? "th" : "td", escapeMarkup(cell),
                           wide && r > 0 ? " style=\"white-space: nowrap\"" : "");
        html += "</tr>\n";
    }
    html += "</table>\n";
    const int hidden = count(table) - 1 - mostRows;
    return hidden > 0 ? html + format("<p>… and {}.</p>\n", counted(hidden, "more row", "more rows")) : html;
}

} // namespace

std::string toText(const Report& report) {
    Strings sections;
    for (const auto& [title, blocks] : report) {
        std::string text = title.empty() ? "" : title + "\n";
        for (const auto& block : blocks) {
            if (const auto* sentence = std::get_if<std::string>(&block))
                text += "  " + *sentence + "\n";
            else
                text += tableText(std::get<Table>(block));
        }
        sections.push_back(std::move(text));
    }
    return join(sections, "\n");
}

std::string toHtml(const Report& report, int mostRows) {
    std::string html;
    for (const auto& [title, blocks] : report) {
        if (!title.empty()) html += format("<h3>{}</h3>\n", escapeMarkup(title));
        for (const auto& block : blocks) {
            if (const auto* sentence = std::get_if<std::string>(&block))
                html += format("<p>{}</p>\n", escapeMarkup(*sentence));
            else
                html += tableHtml(std::get<Table>(block), mostRows);
        }
    }
    return html;
}

std::string escapeMarkup(std::string_view text) {
    std::string safe;
    for (const char c : text) {
        if (c == '&')
            safe += "&amp;";
        else if (c == '<')
            safe += "&lt;";
        else if (c == '>')
            safe += "&gt;";
        else if (c == '"')
            safe += "&quot;";
        else if (c == '\n' || c == '\r' || c == '\t')
            safe += format("&#{};", static_cast<int>(c));
        else if (c >= 0 && c < ' ')
            safe += "\uFFFD"; // XML cannot hold other control characters at all
        else
            safe += c;
    }
    return safe;
}

} // namespace hm

#include "widgets/analysis/bar_rows.h"

#include "engine/base/report.h"

namespace hm {

std::string barRowsHtml(const std::vector<BarRow>& rows, const Theme& theme) {
    if (rows.empty()) return {};
    const double longest = std::ranges::max(rows, {}, &BarRow::length).length;
    std::string html = R"(<table width="100%" cellspacing="2" cellpadding="0">)";
    for (const auto& [name, length, value, link] : rows) {
        const int filled = length > 0 ? std::clamp(static_cast<int>(100 * length / longest), 2, 99) : 0;
        const std::string bar =
            filled == 0 ? ""
                        : format(R"(<table width="100%" cellspacing="0" cellpadding="0" style="font-size: 8px"><tr>)"
                                 R"(<td width="{}%" bgcolor="{}"></td><td></td></tr></table>)",
                                 filled, theme.accent.name().toStdString());
        html += format(
            R"(<tr><td width="52%">{}</td><td width="18%" valign="middle">{}</td><td align="right" style="color: {}; white-space: nowrap">{}</td></tr>)",
            link.empty() ? escapeMarkup(name)
                         : format(R"(<a href="{}" style="text-decoration: none">{}</a>)", link, escapeMarkup(name)),
            bar, (filled == 0 ? theme.bad : theme.ink).name().toStdString(), escapeMarkup(value));
    }
    return html + "</table>";
}

} // namespace hm

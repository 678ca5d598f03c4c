#include "widgets/analysis/conditions_page.h"

#include "engine/analysis/analysis_report.h"
#include "widgets/analysis/bar_rows.h"

#include <QEvent>

namespace hm {
namespace {

constexpr int supportsOnACard = 4;
constexpr int ratesOnACard = 8;

/// Letters between $ signs are variables; "_ve" is a subscript.
std::string typeset(std::string_view formula) {
    std::string html;
    const Strings parts = split(formula, '$');
    for (int k = 0; k < count(parts); ++k) {
        const Strings symbol = split(parts[k], '_');
        html += k % 2 == 0
                    ? parts[k]
                    : format("<i>{}</i>{}", symbol[0], symbol.size() > 1 ? "<sub><i>" + symbol[1] + "</i></sub>" : "");
    }
    return format(R"(<span style="font-family: serif">{}</span>)", html);
}

std::string driftFormula(const Theme& theme) {
    const auto middle = [](std::string_view text) {
        return format(R"(<td rowspan="2" valign="middle">{}</td>)", typeset(text));
    };
    const auto above = [&](std::string_view text) {
        return format(R"(<td align="center" style="border-bottom: 1px solid {}">{}</td>)",
                      theme.ink.name().toStdString(), typeset(text));
    };
    const auto below = [](std::string_view text) { return format(R"(<td align="center">{}</td>)", typeset(text)); };
    return R"(<table cellspacing="0" cellpadding="2" style="border-collapse: collapse"><tr>)" + middle("$d_v,e$ =") +
           above("$ρ_v,e$") + middle("−") + above("$Σ_u$ $ρ_u,e$") + "</tr><tr>" + below("$G_v,e$") +
           below("$Σ_u$ $G_u,e$") + "</tr></table>";
}

constexpr std::array formulas{"∀$U$ ∃$ρ$ ≥ 0:<br>$Σ_e$ $ρ_v,e$ = $μ_v$, and $d$ &lt; 0 on $U$",
                              "∀$U$ ∃$ρ$ with $ρ$ ≥ 0 outside $U$:<br>$Σ_e$ $ρ_v,e$ = $μ_v$, and $d$ &lt; 0 on $U$",
                              "rank $G$ = |$V$|, and<br>∃$λ$ &gt; 0: $Gλ$ = $μ$"};

constexpr std::array implications{
    "<b>1 gives 2.</b> Being allowed to move items only adds choices: the same rates still do.",
    "<b>2 gives 3.</b> If 3 fails, some weighted sum of queues is lowered by no matching, nor by the arrivals: "
    "<i>Why?</i> "
    "then shows it. Moving items leaves that sum alone, so the piles that it counts cannot all drain.",
    "<b>3 gives 1.</b> Assign at the rates λ, and every pile stays level. Now send a little less to each pile. Full "
    "rank "
    "means that a small change of λ can use up what is left over, and every λ is positive, so there is room for it."};

} // namespace

ConditionsPage::ConditionsPage(Workspace& workspace, SupportRanker& ranker, std::function<void()> explore)
    : workspace_(workspace), ranker_(ranker) {
    fillWith(this, view_);
    connect(view_, &QTextBrowser::anchorClicked, this, [this, explore = std::move(explore)](const QUrl& link) {
        const auto& supports = ranker_.ranking().supports;
        if (const int k = link.path().toInt(); k < count(supports))
            workspace_.spotlight.setSupport(supports[k].support);
        explore();
    });
    connect(&ranker, &SupportRanker::changed, this, &LazyPage::refreshIfShown);
    workspace.changes().watch(Change::Analysis, this, &LazyPage::refreshIfShown);
}

void ConditionsPage::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) refreshIfShown();
}

std::string ConditionsPage::supportBars(Condition condition) {
    const SupportRanking& ranking = ranker_.ranking();
    if (ranking.supports.empty()) return ranker_.working() ? "<p>Ranking the supports…</p>" : "";
    std::vector<BarRow> rows;
    for (const auto& [support, margins] :
         std::span(ranking.supports).first(std::min(count(ranking.supports), supportsOnACard))) {
        const auto& margin = margins[static_cast<int>(condition)];
        rows.push_back(
            {supportName(workspace_.analyser.current()->reduction.reduced, support, 30), toDouble(margin.value_or(0)),
             margin ? format("{}{:.2g}", condition == Condition::General ? "≥\u00a0" : "", toDouble(*margin)) : "never",
             format("support:{}", rows.size())});
    }
    return format("<p><i>How fast the narrowest supports{} drain</i></p>", ranking.complete ? "" : " found") +
           barRowsHtml(rows, Theme::of(palette()));
}

std::string ConditionsPage::rateBars(const Analysis& analysis) const {
    const Vector rates =
        analysis.conditions.incidence.positiveSolution.value_or(analysis.reduction.verdict.matchingRates);
    std::vector<BarRow> rows;
    for (const Rational& rate : rates)
        rows.push_back({analysis.reduction.reduced.edgeNames[rows.size()], toDouble(rate), rounded(toDouble(rate))});
    if (rows.empty()) return {};
    std::string note = analysis.reduction.verdict.solvable() ? "A solution λ" : "No λ solves it. The nearest";
    if (count(rows) > ratesOnACard) {
        note += format(", at the {} slowest of {} hyperedges", ratesOnACard, rows.size());
        std::ranges::stable_sort(rows, {}, &BarRow::length);
        rows.resize(ratesOnACard);
    }
    return format("<p><i>{}</i></p>", note) + barRowsHtml(rows, Theme::of(palette()));
}

void ConditionsPage::refresh() {
    const Analysis* analysis = workspace_.analyser.current();
    const auto summaries = summariseConditions(analysis ? *analysis : Analysis());
    const Theme theme = Theme::of(palette());
    std::array<std::string, 5> rows;
    for (int k = 0; k < 3; ++k) {
        const auto& [title, statement, holds, evidence] = summaries[k];
        const std::string result =
            holds ? format(R"(<b style="color: {}">{}</b>)", (*holds ? theme.good : theme.bad).name().toStdString(),
                           *holds ? "✔&nbsp;Holds" : "✘&nbsp;Fails")
                  : "";
        std::string picture;
        if (holds && analysis) picture = k == 2 ? rateBars(*analysis) : supportBars(static_cast<Condition>(k));
        const std::array<std::string, 5> cells{format("<b>{}</b> &nbsp;{}<br>{}", title, result, typeset(formulas[k])),
                                               escapeMarkup(statement), picture, escapeMarkup(evidence),
                                               implications[k]};
        for (int r = 0; r < count(rows); ++r)
            rows[r] += format(R"(<td width="33%"{}>{}</td>)",
                              r == 0 || r == 4 ? format(R"( bgcolor="{}")",
                                                        blend(theme.paper, theme.accent, 0.08).name().toStdString())
                                               : "",
                              cells[r]);
    }
    std::string html = "A <i>pile</i> is a class v waiting in a hyperedge e that lacks some other class. A "
                       "<i>support</i> U is a set of piles."
                       R"(<table width="100%" cellspacing="3" cellpadding="3">)";
    for (const std::string& cells : rows) html += format("<tr>{}</tr>", cells);
    html += format(
        R"(<tr><td>{}</td><td colspan="2">{}{}</td></tr></table>)", driftFormula(theme),
        "G holds the weights, V is the classes, μ their arrival rates and λ the matching rates. If arrivals are "
        "assigned at the rates ρ, a pile has the drift d. A support is narrow if its slowest pile drains slowly; "
        "click one to see it on the drawing.",
        workspace_.document.problem().produces() ? " With products, G·N takes the place of G." : "");
    showHtml(view_, html);
}

} // namespace hm

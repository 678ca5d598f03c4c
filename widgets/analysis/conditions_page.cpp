#include "widgets/analysis/conditions_page.h"

#include "engine/analysis/analysis_report.h"
#include "widgets/common/theme.h"

namespace hm {

ConditionsPage::ConditionsPage(Workspace& workspace, std::function<void()> explore)
    : workspace_(workspace), explore_(std::move(explore)) {
    for (int k = 0; k < 3; ++k) cards_[k] = resultView(tr("Condition %1").arg(k + 1));
    for (int k = 0; k < 2; ++k) buttons_[k] = button(tr("Explore this support"), [this, k] { exploreViolation(k); });
    fillWith(this, column({{row({{column({{cards_[0], 1}, buttons_[0]}), 1},
                                 {column({{cards_[1], 1}, buttons_[1]}), 1},
                                 {cards_[2], 1}}),
                            1},
                           footnote_},
                          4));
    workspace.changes().watch(Change::Analysis, this, &LazyPage::refreshIfShown);
}

void ConditionsPage::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) refreshIfShown();
}

std::optional<Support> ConditionsPage::violation(int k) const {
    const Analysis* analysis = workspace_.analyser.current(Analysis::Stage::Conditions);
    if (!analysis || !analysis->reduction.complete()) return std::nullopt;
    return (k == 0 ? analysis->conditions.online : analysis->conditions.general).violation;
}

void ConditionsPage::exploreViolation(int k) {
    if (const auto support = violation(k)) workspace_.spotlight.setSupport(*support);
    explore_();
}

void ConditionsPage::refresh() {
    const Analysis* analysis = workspace_.analyser.current();
    const auto summaries = summariseConditions(analysis ? *analysis : Analysis());
    const Theme theme = Theme::of(palette());
    for (int k = 0; k < 3; ++k) {
        const auto& [title, statement, holds, evidence] = summaries[k];
        const QColor colour = holds == true ? theme.good : theme.bad;
        const std::string result = holds ? format("<b style=\"color: {}\">{}</b> ", colour.name().toStdString(),
                                                  *holds ? "✔ Holds." : "✘ Fails.")
                                         : "";
        showHtml(cards_[k], format("<p><b>{}</b></p><p><i>{}</i></p><p>{}{}</p>", title, escapeMarkup(statement),
                                   result, escapeMarkup(evidence)));
    }
    for (int k = 0; k < 2; ++k) buttons_[k]->setVisible(violation(k).has_value());
    const bool reduced = workspace_.document.problem().produces();
    footnote_->setText(tr("The theorem: the three are equivalent, and hold exactly when the model is stabilisable.") +
                       (reduced ? tr(" With negative weights they apply to the reduced hypergraph.") : ""));
}

} // namespace hm

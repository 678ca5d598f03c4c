#include "widgets/analysis/repairs_page.h"
#include "widgets/window/menus.h"

namespace hm {

void Menus::buildAnalysis() {
    Spotlight& spotlight = workspace_.spotlight;
    Analyser& analyser = workspace_.analyser;
    startMenu(tr("&Analysis"));
    addSwitch(
        tr("&Why?"), Qt::Key_W, [&spotlight](bool on) { spotlight.setShowingWhy(on); },
        [&spotlight] { return spotlight.showingWhy(); }, tr("Shows the proof of the verdict on the drawing."));
    addSwitch(
        tr("&Matching rates on the drawing"), Qt::Key_M, [&spotlight](bool on) { spotlight.setShowingRates(on); },
        [&spotlight] { return spotlight.showingRates(); });
    addSwitch(
        tr("&Reduced hypergraph"), Qt::Key_G, [&spotlight](bool on) { spotlight.setShowingReduced(on); },
        [&spotlight] { return spotlight.showingReduced(); });
    menu_->addSeparator();
    const auto repair = [&analyser](bool outlets) -> const Repair* {
        const Analysis* analysis = analyser.current();
        const Repair* found = analysis && !analysis->repairs.empty()
                                  ? &(outlets ? analysis->repairs.back() : analysis->repairs.front())
                                  : nullptr;
        return found && found->outlets.empty() != outlets ? found : nullptr;
    };
    for (const bool outlets : {false, true})
        add(
            outlets ? tr("Repair with &outlets") : tr("Repair by changing r&ates"), {},
            [=, this] { applyRepair(document_, Repair(*repair(outlets))); }, [=] { return repair(outlets); });
    add(tr("&Cancel the analysis"), {}, [&analyser] { analyser.cancel(); }, [&analyser] { return analyser.working(); });
}

} // namespace hm

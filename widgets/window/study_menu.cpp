#include "widgets/studies/scenario_bar.h"
#include "widgets/studies/study_page.h"
#include "widgets/window/menus.h"

namespace hm {

void Menus::buildStudy() {
    startMenu(tr("&Study"));
    add(
        tr("&Compare the policies"), {}, [this] { window_.pages().showStudies().comparePolicies(); }, {},
        tr("Ranks the usual policies on the same arrivals."));
    add(
        tr("&What if…"), {}, [this] { window_.pages().showStudies(); }, {},
        tr("Vary a rate, a parameter or an option."));
    menu_->addSeparator();
    add(
        tr("&Pin as the baseline"), tr("Ctrl+Shift+B"), [this] { pinScenarioIn(document_); },
        [this] { return document_.model().scenarios.empty(); },
        tr("Keeps the model as it is now, to compare with your edits."));
    add(
        tr("&See what changed"), tr("Ctrl+Shift+D"), [this] { window_.pages().showStudies().compareScenarios(); },
        [this] { return !document_.model().scenarios.empty(); },
        tr("Runs each scenario, and compares it with the baseline."));
}

} // namespace hm

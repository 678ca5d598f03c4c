#include "widgets/studies/scenario_bar.h"

#include "engine/formats/scenarios.h"
#include "engine/model/differences.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"

#include <QInputDialog>
#include <QLabel>
#include <QMenu>
#include <QPushButton>

namespace hm {

void pinScenarioIn(Document& document) {
    document.apply(QObject::tr("Pin a scenario"), pinScenario);
}

ScenarioBar::ScenarioBar(Document& document, const std::function<void()>& compare)
    : document_(document), edits_(plainLabel()) {
    tabs_->setAccessibleName(tr("Scenarios"));
    edits_->setAccessibleName(tr("Edits"));
    edits_->setWordWrap(false);
    edits_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QPushButton* more = button(tr("Scenario"), {});
    more->setMenu(new QMenu(more));
    more->menu()->addAction(tr("Keep this one, and start another"), this, [this] { pinScenarioIn(document_); });
    more->menu()->addAction(tr("Rename…"), this, [this] { askToRename(); });
    more->menu()->addAction(tr("Make it the baseline"), this, [this] {
        document_.apply(tr("Change the baseline"), [](Model& model) { makeBaseline(model, drawnScenario(model)); });
    });
    more->menu()->addAction(tr("Delete"), this, [this] {
        document_.apply(tr("Delete a scenario"), [](Model& model) { removeScenario(model, drawnScenario(model)); });
    });
    fillWith(this, row({more, tabs_, {edits_, 1}, button(tr("See what changed"), compare)}, 3));
    connect(tabs_, &QTabBar::currentChanged, this, [this](int index) {
        document_.apply(tr("Switch scenario"),
                        [&](Model& model) { drawScenario(model, std::string(model.scenarios[index].name)); });
    });
    connect(tabs_, &QTabBar::tabBarDoubleClicked, this, [this] { askToRename(); });
    document.changes().watch(Change::Model, this, &ScenarioBar::refresh);
    hide();
}

void ScenarioBar::refresh() {
    const Model& model = document_.model();
    setVisible(!model.scenarios.empty());
    if (model.scenarios.empty()) return;
    const QSignalBlocker quiet(tabs_);
    while (tabs_->count() > count(model.scenarios)) tabs_->removeTab(0);
    while (tabs_->count() < count(model.scenarios)) tabs_->addTab({});
    for (int k = 0; k < tabs_->count(); ++k) {
        const QString name = fontMetrics().elidedText(qs(model.scenarios[k].name).simplified(), Qt::ElideRight,
                                                      10 * fontMetrics().height());
        tabs_->setTabText(k, menuText(name));
        if (model.scenarios[k].text.empty()) tabs_->setCurrentIndex(k);
    }
    const Scenario& first = model.scenarios[0];
    if (std::exchange(baselineText_, first.text) != first.text) baseline_ = scenarioModel(model, first.name);
    const Strings edits = first.text.empty() ? Strings() : editsBetween(baseline_, model);
    edits_->setText(first.text.empty()  ? tr("This is the baseline.")
                    : edits.empty()     ? tr("The baseline is pinned. Now edit anything.")
                    : edits.size() == 1 ? qs(edits[0]).simplified()
                                        : tr("%1 edits from the baseline.").arg(edits.size()));
    edits_->setToolTip(
        plainToolTip(qs(join(Strings(edits.begin(), edits.begin() + std::min(count(edits), 20)), "\n"))));
}

void ScenarioBar::askToRename() {
    const std::string old = drawnScenario(document_.model());
    bool accepted = false;
    const QString name =
        QInputDialog::getText(this, tr("Rename the scenario"), tr("Name:"), QLineEdit::Normal, qs(old), &accepted);
    if (accepted)
        document_.apply(tr("Rename a scenario"), [&](Model& model) { renameScenario(model, old, name.toStdString()); });
}

} // namespace hm

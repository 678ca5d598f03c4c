#include "engine/requests/editable_rules.h"
#include "engine/requests/policies.h"
#include "widgets/arrivals/log_dialog.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"
#include "widgets/document/job.h"
#include "widgets/inspector/inspector.h"
#include "widgets/runs/policy_picker.h"
#include "widgets/window/animation_dialog.h"
#include "widgets/window/best_policy_dialog.h"
#include "widgets/window/dialogs.h"
#include "widgets/window/menus.h"
#include "widgets/window/run_controls.h"

#include <QApplication>
#include <QToolBar>
#include <QToolButton>

namespace hm {
namespace {

/// Returns what to tell the user; nothing if no change was made.
QString turnIntoRules(QWidget* parent, Document& document) {
    const QString title = QObject::tr("Turn into editable rules");
    const QString policy = qs(document.policy());
    if (!document.problem().formulas.empty() &&
        ask(parent, title,
            QObject::tr("The rules of %1 will take the place of the formulas that the model has.").arg(policy),
            {QObject::tr("&Replace"), QObject::tr("Cancel")}) != 0)
        return {};
    EditableRules rules;
    const auto write = [&rules, facts = document.snapshot().facts, choice = document.runChoice()](const Stop& stop) {
        return [&rules, found = editableRules(facts, settingsOf(choice, facts.problem()), stop)] { rules = found; };
    };
    try {
        if (!runWithProgress(parent, QObject::tr("Writing out %1…").arg(policy), write)) return {};
    } catch (const InputError& error) {
        showWarning(parent, title, sentence(error.what()));
        return {};
    }
    const auto useRules = [&](Model& model) {
        rules.writeInto(model);
        model.run.options = optionsFor("custom", model.run);
        model.run.policy = "custom";
    };
    if (!document.applyToAll(title, useRules)) return {};
    if (!document.model().hyperedges.empty()) document.select({{document.model().hyperedges[0].id}});
    return QObject::tr("The policy is now custom. Select a hyperedge to edit its formulas. ") +
           qs(join(rules.differences, " "));
}

} // namespace

void Menus::buildRun() {
    LiveRun& liveRun = workspace_.liveRun;
    startMenu(tr("&Run"));
    onToolBar(add(tr("&Reset"), tr("Ctrl+R"), [&liveRun] { liveRun.reset(); }), "reset");
    onToolBar(add(tr("Step &back"), Qt::Key_Comma, [&liveRun] { liveRun.stepBack(); }), "back");
    onToolBar(add(tr("&Step"), Qt::Key_Period, [&liveRun] { liveRun.step(); }), "step");
    QAction* play =
        onToolBar(add(tr("&Play"), Qt::Key_Space, [&liveRun] { liveRun.setPlaying(!liveRun.playing()); }), "play");
    auto* playButton = qobject_cast<QToolButton*>(toolBar_->widgetForAction(play));
    playButton->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    const auto fitPause = [=] {
        playButton->setMinimumWidth(QFontMetrics(QApplication::font()).horizontalAdvance(tr("Pause")) + 40);
    };
    fitPause();
    connect(&window_, &MainWindow::presentingChanged, playButton, fitPause);
    workspace_.changes().watch(Change::RunState, this, [=, &liveRun] {
        play->setText(liveRun.playing() ? tr("&Pause") : tr("&Play"));
        play->setIcon(icon(liveRun.playing() ? "pause" : "play"));
    });
    add(tr("&Faster"), Qt::Key_Plus, [&liveRun] { changeSpeed(liveRun, 1); });
    add(tr("S&lower"), Qt::Key_Minus, [&liveRun] { changeSpeed(liveRun, -1); });
    inContext(add(
        tr("&Inject a batch…"), Qt::Key_I, [this] { askToInject(workspace_, &window_); },
        [this] { return hasOneClass(); }, tr("Of the selected class, now.")));
    menu_->addSeparator();
    addSubmenu(tr("P&olicy"), [this] {
        forEachPolicy([this](const QString& title) { addHeading(*menu_, title); },
                      [&](const PolicyInfo& info) {
                          addSwitch(
                              qs(labelOf(info)), {}, [this, &info](bool) { choosePolicy(document_, info.name); },
                              [this, &info] { return document_.policy() == info.name; }, qs(summaryOf(info)));
                      });
    });
    for (const auto& [text, keys, step] :
         {std::tuple{tr("&Next policy"), "P", 1}, {tr("Policy b&efore"), "Shift+P", -1}})
        add(text, QKeySequence(keys),
            [this, by = step] { choosePolicy(document_, neighbour(policies(), document_.policy(), by)); });
    addSubmenu(tr("Race &against"), [this, &liveRun] {
        forEachPolicy([this](const QString& title) { addHeading(*menu_, title); },
                      [&](const PolicyInfo& info) {
                          addSwitch(
                              qs(labelOf(info)), info.name == "longest" ? Qt::Key_L : QKeySequence(),
                              [this, &liveRun, &info](bool on) {
                                  Strings rivals = liveRun.rivals();
                                  if (on)
                                      rivals.push_back(info.name);
                                  else
                                      std::erase(rivals, info.name);
                                  liveRun.setRivals(rivals);
                                  if (on) window_.pages().show(Page::Race);
                              },
                              [&liveRun, &info] { return std::ranges::count(liveRun.rivals(), info.name) > 0; },
                              tr("The Race page shows them on the same arrivals."));
                      });
    });
    toolBar_->addWidget(makeSpeedControl(workspace_));
    toolBar_->addSeparator();
    toolBar_->addWidget(makePolicyChoice(document_));
    onToolBar(add(tr("Options, seed and re&view…"), tr("Ctrl+K"), [this] { askForRunSettings(&window_, document_); }),
              "options");
    toolBar_->addWidget(makeObjectiveChoice(document_));
    QAction* find = add(
        tr("Fin&d the best policy"), tr("Ctrl+B"),
        [this] {
            if (findBestPolicy(&window_, document_))
                window_.say(tr("The policy is now %1. It is saved with the model.").arg(qs(document_.recommended())));
        },
        {}, tr("Races the policies that suit this model, and says which to use."));
    toolBar_->addAction(find);
    auto* findButton = qobject_cast<QToolButton*>(toolBar_->widgetForAction(find));
    findButton->setAutoRaise(false);
    findButton->setAccessibleName(find->iconText());
    add(
        tr("T&urn into editable rules"), {},
        [this] {
            if (const QString done = turnIntoRules(&window_, document_); !done.isEmpty()) window_.say(done);
        },
        [this] { return mayBecomeRules(document_.policy()); },
        tr("Writes longest, priority or prices as formulas on the hyperedges, for the policy custom."));
    add(
        tr("Stop replayin&g the log"), {}, [this] { setReplay(document_, nullptr); },
        [this] { return document_.runChoice().replay != nullptr; }, tr("File ▸ Arrivals from a log starts a replay."));
    add(
        tr("Save a &trace…"), {}, [this] { askToSaveTrace(document_, &window_); }, {},
        tr("The queues after every step, as CSV."));
    add(
        tr("Export an ani&mation…"), {}, [this] { askToSaveAnimation(document_, &window_); }, {},
        tr("The drawing and its queues as a GIF, for slides."));
}

} // namespace hm

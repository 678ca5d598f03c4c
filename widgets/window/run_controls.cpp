#include "widgets/window/run_controls.h"

#include "engine/formats/trace.h"
#include "engine/policies/registry.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/runs/policy_picker.h"

#include <QComboBox>
#include <QInputDialog>
#include <QLabel>
#include <QSlider>
#include <QStandardItemModel>

namespace hm {
namespace {

constexpr std::array speeds{1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 200.0, 1e3, 1e4, 1e5, 1e6, LiveRun::flatOut};

int notchOf(double speed) {
    return static_cast<int>(std::ranges::lower_bound(speeds, speed) - speeds.begin());
}

} // namespace

void changeSpeed(LiveRun& liveRun, int notches) {
    liveRun.setSpeed(speeds[std::clamp(notchOf(liveRun.speed()) + notches, 0, count(speeds) - 1)]);
}

QWidget* makeSpeedControl(Workspace& workspace) {
    LiveRun& liveRun = workspace.liveRun;
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setAccessibleName(QObject::tr("Speed"));
    slider->setStatusTip(QObject::tr("Up to 20 steps a second, items are seen to travel."));
    slider->setRange(0, count(speeds) - 1);
    slider->setPageStep(1);
    slider->setFocusPolicy(Qt::TabFocus);
    slider->setFixedWidth(130);
    auto* label = new QLabel;
    const auto refresh = [=, &liveRun] {
        const QSignalBlocker quiet(slider);
        slider->setValue(notchOf(liveRun.speed()));
        label->setMinimumWidth(label->fontMetrics().horizontalAdvance("1,000,000 steps/s"));
        label->setText(liveRun.speed() == LiveRun::flatOut
                           ? QObject::tr("flat out")
                           : qs(counted(std::llround(liveRun.speed()), "step/s", "steps/s")));
    };
    refresh();
    workspace.changes().watch(Change::RunState, slider, refresh);
    QObject::connect(slider, &QSlider::valueChanged, &liveRun,
                     [&liveRun](int notch) { liveRun.setSpeed(speeds[notch]); });
    return row({slider, label}, 2);
}

void choosePolicy(Document& document, const std::string& policy) {
    RunChoice choice = document.runChoice();
    if (std::exchange(choice.policy, policy) == policy) return;
    const PolicyInfo* before = findByName(policies(), document.runChoice().policy);
    std::erase_if(choice.options, [&](const auto& option) {
        return !before || !meanTheSame(before->options, policyNamed(policy).options, option.first);
    });
    document.setRunChoice(std::move(choice));
}

QWidget* makePolicyChoice(Document& document) {
    QComboBox* box = comboBox(QObject::tr("Policy"));
    forEachPolicy(
        [box](const QString& title) {
            box->addItem(title);
            qobject_cast<QStandardItemModel*>(box->model())->item(box->count() - 1)->setEnabled(false);
        },
        [box](const PolicyInfo& info) {
            box->addItem("  " + qs(labelOf(info)), qs(info.name));
            box->setItemData(box->count() - 1, plainToolTip(qs(summaryOf(info))), Qt::ToolTipRole);
        });
    box->setFocusPolicy(Qt::TabFocus);
    box->setMaxVisibleItems(box->count());
    box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QLabel* options = plainLabel();
    options->setWordWrap(false);
    options->setMinimumWidth(0);
    const auto refresh = [=, &document] {
        box->setCurrentIndex(box->findData(qs(document.runChoice().policy)));
        box->setToolTip(box->currentData(Qt::ToolTipRole).toString());
        Strings set;
        for (const auto& [name, value] : document.runChoice().options) set.push_back(format("{}={}", name, value));
        options->setText(options->fontMetrics().elidedText(qs(join(set, ", ")), Qt::ElideRight,
                                                           9 * options->fontMetrics().height()));
    };
    refresh();
    document.changes().watch(Change::RunChoice, box, refresh);
    QObject::connect(box, &QComboBox::activated, &document,
                     [box, &document] { choosePolicy(document, box->currentData().toString().toStdString()); });
    return row({new QLabel(QObject::tr("Policy")), box, options}, 2);
}

void askToSaveTrace(const Document& document, QWidget* parent) {
    bool given = false;
    const int steps =
        QInputDialog::getInt(parent, QObject::tr("Save a trace"), QObject::tr("Steps to run, with a row for each:"),
                             10000, 1, 1000000000, 1000, &given);
    const QString path =
        given ? askSavePath(parent, QObject::tr("Save a trace"), "trace", {{QObject::tr("CSV"), {"csv"}}}) : QString();
    if (path.isEmpty()) return;
    try {
        runWithProgress(parent, QObject::tr("Writing the trace…"),
                        [=, problem = document.snapshot().problem,
                         choice = document.runChoice()](const Stop& stop) -> std::function<void()> {
                            RunSettings settings = settingsOf(choice, *problem);
                            settings.steps = steps;
                            settings.warmUp = 0;
                            Simulation simulation(*problem, settings, stop);
                            Trace trace(path.toStdString(), *problem, 1);
                            trace.follow(simulation, stop);
                            trace.commit();
                            return [] {};
                        });
    } catch (const std::exception& error) {
        showWarning(parent, QObject::tr("The trace was not saved"), qs(error.what()));
    }
}

} // namespace hm

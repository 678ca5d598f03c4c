#include "widgets/window/run_controls.h"

#include "engine/requests/policies.h"
#include "engine/requests/study.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/runs/policy_picker.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QInputDialog>
#include <QLabel>
#include <QSlider>
#include <QStandardItemModel>
#include <QStyledItemDelegate>

namespace hm {
namespace {

constexpr std::array speeds{1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 200.0, 1e3, 1e4, 1e5, 1e6, LiveRun::flatOut};

int notchOf(double speed) {
    return static_cast<int>(std::ranges::lower_bound(speeds, speed) - speeds.begin());
}

/// The closed box has room only for a policy's name, but its list gives the title too.
class TitledPolicies final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    [[nodiscard]] QString displayText(const QVariant& value, const QLocale&) const override {
        const PolicyInfo* info = findByName(policies(), value.toString().toStdString());
        return info ? "  " + qs(labelOf(*info)) : value.toString();
    }
};

void listPolicies(QComboBox* box, const std::string& recommended) {
    box->clear();
    forEachPolicy(
        [box](const QString& title) {
            box->addItem(title);
            qobject_cast<QStandardItemModel*>(box->model())->item(box->count() - 1)->setEnabled(false);
        },
        [box](const PolicyInfo& info) {
            box->addItem(qs(info.name), qs(info.name));
            box->setItemData(box->count() - 1, plainToolTip(qs(summaryOf(info))), Qt::ToolTipRole);
        },
        recommended);
    box->setMaxVisibleItems(box->count());
    box->view()->setMinimumWidth(box->view()->sizeHintForColumn(0) + 20);
}

} // namespace

void changeSpeed(LiveRun& liveRun, int notches) {
    liveRun.setSpeed(speeds[std::clamp(notchOf(liveRun.speed()) + notches, 0, count(speeds) - 1)]);
}

/// As wide as its longest text, so that the toolbar keeps still.
class SpeedLabel final : public QLabel {
public:
    [[nodiscard]] QSize sizeHint() const override {
        return {fontMetrics().horizontalAdvance("1,000,000 steps/s"), QLabel::sizeHint().height()};
    }
};

QWidget* makeSpeedControl(Workspace& workspace) {
    LiveRun& liveRun = workspace.liveRun;
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setAccessibleName(QObject::tr("Speed"));
    slider->setStatusTip(QObject::tr("Up to 20 steps a second, items are seen to travel."));
    slider->setRange(0, count(speeds) - 1);
    slider->setPageStep(1);
    slider->setFocusPolicy(Qt::TabFocus);
    slider->setFixedWidth(100);
    auto* label = new SpeedLabel;
    const auto refresh = [=, &liveRun] {
        const QSignalBlocker quiet(slider);
        slider->setValue(notchOf(liveRun.speed()));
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
    choice.options = optionsFor(policy, choice);
    choice.policy = policy;
    document.setRunChoice(std::move(choice));
}

QWidget* makePolicyChoice(Document& document) {
    QComboBox* box = comboBox(QObject::tr("Policy"));
    box->setFocusPolicy(Qt::TabFocus);
    box->setMinimumContentsLength(12);
    box->setItemDelegate(new TitledPolicies(box));
    QLabel* options = plainLabel();
    options->setWordWrap(false);
    options->setMinimumWidth(0);
    const auto refresh = [=, &document] {
        listPolicies(box, document.recommended());
        box->setCurrentIndex(box->findData(qs(document.policy())));
        box->setToolTip(box->currentData(Qt::ToolTipRole).toString());
        Strings set;
        for (const auto& [name, value] : document.runChoice().options) set.push_back(format("{}={}", name, value));
        options->setText(options->fontMetrics().elidedText(qs(join(set, ", ")), Qt::ElideRight,
                                                           9 * options->fontMetrics().height()));
    };
    refresh();
    document.changes().watch(Change::RunChoice | Change::Problem, box, refresh);
    QObject::connect(box, &QComboBox::activated, &document,
                     [box, &document] { choosePolicy(document, box->currentData().toString().toStdString()); });
    return row({new QLabel(QObject::tr("Policy")), box, options}, 2);
}

QWidget* makeObjectiveChoice(Document& document) {
    QComboBox* box =
        comboBox(QObject::tr("Objective"), {QObject::tr("Seek least cost"), QObject::tr("Seek most value")});
    box->setFocusPolicy(Qt::TabFocus);
    box->setToolTip(QObject::tr("What optimal, prices and the rankings seek. The cost is that of waiting and of "
                                "losses. The value is the rewards less that cost."));
    const auto refresh = [box, &document] { box->setCurrentIndex(static_cast<int>(document.objective())); };
    refresh();
    document.changes().watch(Change::RunChoice | Change::Problem, box, refresh);
    QObject::connect(box, &QComboBox::activated, &document, [&document](int index) {
        RunChoice choice = document.runChoice();
        choice.objective = nameOf(static_cast<Objective>(index));
        document.setRunChoice(std::move(choice));
    });
    return box;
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
        Study study = oneRunOf(document.snapshot().model, document.snapshot().facts, document.runChoice(), steps);
        study.tracePath = path.toStdString();
        runWithProgress(parent, QObject::tr("Writing the trace…"), [study](const Stop& stop) -> std::function<void()> {
            runStudy(study, stop);
            return [] {};
        });
    } catch (const std::exception& error) {
        showWarning(parent, QObject::tr("The trace was not saved"), qs(error.what()));
    }
}

} // namespace hm

#include "engine/policies/registry.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/plots/pages.h"
#include "widgets/plots/plot_view.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QMenu>
#include <QMouseEvent>
#include <QTextBrowser>
#include <QTimer>

namespace hm {
namespace {

/// Why there is nothing to show of the run; empty if there is something.
QString whyNoRun(const LiveRun& liveRun) {
    if (!liveRun.refusal().isEmpty()) return liveRun.refusal() + ".";
    if (liveRun.frame() && (liveRun.frame()->result().steps > 0 || liveRun.frame()->record)) return {};
    if (liveRun.frame() && !liveRun.frame()->result().stopped.empty()) return qs(liveRun.frame()->result().stopped);
    return liveRun.playing() ? QObject::tr("Preparing the policy…")
                             : QObject::tr("Press Play, or the space bar, to run the model.");
}

/// A plot of the live run, under a row of controls.
class RunPage final : public LazyPage {
public:
    /// May throw InputError, to say why there is no figure.
    using Maker = std::function<Figure(const Model&, const Frame&)>;

    RunPage(Workspace& workspace, const QString& name, std::initializer_list<Slot> controls, Maker maker)
        : workspace_(workspace), maker_(std::move(maker)), view_(new PlotView(name)) {
        summary_->setWordWrap(false);
        summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        summary_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
        QWidget* bar = row({row(controls), {summary_, 1}, view_->exportButton()}, 2);
        fillWith(this, column({bar, {view_, 1}}));
        for (const auto* box : bar->findChildren<QComboBox*>())
            connect(box, &QComboBox::activated, this, &RunPage::startAfresh);
        for (const auto* box : bar->findChildren<QCheckBox*>())
            connect(box, &QCheckBox::toggled, this, &RunPage::startAfresh);
        workspace.changes().watch(Change::Frame | Change::RunState, this, &LazyPage::refreshIfShown);
        workspace.changes().watch(Change::Analysis | Change::Model, this, &LazyPage::refreshIfShown);
    }

private:
    void startAfresh() {
        refresh();
        view_->resetView();
    }

    void refresh() override {
        const Frame* frame = workspace_.liveRun.frame();
        QString message = whyNoRun(workspace_.liveRun);
        QString summary;
        try {
            view_->setFigure(frame ? maker_(workspace_.document.model(), *frame) : Figure());
            if (frame && message.isEmpty())
                summary =
                    tr("mean total queue %1").arg(qs(frame->result().settling.text(frame->result().meanTotalQueue)));
            const std::string& title = view_->figure().title;
            if (const auto note = title.find('('); note != std::string::npos && message.isEmpty())
                summary = qs(title.substr(note)) + "  " + summary;
        } catch (const InputError& error) {
            view_->setFigure({});
            message = sentence(qs(error.what()));
        }
        if (!message.isEmpty()) view_->resetView();
        view_->setMessage(message);
        summary_->setText(summary);
    }

    Workspace& workspace_;
    Maker maker_;
    PlotView* view_;
    QLabel* summary_ = plainLabel();
};

QComboBox* spanChoice() {
    return comboBox(QObject::tr("Span of time"), {QObject::tr("Whole run"), QObject::tr("Sliding view")});
}

QueuePlotOptions queueOptions(const Workspace& workspace, const Frame& frame, const QComboBox* span) {
    const Analysis* analysis = workspace.analyser.current();
    return {.sliding = span->currentIndex() == 1,
            .growthRate = analysis ? predictedSlope(analysis->verdict) : std::nullopt,
            .markers = frame.markers};
}

/// Stays open while its entries are ticked.
class TickMenu final : public QMenu {
public:
    using QMenu::QMenu;

protected:
    void mouseReleaseEvent(QMouseEvent* event) override {
        activeAction() && rect().contains(event->pos()) ? activeAction()->trigger() : QMenu::mouseReleaseEvent(event);
    }
};

class MeasuresPage final : public LazyPage {
public:
    explicit MeasuresPage(Workspace& workspace) : workspace_(workspace) {
        fillWith(this, view_);
        // Tables of text are slow to lay out, and cannot be read at thirty frames a second.
        pause_.setSingleShot(true);
        connect(&pause_, &QTimer::timeout, this, &LazyPage::refreshIfShown);
        workspace.changes().watch(Change::Frame, this, [this] {
            if (!pause_.isActive()) pause_.start(300);
        });
    }

private:
    void refresh() override {
        const QString why = whyNoRun(workspace_.liveRun);
        showHtml(view_,
                 toHtml(why.isEmpty() ? runReport(workspace_.document.problem(), workspace_.liveRun.frame()->result())
                                      : Report{{"", {why.toStdString()}}},
                        200));
    }

    Workspace& workspace_;
    QTextBrowser* view_ = resultView(tr("Measures"));
    QTimer pause_;
};

} // namespace

PolicyPicker::PolicyPicker(const QString& name, const Strings& chosen, std::function<void(Strings)> onChange) {
    setAccessibleName(name);
    setMenu(new TickMenu(this));
    menu()->setToolTipsVisible(true);
    for (const PolicyInfo& info : policies()) {
        QAction* action = menu()->addAction(qs(info.name));
        action->setCheckable(true);
        action->setData(qs(info.name));
        action->setToolTip(plainToolTip(qs(info.description)));
    }
    connect(menu(), &QMenu::triggered, this, [this, onChange = std::move(onChange)] {
        setChosen(this->chosen());
        if (onChange) onChange(this->chosen());
    });
    setChosen(chosen);
}

Strings PolicyPicker::chosen() const {
    Strings names;
    for (const QAction* action : menu()->actions())
        if (action->isChecked()) names.push_back(action->data().toString().toStdString());
    return names;
}

void PolicyPicker::setChosen(const Strings& names) {
    for (QAction* action : menu()->actions())
        action->setChecked(std::ranges::count(names, action->data().toString().toStdString()) > 0);
    setText(names.empty() ? tr("Choose policies")
                          : qs(names.size() == 1 ? names[0] : counted(count(names), "policy", "policies")));
    setToolTip(qs(listed(names, 20)));
}

QWidget* makeQueuesPage(Workspace& workspace) {
    QComboBox* span = spanChoice();
    auto* potential = new QCheckBox(QObject::tr("Show L₊"));
    potential->setToolTip(QObject::tr("The imbalance of the assigned items, which the paper's policies keep down."));
    return new RunPage(workspace, QObject::tr("Queue lengths"), {span, potential},
                       [=, &workspace](const Model& model, const Frame& frame) {
                           QueuePlotOptions options = queueOptions(workspace, frame, span);
                           options.withPotential = potential->isChecked();
                           potential->setEnabled(frame.runs[0].hasPotential);
                           return queueFigure(model, frame.runs[0], options);
                       });
}

QWidget* makeRacePage(Workspace& workspace) {
    QComboBox* span = spanChoice();
    auto* rivals = new PolicyPicker(QObject::tr("Rival policies"), {},
                                    [&workspace](Strings chosen) { workspace.liveRun.setRivals(std::move(chosen)); });
    workspace.changes().watch(Change::RunState, rivals,
                              [rivals, &workspace] { rivals->setChosen(workspace.liveRun.rivals()); });
    return new RunPage(workspace, QObject::tr("Race"), {span, new QLabel(QObject::tr("Against")), rivals},
                       [=, &workspace](const Model& model, const Frame& frame) {
                           if (!frame.refusals.empty()) throw InputError("a rival, " + frame.refusals[0]);
                           if (frame.runs.size() == 1)
                               throw InputError(
                                   format("choose policies, above, to race against {} on the same arrivals",
                                          frame.runs[0].settings.policy));
                           std::vector<const RunView*> runs;
                           runs.reserve(frame.runs.size());
                           for (const RunView& run : frame.runs) runs.push_back(&run);
                           return raceFigure(model, runs, queueOptions(workspace, frame, span));
                       });
}

QWidget* makeDistributionPage(Workspace& workspace) {
    QComboBox* kind = comboBox(QObject::tr("Distribution or tail"), {QObject::tr("Distribution"), QObject::tr("Tail")});
    auto* logScale = new QCheckBox(QObject::tr("Log scale"));
    return new RunPage(
        workspace, QObject::tr("Queue distributions"), {kind, logScale}, [=](const Model& model, const Frame& frame) {
            return distributionFigure(model, frame.runs[0], kind->currentIndex() == 1, logScale->isChecked());
        });
}

QWidget* makeRatesPage(Workspace& workspace) {
    return new RunPage(workspace, QObject::tr("Matching rates"), {},
                       [&workspace](const Model& model, const Frame& frame) {
                           const Analysis* analysis = workspace.analyser.current();
                           return matchingRateFigure(model, frame.runs[0], analysis ? &analysis->verdict : nullptr);
                       });
}

QWidget* makePathPage(Workspace& workspace) {
    QComboBox* first = comboBox(QObject::tr("Queue across"));
    QComboBox* second = comboBox(QObject::tr("Queue up"));
    return new RunPage(workspace, QObject::tr("Path of two queues"),
                       {new QLabel(QObject::tr("across")), first, new QLabel(QObject::tr("up")), second},
                       [=](const Model& model, const Frame& frame) {
                           setItems(first, namesOf(model.classes), 0);
                           setItems(second, namesOf(model.classes), 1);
                           if (model.classes.size() < 2) throw InputError("this plot needs two classes");
                           return pathFigure(model, frame.runs[0], first->currentIndex(), second->currentIndex());
                       });
}

QWidget* makeMeasuresPage(Workspace& workspace) {
    return new MeasuresPage(workspace);
}

} // namespace hm

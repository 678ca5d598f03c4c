#include "engine/analysis/analysis_report.h"
#include "widgets/analysis/panels.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"

#include <QCheckBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QSpinBox>
#include <QStackedWidget>
#include <QTextBrowser>

namespace hm {
namespace {

using Stage = Analysis::Stage;

constexpr int mostRows = 200;

/// Sections of the analysis, in columns.
class ReportPage final : public LazyPage {
public:
    using Maker = Report (*)(const Problem&, const Analysis&);

    ReportPage(Workspace& workspace, Stage stage, Maker maker, const QString& name, QWidget* controls = nullptr)
        : analyser_(workspace.analyser), stage_(stage), maker_(maker),
          views_{resultView(name), resultView(tr("%1, continued").arg(name))} {
        QWidget* both = row({{views_[0], 1}, {views_[1], 1}});
        fillWith(this, controls ? column({controls, {both, 1}}) : both);
        workspace.changes().watch(Change::Analysis, this, &LazyPage::refreshIfShown);
    }

private:
    void refresh() override {
        const Analysis* analysis = analyser_.current(stage_);
        const Report report = analysis ? maker_(*analyser_.subject().problem, *analysis)
                                       : Report{{"", {analyser_.status().toStdString()}}};
        const auto middle = report.begin() + (count(report) + 1) / 2;
        showHtml(views_[0], toHtml({report.begin(), middle}, mostRows));
        showHtml(views_[1], toHtml({middle, report.end()}, mostRows));
    }

    Analyser& analyser_;
    Stage stage_;
    Maker maker_;
    std::array<QTextBrowser*, 2> views_;
};

class RepairsPage final : public LazyPage {
public:
    explicit RepairsPage(Workspace& workspace) : workspace_(workspace) {
        auto* margin = new QSpinBox;
        margin->setAccessibleName(tr("Margin"));
        margin->setRange(1, 100);
        margin->setValue(10);
        margin->setSuffix(" %");
        fillWith(
            this,
            column({row({new QLabel(tr("Margin")),
                         margin,
                         {plainLabel(tr(
                              "New rates let every hyperedge run at this share of the mean matching rate, or more.")),
                          1}},
                        8),
                    {scrolling(form_), 1}}));
        connect(margin, &QSpinBox::valueChanged, this,
                [this](int percent) { workspace_.analyser.setMargin(fraction(percent, 100)); });
        workspace.changes().watch(Change::Analysis, this, &LazyPage::refreshIfShown);
    }

private:
    void refresh() override {
        const Analysis* analysis = workspace_.analyser.current(Stage::Repairs);
        const std::vector<Repair> repairs = analysis ? analysis->repairs : std::vector<Repair>();
        const QString otherwise =
            analysis ? tr("The model is stabilisable: there is nothing to repair.") : workspace_.analyser.status();
        std::string shape = otherwise.toStdString();
        for (const Repair& repair : repairs) shape += repair.text;
        QFormLayout* form = form_->reshape(shape);
        if (!form) return;
        if (repairs.empty()) form->addRow(plainLabel(otherwise));
        for (const Repair& repair : repairs)
            form->addRow(button(tr("Apply"), [this, repair] { applyRepair(workspace_.document, repair); }),
                         plainLabel(qs(repair.text)));
    }

    Workspace& workspace_;
    ShapedForm* form_ = new ShapedForm;
};

QWidget* ratesSwitch(Workspace& workspace) {
    Spotlight& spotlight = workspace.spotlight;
    auto* box = new QCheckBox(QObject::tr("Show the matching rates on the drawing"));
    QObject::connect(box, &QCheckBox::clicked, box, [&spotlight](bool on) { spotlight.setShowingRates(on); });
    workspace.changes().watch(Change::Spotlight, box, [box, &spotlight] { box->setChecked(spotlight.showingRates()); });
    return row({box}, 4);
}

QWidget* progressCorner(Workspace& workspace) {
    Analyser& analyser = workspace.analyser;
    QLabel* status = plainLabel();
    status->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QPushButton* control = button({}, [&analyser] { analyser.working() ? analyser.cancel() : analyser.restart(); });
    control->setAccessibleName(QObject::tr("Cancel or resume the analysis"));
    QWidget* corner = column({status, control}, 4);
    const auto refresh = [=, &analyser] {
        status->setText(analyser.status());
        control->setText(analyser.working() ? QObject::tr("Cancel") : QObject::tr("Start again"));
        corner->setVisible(!analyser.status().isEmpty());
    };
    workspace.changes().watch(Change::Analysis, corner, refresh);
    return corner;
}

} // namespace

QWidget* makeAnalysisPanel(Workspace& workspace) {
    auto* topics = new QListWidget;
    auto* pages = new QStackedWidget;
    topics->setAccessibleName(QObject::tr("Topics of the analysis"));
    topics->setObjectName("topics");
    topics->setFrameShape(QFrame::NoFrame);
    topics->setSizeAdjustPolicy(QAbstractScrollArea::AdjustToContents);
    topics->setSpacing(1);
    topics->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    const auto add = [&](const QString& topic, QWidget* page) {
        topics->addItem(topic + "   ");
        pages->addWidget(page);
    };
    add(QObject::tr("Three conditions"), makeConditionsPage(workspace, [topics] { topics->setCurrentRow(1); }));
    add(QObject::tr("Support explorer"), makeSupportPage(workspace));
    add(QObject::tr("Generalised matchings"), makeRecipesPage(workspace));
    add(QObject::tr("Rates and ranges"), new ReportPage(workspace, Stage::Verdict, ratesReport,
                                                        QObject::tr("Rates and ranges"), ratesSwitch(workspace)));
    add(QObject::tr("Structure"),
        new ReportPage(workspace, Stage::Structure, structureReport, QObject::tr("Structure")));
    add(QObject::tr("Repairs"), new RepairsPage(workspace));
    QObject::connect(topics, &QListWidget::currentRowChanged, pages, &QStackedWidget::setCurrentIndex);
    topics->setCurrentRow(0);
    return row({column({{topics, 1}, progressCorner(workspace)}), {pages, 1}});
}

} // namespace hm

#include "widgets/analysis/analysis_panel.h"

#include "widgets/analysis/recipes_page.h"
#include "widgets/analysis/reduction_page.h"
#include "widgets/analysis/repairs_page.h"
#include "widgets/analysis/report_page.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"

#include <QCheckBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QStackedWidget>

namespace hm {
namespace {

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

AnalysisPanel::AnalysisPanel(Workspace& workspace) {
    QListWidget* topics = topics_;
    auto* pages = new QStackedWidget;
    topics->setAccessibleName(tr("Topics of the analysis"));
    topics->setObjectName("topics");
    topics->setFrameShape(QFrame::NoFrame);
    topics->setSizeAdjustPolicy(QAbstractScrollArea::AdjustToContents);
    topics->setSpacing(1);
    topics->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    const auto add = [&](const QString& topic, QWidget* page) {
        topics->addItem(topic + "   ");
        pages->addWidget(page);
    };
    add(tr("Rates and ranges"), new ReportPage(workspace, Analysis::Stage::Verdict, ratesReport, tr("Rates and ranges"),
                                               ratesSwitch(workspace)));
    add(tr("Generalised matchings"), new RecipesPage(workspace));
    add(tr("G beside G·N"), new ReductionPage(workspace));
    add(tr("Structure"), new ReportPage(workspace, Analysis::Stage::Structure, structureReport, tr("Structure")));
    add(tr("Repairs"), new RepairsPage(workspace));
    connect(topics, &QListWidget::currentRowChanged, pages, &QStackedWidget::setCurrentIndex);
    topics->setCurrentRow(0);
    fillWith(this, row({column({{topics, 1}, progressCorner(workspace)}), {pages, 1}}));
}

bool AnalysisPanel::showTopic(const QString& name) {
    const auto found = topics_->findItems(name, Qt::MatchStartsWith);
    if (!found.isEmpty()) topics_->setCurrentItem(found.front());
    return !found.isEmpty();
}

} // namespace hm

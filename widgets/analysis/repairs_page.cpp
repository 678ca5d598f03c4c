#include "widgets/analysis/repairs_page.h"

#include "widgets/common/text.h"

#include <QFormLayout>
#include <QLabel>
#include <QSpinBox>

namespace hm {
namespace {

QString whyNoRepair(const Analysis& analysis) {
    if (!analysis.losses) return QObject::tr("The model is stabilisable: there is nothing to repair.");
    if (!analysis.needsRepair()) return QObject::tr("With its losses, the model needs no repair.");
    return QObject::tr("No change of rates is sure to help. Try a longer patience or a larger capacity, so that items "
                       "wait long enough to meet.");
}

} // namespace

RepairsPage::RepairsPage(Workspace& workspace) : workspace_(workspace) {
    auto* margin = new QSpinBox;
    margin->setAccessibleName(tr("Margin"));
    margin->setRange(1, 100);
    margin->setValue(10);
    margin->setSuffix(" %");
    fillWith(this,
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

void RepairsPage::refresh() {
    const Analysis* analysis = workspace_.analyser.current(Analysis::Stage::Repairs);
    const std::vector<Repair> repairs = analysis ? analysis->repairs : std::vector<Repair>();
    const QString otherwise = analysis ? whyNoRepair(*analysis) : workspace_.analyser.status();
    std::string shape = otherwise.toStdString();
    for (const Repair& repair : repairs) shape += repair.text;
    QFormLayout* form = form_->reshape(shape);
    if (!form) return;
    if (repairs.empty()) form->addRow(plainLabel(otherwise));
    for (const Repair& repair : repairs)
        form->addRow(button(tr("Apply"), [this, repair] { applyRepair(workspace_.document, repair); }),
                     plainLabel(qs(repair.text)));
}

void applyRepair(Document& document, const Repair& repair) {
    document.apply(QObject::tr("Repair"), [&](Model& model) { repair.applyTo(model); });
}

} // namespace hm

#include "widgets/arrivals/sources_page.h"

#include "engine/model/source_edits.h"
#include "widgets/arrivals/log_dialog.h"
#include "widgets/arrivals/source_editor.h"
#include "widgets/common/text.h"

#include <QMenu>

namespace hm {
namespace {

QString describe(const Model& model, const Source& source, const Stream& stream) {
    return qs(format("{}: {} at {}rate {}", sourceLabel(model, source),
                     sourceKindNames()[static_cast<int>(source.kind)], stream.schedule ? "mean " : "",
                     readable(stream.rate)))
        .simplified();
}

} // namespace

SourcesPage::SourcesPage(Workspace& workspace) : document_(workspace.document) {
    auto* menu = new QMenu(this);
    const QStringList kinds{tr("Batches"), tr("Steady flow"), tr("Gamma process"), tr("Inverse-Gaussian process")};
    for (int kind = 0; kind < kinds.size(); ++kind)
        menu->addAction(kinds[kind], this, [this, kind] { addSource(document_, static_cast<SourceKind>(kind)); });
    menu->addSeparator();
    menu->addAction(tr("From a log…"), this, [this] { askForLog(this, document_); });
    add_->setMenu(menu);
    list_->setFixedHeight(fontMetrics().height() * 9 / 2);
    fillWith(this, column({row({{list_, 1}, column({add_, remove_, nullptr})}, 6),
                           {scrolling(new SourceEditor(workspace)), 1}}));
    connect(list_, &QListWidget::currentRowChanged, this, [this](int index) {
        if (index >= 0) document_.select({{document_.model().sources[index].id}, {}});
    });
    document_.changes().watch(Change::Model | Change::Selection, this, &LazyPage::refreshIfShown);
}

void SourcesPage::refresh() {
    const Model& model = document_.model();
    const QSignalBlocker quiet(list_);
    QStringList lines;
    for (int s = 0; s < count(model.sources); ++s)
        lines.append(describe(model, model.sources[s], document_.problem().streams[s]));
    setLines(list_, lines);
    const Source* inHand = sourceInHand(model, document_.selection().parts);
    const int selected = inHand ? static_cast<int>(inHand - model.sources.data()) : -1;
    list_->setCurrentRow(selected);
    add_->setEnabled(!model.classes.empty());
    remove_->setEnabled(selected >= 0);
}

void addSource(Document& document, SourceKind kind) {
    if (document.model().classes.empty()) return;
    const bool done = document.apply(QObject::tr("Add source"), [&](Model& model) {
        Source source{.id = model.newId(), .name = FreshNames(namesOf(model.sources)).take("source"), .rate = {"1"}};
        for (const ItemClass& item : model.classes)
            if (document.selection().parts.contains(item.id)) source.items.push_back({item.id, {}});
        if (source.items.empty()) source.items.push_back({model.classes[0].id, {}});
        model.sources.push_back(std::move(source));
        setSourceKind(model, model.lastId, kind);
    });
    if (done) document.select({{document.model().lastId}, {}});
}

} // namespace hm

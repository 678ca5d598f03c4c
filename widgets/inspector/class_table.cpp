#include "widgets/inspector/class_table.h"

#include "widgets/common/text.h"

#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QScopedValueRollback>

namespace hm {

ClassTable::ClassTable(Workspace& workspace, std::function<void(Id)> goTo)
    : document_(workspace.document), classes_(new ClassModel(workspace, this)) {
    sorted_->setSourceModel(classes_);
    sorted_->setSortRole(ClassModel::sortRole);
    sorted_->setFilterCaseSensitivity(Qt::CaseInsensitive);
    auto* filter = new QLineEdit;
    filter->setAccessibleName(tr("Filter the classes"));
    filter->setPlaceholderText(tr("Filter by name"));
    table_->setAccessibleName(tr("Table of classes"));
    table_->setModel(sorted_);
    table_->setFrameShape(QFrame::NoFrame);
    table_->setSelectionBehavior(QAbstractItemView::SelectRows);
    table_->setSelectionMode(QAbstractItemView::SingleSelection);
    table_->setTabKeyNavigation(false);
    table_->setWordWrap(false);
    table_->setSortingEnabled(true);
    table_->sortByColumn(ClassModel::Name, Qt::AscendingOrder);
    table_->verticalHeader()->hide();
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 7);
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table_->horizontalHeader()->setMinimumSectionSize(5 * fontMetrics().height());
    fillWith(
        this,
        column({row({{filter, 1}, {plainLabel(tr("Click a heading to sort, or double-click a rate to change it.")), 2}},
                    2),
                {table_, 1}}));

    connect(filter, &QLineEdit::textChanged, this, [this](const QString& text) {
        const QScopedValueRollback quiet(following_, true);
        sorted_->setFilterFixedString(text);
    });
    connect(table_->selectionModel(), &QItemSelectionModel::selectionChanged, this,
            [this, goTo = std::move(goTo)](const QItemSelection& chosen) {
                if (!following_ && !chosen.isEmpty())
                    goTo(classes_->idAt(sorted_->mapToSource(chosen.indexes().front()).row()));
            });
    workspace.changes().watch(Change::Model | Change::Analysis, this, &LazyPage::refreshIfShown);
    workspace.changes().watch(Change::Selection, this, &ClassTable::followSelection);
    workspace.changes().watch(Change::Frame, this, &LazyPage::refreshSoon);
}

void ClassTable::refresh() {
    const QScopedValueRollback quiet(following_, true);
    classes_->refresh();
}

void ClassTable::followSelection() {
    const QScopedValueRollback quiet(following_, true);
    for (int row = 0; row < sorted_->rowCount(); ++row)
        if (document_.selection().parts.contains(classes_->idAt(sorted_->mapToSource(sorted_->index(row, 0)).row()))) {
            if (!table_->selectionModel()->isRowSelected(row)) table_->selectRow(row);
            return;
        }
    table_->clearSelection();
}

} // namespace hm

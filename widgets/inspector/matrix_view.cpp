#include "widgets/inspector/matrix_view.h"

#include "engine/formats/parsing/sheet.h"
#include "engine/formats/tables/matrix_paste.h"
#include "engine/model/colours.h"
#include "engine/model/source_edits.h"
#include "widgets/common/text.h"
#include "widgets/drawing/captions.h"
#include "widgets/inspector/field.h"

#include <QAbstractItemModel>
#include <QAbstractTableModel>
#include <QApplication>
#include <QClipboard>
#include <QFontMetrics>
#include <QHeaderView>
#include <QStyleOptionViewItem>
#include <QStyledItemDelegate>

namespace hm {
namespace {

std::string cellText(const Model& model, const Problem& problem, int row, int column) {
    const int edges = count(model.hyperedges);
    if (row > count(model.classes) || column > edges + 1) throw InputError("that cell has been deleted");
    if (row == count(model.classes))
        return column < edges ? model.hyperedges[column].reward.value_or(Number{""}).text : "";
    if (column == edges) return rateText(model, problem, model.classes[row].id);
    if (column > edges) return model.classes[row].initial.value_or(Number{""}).text;
    const Arc* arc = findByItem(model.hyperedges[column].arcs, model.classes[row].id);
    return arc ? arc->weight.text : "";
}

/// What a cell shows after its weight, but does not edit: "holds 1", or "-1 (20 %)" for what an outcome makes.
Strings notesOnCell(const Model& model, const Problem& problem, int row, int column) {
    Strings notes;
    if (row >= count(model.classes) || column >= count(model.hyperedges)) return notes;
    const Hyperedge& edge = model.hyperedges[column];
    if (const Arc* held = findByItem(edge.holds, model.classes[row].id)) notes.push_back("holds " + held->weight.text);
    for (const Outcome& outcome : edge.outcomes)
        if (const Arc* made = findByItem(outcome.makes, model.classes[row].id))
            notes.push_back(format("{} ({})", negated(made->weight).text,
                                   chanceCaption(evaluate(outcome.chance.text, problem.parameters).number)));
    return notes;
}

class MatrixModel final : public QAbstractTableModel {
public:
    MatrixModel(Document& document, QObject* parent)
        : QAbstractTableModel(parent), document_(document), shown_(document.snapshot()) {
        document.changes().watch(Change::Model, this, [this] {
            const bool sameShape = document_.problem().classIds == shown_.problem->classIds &&
                                   document_.problem().edgeIds == shown_.problem->edgeIds;
            const bool renamed = document_.problem().edgeNames != shown_.problem->edgeNames;
            if (!sameShape) beginResetModel();
            shown_ = document_.snapshot();
            if (!sameShape) endResetModel();
            emit dataChanged(index(0, 0), index(classes(), edges() + 1));
            if (renamed && sameShape) emit headerDataChanged(Qt::Horizontal, 0, edges() + 1); // all are measured again
            emit headerDataChanged(Qt::Vertical, 0, classes());
        });
    }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : classes() + 1;
    }
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : edges() + 2;
    }

    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& cell) const override {
        if (!cell.isValid()) return {};
        const bool corner = cell.row() == classes() && cell.column() >= edges();
        return Qt::ItemIsEnabled | Qt::ItemIsSelectable | (corner ? Qt::NoItemFlags : Qt::ItemIsEditable);
    }

    [[nodiscard]] QVariant data(const QModelIndex& cell, int role) const override {
        if (!cell.isValid()) return {};
        if (role == Qt::DisplayRole || role == Qt::EditRole || role == Qt::ToolTipRole) return textOf(cell, role);
        if (role == Qt::TextAlignmentRole) return static_cast<int>(Qt::AlignCenter);
        if (role == Qt::BackgroundRole && (cell.row() == classes() || cell.column() >= edges()))
            return QApplication::palette().color(QPalette::Window);
        return {};
    }

    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        const bool isClass = orientation == Qt::Vertical && section < classes();
        if (role == Qt::DecorationRole && isClass) return QColor(qs(classColour(*shown_.model, section)));
        if (role != Qt::DisplayRole && role != Qt::ToolTipRole) return {};
        QString name;
        if (orientation == Qt::Vertical)
            name = isClass ? qs(shown_.problem->classNames[section]) : tr("reward");
        else if (section < edges())
            name = qs(shown_.problem->edgeNames[section]);
        else
            name = section == edges() ? tr("rate") : tr("initial");
        return role == Qt::ToolTipRole
                   ? plainToolTip(name)
                   : QFontMetrics(QApplication::font()).elidedText(name.simplified(), Qt::ElideMiddle, 400);
    }

private:
    [[nodiscard]] QString textOf(const QModelIndex& cell, int role) const {
        const std::string weight = cellText(*shown_.model, *shown_.problem, cell.row(), cell.column());
        Strings parts = notesOnCell(*shown_.model, *shown_.problem, cell.row(), cell.column());
        if (role == Qt::EditRole || parts.empty()) return role == Qt::ToolTipRole ? QString() : qs(weight);
        if (!weight.empty()) parts.insert(parts.begin(), weight);
        const QString text = qs(join(parts, ", "));
        return role == Qt::DisplayRole ? text
                                       : plainToolTip(tr("%1. Holds and outcomes are edited under Inspect.").arg(text));
    }
    [[nodiscard]] int classes() const { return shown_.problem->classes(); }
    [[nodiscard]] int edges() const { return shown_.problem->edges(); }

    Document& document_;
    Snapshot shown_;
};

/// A cell is edited in a Field, which checks and applies the entry itself.
class CellDelegate final : public QStyledItemDelegate {
public:
    CellDelegate(Document& document, QObject* parent) : QStyledItemDelegate(parent), document_(document) {}

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem&, const QModelIndex& cell) const override {
        const int row = cell.row();
        const int column = cell.column();
        return new Field(
            document_,
            {tr("Cell"),
             [=](const Model& model, const Problem& problem) { return cellText(model, problem, row, column); },
             [=](Model& model, const std::string& text) { setMatrixCell(model, row, column, Number::typed(text)); }},
            {}, parent);
    }
    void setEditorData(QWidget*, const QModelIndex&) const override {}
    void setModelData(QWidget* editor, QAbstractItemModel*, const QModelIndex&) const override {
        static_cast<Field*>(editor)->finish();
    }

protected:
    bool eventFilter(QObject* editor, QEvent* event) override {
        auto* field = qobject_cast<Field*>(editor);
        if (field && event->type() == QEvent::KeyPress) {
            const auto* key = static_cast<QKeyEvent*>(event);
            if (key->key() == Qt::Key_Escape) field->revert();
            if ((key->key() == Qt::Key_Return || key->key() == Qt::Key_Enter) && !field->objection().isEmpty())
                return true;
        }
        return QStyledItemDelegate::eventFilter(editor, event);
    }

private:
    Document& document_;
};

} // namespace

MatrixView::MatrixView(Document& document) : document_(document) {
    setAccessibleName(tr("Matrix"));
    setStatusTip(tr("G: a positive weight is consumed, a negative one produced. Type in a cell, or paste a block "
                    "from a spreadsheet."));
    setModel(new MatrixModel(document, this));
    setItemDelegate(new CellDelegate(document, this));
    setFrameShape(QFrame::NoFrame);
    setSelectionMode(ContiguousSelection);
    setTabKeyNavigation(false);
    horizontalHeader()->setTextElideMode(Qt::ElideRight);
    verticalHeader()->setTextElideMode(Qt::ElideRight);
    verticalHeader()->setMaximumWidth(14 * fontMetrics().height());
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 9);
    const auto fitNames = [header = horizontalHeader()] {
        for (int k = 0; k < std::min(header->count(), 2000); ++k)
            header->resizeSection(k, std::max(header->defaultSectionSize(), header->sectionSizeHint(k)));
    };
    fitNames();
    connect(model(), &QAbstractItemModel::modelReset, this, fitNames);
    connect(model(), &QAbstractItemModel::headerDataChanged, this, fitNames);
    connect(verticalHeader(), &QHeaderView::sectionClicked, this,
            [this](int row) { selectPart(document_.problem().classIds, row); });
    connect(horizontalHeader(), &QHeaderView::sectionClicked, this,
            [this](int column) { selectPart(document_.problem().edgeIds, column); });
}

bool MatrixView::event(QEvent* event) {
    // Here these keys act on cells, not on the drawing's selection.
    if (event->type() == QEvent::ShortcutOverride) {
        const auto* key = static_cast<QKeyEvent*>(event);
        const bool typed =
            !key->text().trimmed().isEmpty() && !key->modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier);
        for (const auto standard : {QKeySequence::Copy, QKeySequence::Cut, QKeySequence::Paste, QKeySequence::SelectAll,
                                    QKeySequence::Delete})
            if (typed || key->key() == Qt::Key_F2 || key->matches(standard)) event->accept();
    }
    return QTableView::event(event);
}

void MatrixView::keyPressEvent(QKeyEvent* event) {
    const bool cuts = event->matches(QKeySequence::Cut);
    const bool clears = cuts || event->matches(QKeySequence::Delete) || event->key() == Qt::Key_Backspace;
    if (cuts || event->matches(QKeySequence::Copy))
        copy();
    else if (event->matches(QKeySequence::Paste))
        paste();
    else if (!clears)
        QTableView::keyPressEvent(event);
    if (clears)
        document_.apply(tr("Clear cells"), [&](Model& model) {
            for (const QModelIndex& cell : selectedIndexes()) setMatrixCell(model, cell.row(), cell.column(), {""});
        });
}

void MatrixView::selectPart(const std::vector<Id>& ids, int index) {
    if (index < count(ids)) document_.select({{ids[index]}, {}});
}

QItemSelectionRange MatrixView::block() const {
    const QItemSelection selection = selectionModel()->selection();
    return selection.isEmpty() ? QItemSelectionRange(currentIndex().isValid() ? currentIndex() : model()->index(0, 0))
                               : selection.front();
}

void MatrixView::copy() {
    std::string text;
    for (int row = block().top(); row <= block().bottom(); ++row) {
        Strings cells;
        for (int column = block().left(); column <= block().right(); ++column)
            cells.push_back(model()->index(row, column).data(Qt::EditRole).toString().toStdString());
        text += sheetLine(cells, '\t');
    }
    QApplication::clipboard()->setText(qs(text));
}

void MatrixView::paste() {
    document_.apply(tr("Paste cells"), [&](Model& model) {
        pasteBlock(model, block().top(), block().left(), QApplication::clipboard()->text().toStdString());
    });
}

} // namespace hm

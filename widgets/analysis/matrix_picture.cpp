#include "widgets/analysis/matrix_picture.h"

#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"

#include <QApplication>
#include <QHeaderView>

namespace hm {

class MatrixPicture::Cells final : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    /// False if it holds these already.
    bool take(const Columns& columns, const Strings& rowNames, const Strings& columnNames) {
        if (std::tie(columns, rowNames, columnNames) == std::tie(columns_, rowNames_, columnNames_)) return false;
        beginResetModel();
        std::tie(columns_, rowNames_, columnNames_) = std::tie(columns, rowNames, columnNames);
        endResetModel();
        return true;
    }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : count(rowNames_);
    }
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : count(columns_);
    }

    [[nodiscard]] QVariant headerData(int k, Qt::Orientation way, int role) const override {
        if (role != Qt::DisplayRole) return {};
        if (way == Qt::Vertical) return qs(rowNames_[k]);
        return qs(replaced(columnNames_[k], " ", columnNames_[k].size() < 24 ? "\n" : " "));
    }

    [[nodiscard]] QVariant data(const QModelIndex& cell, int role) const override {
        const SparseVector& column = columns_[cell.column()];
        const auto entry = std::ranges::find(column, cell.row(), &Entry::index);
        if (entry == column.end()) return {};
        if (role == Qt::TextAlignmentRole) return Qt::AlignCenter;
        if (role == Qt::DisplayRole) return qs(readable(entry->value));
        if (role != Qt::BackgroundRole) return {};
        const Theme theme = Theme::of(QApplication::palette());
        return blend(theme.paper, entry->value > 0 ? theme.accent : theme.warning, 0.3);
    }

private:
    Columns columns_;
    Strings rowNames_;
    Strings columnNames_;
};

MatrixPicture::MatrixPicture(const QString& title) : cells_(new Cells(this)) {
    view_->setAccessibleName(title);
    view_->setModel(cells_);
    view_->setSelectionMode(QAbstractItemView::NoSelection);
    view_->setTabKeyNavigation(false);
    view_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    view_->horizontalHeader()->setMinimumSectionSize(fontMetrics().height() * 3 / 2);
    fillWith(this, column({heading(title), {view_, 1}}));
}

void MatrixPicture::setMatrix(const Columns& columns, const Strings& rowNames, const Strings& columnNames) {
    view_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 5);
    if (!cells_->take(columns, rowNames, columnNames)) return;
    for (int k = 0; k < count(columns); ++k) {
        int width = view_->horizontalHeader()->sectionSizeHint(k);
        for (const Entry& entry : columns[k])
            width = std::max(width, fontMetrics().horizontalAdvance(qs(readable(entry.value))) + 10);
        view_->setColumnWidth(k, width);
    }
}

} // namespace hm

#pragma once

#include "engine/base/text.h"
#include "engine/exact/rational.h"

#include <QTableView>

namespace hm {

/// A sparse matrix to look at, with its cells tinted by sign.
class MatrixPicture final : public QWidget {
public:
    explicit MatrixPicture(const QString& title);
    void setMatrix(const Columns& columns, const Strings& rowNames, const Strings& columnNames);

private:
    class Cells;
    Cells* cells_;
    QTableView* view_ = new QTableView;
};

} // namespace hm

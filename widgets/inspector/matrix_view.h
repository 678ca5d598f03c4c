#pragma once

#include "widgets/document/document.h"

#include <QEvent>
#include <QKeyEvent>
#include <QTableView>

namespace hm {

/// G as a table to edit, with the rates, initial amounts and rewards.
class MatrixView final : public QTableView {
public:
    explicit MatrixView(Document& document);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void selectPart(const std::vector<Id>& ids, int index);
    [[nodiscard]] QItemSelectionRange block() const;
    void copy();
    void paste();

    Document& document_;
};

} // namespace hm

#pragma once

#include "widgets/common/layouts.h"
#include "widgets/inspector/class_model.h"

#include <QSortFilterProxyModel>
#include <QTableView>

namespace hm {

/// The classes as a table to sort and filter. Choosing a row selects its class, and calls `goTo` with it.
class ClassTable final : public LazyPage {
public:
    ClassTable(Workspace& workspace, std::function<void(Id)> goTo);

private:
    void refresh() override;
    void followSelection();

    Document& document_;
    ClassModel* classes_;
    QSortFilterProxyModel* sorted_ = new QSortFilterProxyModel(this);
    QTableView* table_ = new QTableView;
    bool following_ = false;
};

} // namespace hm

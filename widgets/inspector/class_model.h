#pragma once

#include "widgets/document/workspace.h"
#include "widgets/inspector/field.h"

#include <QAbstractTableModel>

namespace hm {

/// A row for each class: its rate, which can be edited, its room, and its queue in the live run.
class ClassModel final : public QAbstractTableModel {
public:
    enum Column : char { Name, Rate, Range, Room, Queue, MeanQueue, Wait, Columns };
    /// The role of the number that a cell is sorted by.
    static constexpr int sortRole = Qt::UserRole;

    ClassModel(Workspace& workspace, QObject* parent);

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant data(const QModelIndex& cell, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& cell) const override;
    bool setData(const QModelIndex& cell, const QVariant& value, int role) override;

    [[nodiscard]] Id idAt(int row) const { return shown_.problem->classIds[row]; }
    /// Takes in the model, the analysis and the run as they are now.
    void refresh();

private:
    /// A resource has its units in place of a rate.
    [[nodiscard]] Binding bindingAt(int row) const;
    [[nodiscard]] QString textOfResource(int v, int column) const;
    /// A cell's text, and its number if it has one.
    [[nodiscard]] std::pair<QString, std::optional<double>> contentOf(int v, int column) const;

    Workspace& workspace_;
    // Copies, since a view may ask at any time between two refreshes.
    Snapshot shown_;
    std::vector<std::array<double, 3>> measures_;
};

} // namespace hm

#include "widgets/inspector/class_model.h"

#include "engine/model/colours.h"
#include "engine/model/source_edits.h"
#include "engine/requests/analyse.h"
#include "widgets/common/text.h"
#include "widgets/drawing/captions.h"

namespace hm {

ClassModel::ClassModel(Workspace& workspace, QObject* parent)
    : QAbstractTableModel(parent), workspace_(workspace), shown_(workspace.document.snapshot()) {}

void ClassModel::refresh() {
    const Snapshot& now = workspace_.document.snapshot();
    const bool sameRows = now.problem->classIds == shown_.problem->classIds;
    if (!sameRows) beginResetModel();
    // A rate that is being typed is left alone while only the run moves on.
    const int firstChanged = std::exchange(shown_, now).model == now.model ? Range : Name;
    measures_.clear();
    if (const Frame* frame = workspace_.liveRun.frame(); frame && frame->result().steps > 0)
        for (int v = 0; v < now.problem->classes(); ++v)
            measures_.push_back(
                {frame->result().finalQueue[v],
                 (now.problem->isResource(v) ? frame->result().utilisation[v] : frame->result().meanQueue[v].mean),
                 frame->result().meanWait[v]});
    if (!sameRows)
        endResetModel();
    else if (rowCount({}) > 0)
        emit dataChanged(index(0, firstChanged), index(rowCount({}) - 1, Columns - 1));
}

int ClassModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : shown_.problem->classes();
}

int ClassModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : Columns;
}

QString ClassModel::textOfResource(int v, int column) const {
    if (column == Rate) return qs(unitsCaption(*shown_.problem, v));
    if (measures_.empty()) return {};
    const auto [idle, utilisation, wait] = measures_[v];
    if (column == Queue) return tr("%1 busy").arg(qs(rounded(toDouble(shown_.problem->initial[v]) - idle)));
    return column == MeanQueue && !std::isnan(utilisation) ? tr("%1 % busy").arg(qRound(100 * utilisation)) : QString();
}

std::pair<QString, std::optional<double>> ClassModel::contentOf(int v, int column) const {
    const Problem& problem = *shown_.problem;
    if (column == Name) return {qs(problem.classNames[v]), v};
    if (problem.isResource(v)) return {textOfResource(v, column), {}};
    if (column >= Queue) {
        if (measures_.empty()) return {};
        return {qs(rounded(measures_[v][column - Queue])), measures_[v][column - Queue]};
    }
    if (!problem.fed(v)) return {};
    if (column == Rate) return {qs(rateText(*shown_.model, problem, idAt(v))), toDouble(problem.rates[v])};
    const Analysis* analysis =
        shown_.problem == workspace_.document.snapshot().problem ? workspace_.analyser.withRangeOf(v) : nullptr;
    if (!analysis) return {"…", {}};
    const std::optional<Interval>& range = analysis->rangesAsDrawn()[v];
    if (!range) return {column == Range ? tr("no rate would do") : QString(), {}};
    if (column == Range) return {qs(rangeText(range, problem.notation)), toDouble(range->low)};
    const double room = toDouble(roomIn(*range, problem.rates[v]));
    return {qs(format("{}{:.1f} %", room < 0 ? "−" : "", 100 * std::abs(room))), room};
}

Binding ClassModel::bindingAt(int row) const {
    return (shown_.problem->isResource(row) ? unitsBinding : rateBinding)(*shown_.model, idAt(row));
}

QVariant ClassModel::data(const QModelIndex& cell, int role) const {
    if (role == Qt::DecorationRole && cell.column() == Name) return QColor(qs(classColour(*shown_.model, cell.row())));
    if (role == Qt::TextAlignmentRole && cell.column() != Name) return int(Qt::AlignRight | Qt::AlignVCenter);
    if (role == Qt::EditRole && cell.column() == Rate && shown_.problem->isResource(cell.row()))
        return qs(bindingAt(cell.row()).get(*shown_.model, *shown_.problem));
    if (role == Qt::DisplayRole || role == Qt::EditRole) return contentOf(cell.row(), cell.column()).first;
    if (role != sortRole) return {};
    // An empty cell counts as the least queue or rate, and as the most room.
    return contentOf(cell.row(), cell.column()).second.value_or(cell.column() == Room ? 1e300 : -1e300);
}

QVariant ClassModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal) return {};
    if (role == Qt::ToolTipRole && section == Room)
        return tr("How far this rate alone may move before the model is overloaded. If negative, how far it must.");
    if (role != Qt::DisplayRole) return {};
    return QStringList{tr("class"),     tr("rate"),        tr("may range"), tr("room"),
                       tr("queue now"), tr("mean so far"), tr("mean wait")}
        .value(section);
}

Qt::ItemFlags ClassModel::flags(const QModelIndex& cell) const {
    return QAbstractTableModel::flags(cell).setFlag(Qt::ItemIsEditable, cell.column() == Rate);
}

bool ClassModel::setData(const QModelIndex& cell, const QVariant& value, int) {
    if (cell.column() != Rate || value == data(cell, Qt::EditRole)) return false;
    const Binding rate = bindingAt(cell.row());
    return workspace_.document.apply(shown_.problem->isResource(cell.row()) ? tr("Change units") : tr("Change rate"),
                                     [&](Model& model) { rate.set(model, value.toString().toStdString()); });
}

} // namespace hm

#include "widgets/canvas/editing.h"

#include "engine/formats/formats.h"
#include "engine/formats/tables/rules.h"
#include "engine/presentation/appearance/layout.h"
#include "widgets/common/text.h"

#include <QApplication>
#include <QClipboard>

namespace hm::editing {
namespace {

template <class List>
std::vector<Id> selectedIn(const List& list, const Document& document) {
    std::vector<Id> ids;
    for (const auto& part : list)
        if (document.selection().parts.contains(part.id)) ids.push_back(part.id);
    return ids;
}

void place(Canvas& canvas, const QString& name, Model part) {
    completeLayout(part);
    // Far enough that the copy hides nothing, however many times it is pasted.
    Point offset;
    const auto lands = [&](const auto& node) {
        return canvas.diagram().nodeAt({node.position->x + offset.x, node.position->y + offset.y}, 12) != nullptr;
    };
    for (int tries = 0; tries < 30 && (tries == 0 || std::ranges::any_of(part.classes, lands) ||
                                       std::ranges::any_of(part.hyperedges, lands));
         ++tries)
        offset = {offset.x + 60, offset.y + 40};
    Ids added;
    if (!canvas.document().apply(name, [&](Model& model) { added = insert(model, part, offset); }) || added.empty())
        return;
    canvas.document().select({added, {}});
    if (canvas.showsModel() && !std::ranges::all_of(added, [&](Id id) {
            return canvas.visibleArea().contains(canvas.diagram().find(id)->body());
        }))
        canvas.fit();
}

} // namespace

void join(Document& document) {
    const std::vector<Id> items = selectedIn(document.model().classes, document);
    const std::vector<Id> edges = selectedIn(document.model().hyperedges, document);
    if (items.empty()) return;
    Id edge = edges.size() == 1 ? edges[0] : 0;
    const bool done = document.apply(QObject::tr("Join"), [&](Model& model) {
        const Ids resources = resourcesOf(model);
        std::vector<Id> taken = items;
        std::erase_if(taken, [&](Id item) { return resources.contains(item); });
        if (edge == 0 && taken.empty())
            throw InputError("select a class for the hyperedge to take, as well as what it holds");
        if (edge == 0) edge = joinClasses(model, taken);
        for (const Id item : items)
            if (const ArcId arc{edge, item, resources.contains(item) ? ArcId::holds : ArcId::weights};
                !findArc(model, arc))
                setArcAmount(model, arc, {"1"});
    });
    if (done) document.select({{edge}, {}});
}

void addOutlets(Document& document) {
    const Problem& problem = document.problem();
    std::vector<Id> items = selectedIn(document.model().classes, document);
    for (const SparseVector& column : problem.columns)
        if (column.size() == 1 && column[0].value > 0) std::erase(items, problem.classIds[column[0].index]);
    if (items.empty()) emit document.refused(QObject::tr("There is an outlet already."));
    document.apply(QObject::tr("Add an outlet"), [&](Model& model) {
        for (const Id item : items) joinClasses(model, {item});
    });
}

void reverse(Document& document) {
    if (const auto arc = document.selection().arc)
        document.apply(QObject::tr("Reverse arc"), [&](Model& model) { reverseArc(model, arc->edge, arc->item); });
}

void switchHold(Document& document) {
    const auto arc = document.selection().arc;
    ArcId made;
    if (arc && document.apply(arc->isHold() ? QObject::tr("Take instead") : QObject::tr("Hold instead"),
                              [&](Model& model) { made = hm::switchHold(model, *arc); }))
        document.select({{}, made});
}

Id hyperedgeInHand(const Document& document) {
    const auto& [parts, arc] = document.selection();
    if (arc) return arc->edge;
    return parts.size() == 1 && findById(document.model().hyperedges, *parts.begin()) ? *parts.begin() : 0;
}

void addOutcome(Canvas& canvas) {
    Document& document = canvas.document();
    ArcId outcome;
    if (!document.apply(QObject::tr("Add an outcome"),
                        [&](Model& model) { outcome = hm::addOutcome(model, hyperedgeInHand(document)); }))
        return;
    document.select({{}, outcome});
    canvas.editOutcomeName(outcome);
}

void addResource(Canvas& canvas) {
    Document& document = canvas.document();
    Id item = 0;
    if (!document.apply(QObject::tr("Add a resource"),
                        [&](Model& model) { item = hm::addResource(model, hyperedgeInHand(document)); }))
        return;
    document.select({{item}, {}});
    canvas.editName(item);
}

void remove(Document& document) {
    const Selection selection = document.selection();
    const bool done = document.apply(QObject::tr("Delete"), [&](Model& model) {
        if (selection.arc) removeArc(model, *selection.arc);
        removeParts(model, selection.parts);
    });
    if (done) document.select({}); // or the next outcome would take the place of one that was deleted
}

void selectAll(Document& document) {
    Ids all(document.problem().classIds.begin(), document.problem().classIds.end());
    all.insert(document.problem().edgeIds.begin(), document.problem().edgeIds.end());
    document.select({all, {}});
}

void align(Document& document, Alignment alignment) {
    const auto axis = alignment == Alignment::Row || alignment == Alignment::SpreadDown ? &Point::y : &Point::x;
    const Ids ids = document.selection().parts;
    document.apply(QObject::tr("Align"), [&](Model& model) {
        std::vector<double*> values;
        double total = 0;
        for (const Id id : ids)
            if (auto* position = positionOf(model, id); position && *position)
                total += *values.emplace_back(&(**position.*axis));
        if (values.size() < 2) return;
        std::ranges::stable_sort(values, {}, [](const double* value) { return *value; });
        const double first = *values.front();
        const double gap = (*values.back() - first) / (count(values) - 1);
        const bool inLine = alignment == Alignment::Row || alignment == Alignment::Column;
        for (int k = 0; k < count(values); ++k)
            *values[k] = std::round(inLine ? total / count(values) : first + k * gap);
    });
}

void copy(const Document& document) {
    if (!document.selection().parts.empty())
        QApplication::clipboard()->setText(qs(writeHmatch(extract(document.model(), document.selection().parts))));
}

bool enterRules(Canvas& canvas, const std::string& text) {
    Document& document = canvas.document();
    const Id lastBefore = document.model().lastId;
    std::vector<Warning> warnings;
    const auto edit = [&](Model& model) {
        // While the drawing is just as it was laid out, it is laid out again as it grows.
        Model automatic = model;
        const bool small = count(model.classes) + count(model.hyperedges) <= 100;
        if (small) layOut(automatic);
        const bool untouched = small && automatic == model;
        warnings = addRules(model, text);
        if (untouched) layOut(model);
    };
    if (!document.apply(QObject::tr("Enter rules"), edit)) return false;
    Ids added;
    for (const Hyperedge& edge : document.model().hyperedges)
        if (edge.id > lastBefore) added.insert(edge.id);
    document.select({added, {}});
    if (!warnings.empty()) emit document.refused(qs(warnings[0].text));
    canvas.fit();
    return true;
}

void paste(Canvas& canvas) {
    if (const std::string text = QApplication::clipboard()->text().remove('\r').toStdString();
        !text.starts_with('{') && looksLikeRules(text)) {
        enterRules(canvas, text);
        return;
    }
    try {
        place(canvas, QObject::tr("Paste"),
              readModel("the clipboard", QApplication::clipboard()->text().toStdString()).model);
    } catch (const InputError& error) {
        emit canvas.document().refused(QObject::tr("There is no model to paste. %1").arg(sentence(qs(error.what()))));
    }
}

void duplicate(Canvas& canvas) {
    const Document& document = canvas.document();
    if (!document.selection().parts.empty())
        place(canvas, QObject::tr("Duplicate"), extract(document.model(), document.selection().parts));
}

void selectNextNode(Canvas& canvas, int direction, bool adding) {
    const Diagram& diagram = canvas.diagram();
    const int size = count(diagram.nodes);
    if (size == 0) return;
    Selection selection = canvas.document().selection();
    if (selection.arc) selection.parts = {selection.arc->edge};
    // The node reached last moves on; when adding, it stays and another sets out from it.
    const Id last = canvas.property("reached").toInt();
    const Id from = selection.parts.contains(last) || selection.parts.empty() ? last : *selection.parts.rbegin();
    const bool started = selection.parts.contains(from) && diagram.find(from);
    int index = started ? diagram.indexOf.at(from) : -std::max(0, direction);
    if (!adding && selection.parts.contains(last))
        selection.parts.erase(last);
    else if (!adding)
        selection.parts.clear();
    Id reached = 0;
    for (int tries = 0; tries < size; ++tries) {
        index = (index + direction + size) % size;
        if (diagram.nodes[index].kind == Diagram::Kind::Outcome) continue; // it is reached among the arcs
        reached = diagram.nodes[index].id;
        if (!selection.parts.contains(reached)) break;
    }
    selection.parts.insert(reached);
    canvas.setProperty("reached", reached);
    canvas.document().select({selection.parts, {}});
    canvas.reveal(reached);
}

void selectNextArc(Canvas& canvas) {
    const Diagram& diagram = canvas.diagram();
    const Selection selection = canvas.document().selection();
    const Id selectedNode = selection.parts.empty() ? 0 : *selection.parts.begin();
    const Diagram::Node* node = diagram.find(selection.arc ? selection.arc->edge : selectedNode);
    if (!node || node->links.empty()) return;
    auto next =
        std::ranges::find_if(node->links, [&](int k) { return diagram.idOf(diagram.links[k]) == selection.arc; });
    if (next != node->links.end()) ++next;
    if (next == node->links.end()) next = node->links.begin();
    if (diagram.nodes[diagram.links[*next].hub].kind == Diagram::Kind::Hub)
        canvas.document().select({{}, diagram.idOf(diagram.links[*next])});
}

void layOutAgain(Canvas& canvas) {
    runWithProgress(&canvas, QObject::tr("Laying out…"),
                    [&canvas, before = canvas.document().snapshot().model](const Stop&) -> std::function<void()> {
                        Model placed = *before;
                        layOut(placed);
                        return [&canvas, placed] {
                            canvas.document().apply(QObject::tr("Lay out"), [&](Model& model) { model = placed; });
                            canvas.fit();
                        };
                    });
}

} // namespace hm::editing

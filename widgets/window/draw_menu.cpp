#include "widgets/arrivals/sources_page.h"
#include "widgets/canvas/editing.h"
#include "widgets/window/menus.h"

#include <QActionGroup>
#include <QToolBar>

namespace hm {

QList<QAction*> Menus::addProcessActions() {
    const Test hasHyperedge = [this] { return editable() && editing::hyperedgeInHand(document_) != 0; };
    const Test hasOnlyThat = [=, this] { return hasHyperedge() && !selection().arc; };
    return {add(
                tr("&Hold the class instead"), {}, [this] { editing::switchHold(document_); },
                [this] { return hasArcOf(ArcId::weights); },
                tr("It is busy until the matching ends, and then comes back, as a machine or a worker does.")),
            add(
                tr("Ta&ke the class instead"), {}, [this] { editing::switchHold(document_); },
                [this] { return hasArcOf(ArcId::holds); }, tr("It is used up, and does not come back.")),
            add(
                tr("Set the &duration"), Qt::Key_D, [this] { canvas_.editValue(selection()); }, hasOnlyThat,
                tr("How long a matching takes. What it makes appears at the end.")),
            add(
                tr("Add a r&esource"), {}, [this] { editing::addResource(canvas_); }, hasOnlyThat,
                tr("A machine or a worker, which is busy until the matching ends.")),
            add(
                tr("Add an outco&me"), {}, [this] { editing::addOutcome(canvas_); }, hasHyperedge,
                tr("One way in which a matching can end, such as a pass or a failure."))};
}

void Menus::buildDraw() {
    startMenu(tr("&Draw"));
    auto* tools = new QActionGroup(this);
    for (const auto& [tool, text, key, iconName, tip] :
         {std::tuple{Tool::Select, tr("&Select tool"), Qt::Key_V, "select",
                     tr("Select and move. Dropping a node on another connects them.")},
          {Tool::AddClass, tr("&Class tool"), Qt::Key_K, "class", tr("Each click adds a class.")},
          {Tool::Connect, tr("C&onnect tool"), Qt::Key_E, "connect", tr("Each drag makes a hyperedge or an arc.")}}) {
        QAction* action = tools->addAction(add(text, key, [this, chosen = tool] { canvas_.setTool(chosen); }, {}, tip));
        action->setCheckable(true);
        onToolBar(action, iconName)->setChecked(tool == Tool::Select);
    }
    toolBar_->addSeparator();
    menu_->addSeparator();
    QList<QAction*> first{add(
        tr("&Add a class"), Qt::Key_C, [this] { canvas_.addClassAt(std::exchange(contextSpot_, std::nullopt)); },
        [this] { return editable(); })};
    first << add(
        tr("&Join the selected classes"), Qt::Key_J, [this] { editing::join(document_); },
        [this] {
            return hasParts() && std::ranges::any_of(document_.problem().classIds,
                                                     [this](Id id) { return selection().parts.contains(id); });
        },
        tr("In a new hyperedge, or in the selected one."));
    first << add(
        tr("Add an ou&tlet"), Qt::Key_O, [this] { editing::addOutlets(document_); },
        [this] {
            return hasParts() && std::ranges::any_of(document_.problem().classIds,
                                                     [this](Id id) { return selection().parts.contains(id); });
        },
        tr("A hyperedge that takes the selected class away alone: scrap, a return or a sale."));
    first << add(
        tr("Re&name"), Qt::Key_F2,
        [this] {
            if (const auto arc = selection().arc; arc && arc->isOutcome())
                canvas_.editOutcomeName(*arc);
            else
                canvas_.editName(arc ? arc->edge : *selection().parts.begin());
        },
        [this] { return editable() && (selection().parts.size() == 1 || selection().arc); });
    QAction* change = add(
        tr("Change the rate or &weight"), Qt::Key_Equal, [this] { canvas_.editValue(selection()); },
        [this] { return hasOneClass() || (editable() && selection().arc); }, tr("Or just start typing the number."));
    first << change;
    refreshers_.emplace_back([this, change, usual = change->text()] {
        const auto arc = selection().arc;
        const bool units = hasOneClass() && resourcesOf(document_.model()).contains(*selection().parts.begin());
        const QString ofParts = units ? tr("Change the units") : usual;
        change->setText(arc && arc->isOutcome() ? tr("Change the chance") : ofParts);
    });
    first << add(
        tr("&Reverse the arc"), Qt::Key_R, [this] { editing::reverse(document_); },
        [this] { return hasArcOf(ArcId::weights); }, tr("Consumed becomes produced, and the other way round."));
    first << addProcessActions();
    first << add(
        tr("Add a so&urce of batches"), {}, [this] { addSource(document_, SourceKind::Batch); },
        [this] { return hasParts(); }, tr("It brings the selected classes together."));
    contextActions_ = first + contextActions_;
    addSwitch(
        tr("T&ype rules"), tr("Ctrl+T"), [this](bool on) { window_.setTypingRules(on); },
        [this] { return window_.typingRules(); }, tr("Such as: lace wheel: rim + 3 spoke -> wheel"));
    menu_->addSeparator();
    addSubmenu(tr("Arran&ge"), [this] {
        using editing::Alignment;
        for (const auto& [text, alignment] : {std::pair{tr("In a &row"), Alignment::Row},
                                              {tr("In a &column"), Alignment::Column},
                                              {tr("Evenly &across"), Alignment::SpreadAcross},
                                              {tr("Evenly &down"), Alignment::SpreadDown}})
            inContext(add(
                text, {}, [this, chosen = alignment] { editing::align(document_, chosen); },
                [this] { return hasParts(2); }));
    });
    onToolBar(add(
                  tr("&Lay out automatically"), tr("Ctrl+L"), [this] { editing::layOutAgain(canvas_); },
                  [this] { return editable(); }),
              "layout");
    addSetting(tr("Snap to the gr&id"), {}, "snap", true, [this](bool on) { canvas_.setSnapping(on); });
}

} // namespace hm

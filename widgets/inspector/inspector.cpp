#include "widgets/inspector/inspector.h"

#include "engine/model/colours.h"
#include "widgets/inspector/factor_slider.h"
#include "widgets/inspector/field.h"
#include "widgets/inspector/hyperedge_form.h"
#include "widgets/inspector/law_editor.h"

#include <QColorDialog>
#include <QComboBox>
#include <QInputDialog>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>
#include <QTimer>
#include <QToolButton>

namespace hm {
namespace {

constexpr int mostLaws = 3;

Binding patienceBinding(Id item) {
    Binding binding = meanTimeBinding({.item = item});
    binding.question = [](const Model& model, const std::string& text) {
        return model.continuous || trimmed(text).empty()
                   ? QString()
                   : QObject::tr(
                         "A patience needs continuous time. Switch the model to it? The rates stay as they are.");
    };
    return binding;
}

} // namespace

Inspector::Inspector(Workspace& workspace) : workspace_(workspace), document_(workspace.document) {
    fillWith(this, column({form_, laws_}));
    document_.changes().watch(Change::Model | Change::Selection, this, &Inspector::refresh);
    refresh();
}

void Inspector::refresh() {
    const Model& model = document_.model();
    const Selection& selection = document_.selection();
    const Id only = selection.parts.size() == 1 ? *selection.parts.begin() : 0;
    const Hyperedge* edge = findById(model.hyperedges, selection.arc ? selection.arc->edge : only);
    const ItemClass* item = findById(model.classes, only);
    showLaws(item);
    const auto parts = selection.parts.size();
    if (edge)
        showHyperedge(*edge);
    else if (item && document_.problem().isResource(static_cast<int>(item - model.classes.data())))
        showResource(*item);
    else if (item)
        showClass(*item);
    else if (QFormLayout* form = form_->reshape(format("{} parts {}", parts, model.notes.empty())); form && parts > 1)
        form->addRow(plainLabel(
            tr("%1 parts are selected. J joins the classes in a hyperedge, and Draw ▸ Arrange lines them up.")
                .arg(parts)));
    else if (form && model.notes.empty())
        form->addRow(plainLabel(tr("Select a class, a hyperedge or an arc to edit it here.")));
    form_->setVisible(edge || item || parts > 1 || model.notes.empty());
}

void Inspector::showLaws(const ItemClass* item) {
    const Model& model = document_.model();
    std::vector<const Source*> bringers;
    const int open = openLaw_.value_or(item && item->patience ? -1 : 1);
    std::string shape = item ? format("{} {} {} {}", item->id, item->name, item->patience.has_value(), open) : "";
    for (const Source& source : model.sources)
        if (item && findByItem(source.items, item->id)) {
            bringers.push_back(&source);
            shape += format(" {} {} {}", source.id, static_cast<int>(source.kind), sourceLabel(model, source));
        }
    laws_->setVisible(!bringers.empty() || (item && item->patience));
    QFormLayout* form = laws_->reshape(shape);
    if (!form || !item) return;
    form->setContentsMargins(8, 0, 8, 0);
    const auto addEditor = [&](int number, Id source, const QString& title, const QString& subject) {
        const auto makeRow = [=, this](QWidget* choice) {
            QToolButton* bars = iconButton("bars", tr("Show or hide the distribution of %1").arg(subject), [=, this] {
                openLaw_ = number == open ? -1 : number;
                refresh();
            });
            bars->setCheckable(true);
            bars->setChecked(number == open);
            return row({{plainLabel(title), 1}, {choice, 1}, bars});
        };
        form->addRow(new LawEditor(document_, {source, item->id}, makeRow, number == open));
    };
    if (item->patience) addEditor(0, 0, tr("How it varies"), tr("the patience"));
    for (int k = 0; k < std::min(count(bringers), mostLaws); ++k) {
        const QString title = bringers.size() == 1 ? tr("Batch size") : qs(sourceLabel(model, *bringers[k]));
        addEditor(k + 1, bringers[k]->id, title, bringers.size() == 1 ? tr("the batch size") : title);
    }
    if (count(bringers) > mostLaws) form->addRow(plainLabel(tr("Its other sources are under Arrivals.")));
}

void Inspector::scrollToLaws() {
    openLaw_ = 1;
    refresh();
    QTimer::singleShot(50, this, [this] { // once they are laid out
        for (QWidget* above = parentWidget(); above; above = above->parentWidget())
            if (auto* area = qobject_cast<QScrollArea*>(above))
                area->verticalScrollBar()->setValue(laws_->mapTo(area->widget(), QPoint()).y());
    });
}

void Inspector::showHyperedge(const Hyperedge& edge) {
    if (QFormLayout* form = form_->reshape(HyperedgeForm::shapeOf(document_, edge)))
        HyperedgeForm(document_, *form, edge).build();
}

void Inspector::showClass(const ItemClass& item) {
    const Id id = item.id;
    const std::string& unit = document_.model().unit;
    QFormLayout* form = form_->reshape(format("class {} {} {}", id, item.name, unit));
    if (!form) return;
    form->addRow(row({{heading(tr("Class")), 1},
                      button(tr("Colour…"), [this, id] { askColour(id); }),
                      button(tr("Inject…"), [this] { askToInject(workspace_, this); })}));
    form->addRow(tr("Name"), new Field(document_, nameBinding(id)));
    auto* rate = new Field(document_, rateBinding(document_.model(), id), tr("none: an intermediate class"));
    form->addRow(tr("Rate"), unit.empty() ? rate : row({{rate, 1}, new QLabel(qs(perUnit(unit)))}));
    form->addRow(QString(), new FactorSlider(workspace_, {id}));
    const auto field = [&](const QString& name, std::optional<Number> ItemClass::* number, const QString& placeholder,
                           const QString& tip) {
        auto* made = new Field(
            document_, optionalBinding(name, [=](auto& model) -> auto& { return byId(model.classes, id).*number; }),
            placeholder);
        made->setToolTip(tip);
        return made;
    };
    const auto addPair = [&](const QString& label, QWidget* first, const QString& secondLabel, QWidget* second) {
        auto* between = new QLabel(secondLabel);
        between->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Penalty")));
        form->addRow(label, row({{first, 1}, between, {second, 1}}));
    };
    addPair(tr("Initial"), field(tr("Initial amount"), &ItemClass::initial, "0", tr("What waits at the start.")),
            tr("Cost"), field(tr("Cost"), &ItemClass::cost, "1", tr("Of holding one item for a unit of time.")));
    auto* patience = new Field(document_, patienceBinding(id), tr("for ever"));
    patience->setToolTip(
        tr("How long an item waits, on average, before it leaves unmatched. Once it has one, choose its law below.") +
        (unit.empty() ? QString() : tr(" It is in %1s, unless you type a unit, as in 8 min.").arg(qs(unit))));
    addPair(tr("Capacity"),
            field(tr("Capacity"), &ItemClass::capacity, tr("none"),
                  tr("The most that stays after the matchings. The rest is lost.")),
            tr("Penalty"),
            field(tr("Penalty"), &ItemClass::penalty, "0",
                  tr("The cost of losing one item, to its patience or the capacity.")));
    form->addRow(tr("Patience"), withTimeUnit(patience, unit));
}

void Inspector::showResource(const ItemClass& item) {
    const Id id = item.id;
    Strings holders;
    for (const Hyperedge& edge : document_.model().hyperedges)
        if (findByItem(edge.holds, id)) holders.push_back(edge.name);
    QFormLayout* form = form_->reshape(format("resource {} {} {}", id, item.name, listed(holders)));
    if (!form) return;
    form->addRow(row({{heading(tr("Resource")), 1}, button(tr("Colour…"), [this, id] { askColour(id); })}));
    form->addRow(tr("Name"), new Field(document_, nameBinding(id)));
    form->addRow(tr("Units"), row({{new Field(document_, unitsBinding(document_.model(), id), "0"), 2},
                                   {new FactorSlider(workspace_, {id}), 5}}));
    auto* cost = new Field(
        document_, optionalBinding(tr("Cost"), [id](auto& model) -> auto& { return byId(model.classes, id).cost; }),
        "0");
    cost->setToolTip(tr("Of one idle unit, for a unit of time."));
    form->addRow(tr("Cost while idle"), cost);
    form->addRow(plainLabel(tr("It is held by %1.").arg(qs(listed(holders)))));
}

void Inspector::askColour(Id id) {
    const Model& now = document_.model();
    const QColor colour =
        QColorDialog::getColor(QColor(qs(classColour(now, indexById(now.classes).at(id)))), this, tr("Colour"));
    if (colour.isValid())
        document_.apply(tr("Change colour"),
                        [&](Model& model) { byId(model.classes, id).colour = colour.name().toStdString(); });
}

void askToInject(Workspace& workspace, QWidget* parent) {
    const Model& model = workspace.document.model();
    const Ids& selected = workspace.document.selection().parts;
    const ItemClass* item = selected.size() == 1 ? findById(model.classes, *selected.begin()) : nullptr;
    if (!item) return;
    const auto index = static_cast<int>(item - model.classes.data());
    bool given = false;
    const double amount = QInputDialog::getDouble(
        parent, QObject::tr("Inject a batch"),
        plainToolTip(QObject::tr("How much of %1 arrives now?").arg(qs(item->name))), 10, 0.01, 1e12, 2, &given);
    if (given && index < workspace.document.problem().classes()) workspace.liveRun.inject(index, amount);
}

} // namespace hm

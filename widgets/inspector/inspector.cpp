#include "widgets/inspector/inspector.h"

#include "engine/formats/tables/patience_cells.h"
#include "engine/model/colours.h"
#include "widgets/inspector/factor_slider.h"
#include "widgets/inspector/field.h"
#include "widgets/inspector/formula_field.h"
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

constexpr int mostArcFields = 60;
constexpr int mostLaws = 3;

Binding patienceBinding(Id item) {
    return {
        QObject::tr("Patience"),
        [=](const Model& model, const Problem& problem) { return patienceText(model, problem, item); },
        [=](Model& model, const std::string& text) {
            const auto law = lawInCell(trimmed(text), CellNumbers(Sheet("", ',')));
            setMeanPatience(model, item,
                            trimmed(text).empty() ? Number{""} : (law ? Number{"1"} : Number::typed(text)));
            if (law) byId(model.classes, item).patience = law;
        },
        [](const Model& model, const std::string& text) {
            return model.continuous || trimmed(text).empty()
                       ? QString()
                       : QObject::tr(
                             "A patience needs continuous time. Switch the model to it? The rates stay as they are.");
        }};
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
    if (unit.empty()) return form->addRow(tr("Patience"), patience);
    auto* units = new QLabel;
    const auto showUnits = [=] { units->setText(hasOwnUnit(patience->text().toStdString()) ? "" : qs(unit + "s")); };
    connect(patience, &QLineEdit::textChanged, units, showUnits);
    showUnits();
    form->addRow(tr("Patience"), row({{patience, 1}, units}));
}

void Inspector::askColour(Id id) {
    const Model& now = document_.model();
    const QColor colour =
        QColorDialog::getColor(QColor(qs(classColour(now, indexById(now.classes).at(id)))), this, tr("Colour"));
    if (colour.isValid())
        document_.apply(tr("Change colour"),
                        [&](Model& model) { byId(model.classes, id).colour = colour.name().toStdString(); });
}

void Inspector::showHyperedge(const Hyperedge& edge) {
    const Model& model = document_.model();
    const Id id = edge.id;
    std::string shape = format("hyperedge {} {}", id, join(namesOf(model.classes), "\n"));
    for (const Arc& arc : edge.arcs) shape += format(" {}{}", arc.item, produces(arc));
    QFormLayout* form = form_->reshape(shape);
    if (!form) return;
    form->addRow(heading(tr("Hyperedge")));
    form->addRow(tr("Name"), new Field(document_, nameBinding(id)));
    const auto indexOf = indexById(model.classes);
    for (const Arc& arc : std::span(edge.arcs).first(std::min(count(edge.arcs), mostArcFields)))
        addArcRow(*form, {id, arc.item}, produces(arc), indexOf.at(arc.item));
    addClassPicker(*form, edge);
    form->addRow(
        tr("Reward"),
        new Field(document_,
                  optionalBinding(tr("Reward"), [id](auto& from) -> auto& { return byId(from.hyperedges, id).reward; }),
                  "0"));
    form->addRow(tr("Priority"),
                 new Field(document_,
                           optionalBinding(tr("Priority"),
                                           [id](auto& from) -> auto& { return byId(from.hyperedges, id).priority; }),
                           "0"));
    addFormulas(*form, id);
}

void Inspector::addFormulas(QFormLayout& form, Id edge) {
    const auto add = [&](const QString& name, std::optional<Number> Hyperedge::* formula, const QString& placeholder,
                         const QString& tip) {
        auto* field = new FormulaField(
            document_,
            optionalBinding(name, [=](auto& model) -> auto& { return byId(model.hyperedges, edge).*formula; }),
            placeholder);
        field->setToolTip(plainToolTip(tip));
        auto* label = new QLabel(name);
        label->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Score")) + 6);
        form.addRow(row({label, {field, 1}})); // across the panel, since formulas are long
        form.addRow(field->mistake());
        field->mistake()->hide();
    };
    add(tr("When"), &Hyperedge::when, tr("always; or a test of the queues"),
        tr("Under the policy custom, it is matched only while this holds. A class's name stands for its queue, as in: "
           "driver > 2 and [short trip] >= 1"));
    add(tr("Score"), &Hyperedge::score, tr("as under longest"),
        tr("Of the matchings that are possible and allowed, the policy custom makes the one with the greatest score."));
    QWidget* reminder = row({{plainLabel(tr("Only custom follows these.")), 1}, button(tr("Use custom"), [this] {
                                 RunChoice choice = document_.runChoice();
                                 choice.policy = "custom";
                                 choice.options.clear();
                                 document_.setRunChoice(std::move(choice));
                             })});
    form.addRow(reminder);
    const auto remind = [this, reminder, edge] {
        const Hyperedge* shown = findById(document_.model().hyperedges, edge);
        reminder->setVisible(shown && shown->hasFormula() && document_.policy() != "custom");
    };
    document_.changes().watch(Change::Model | Change::RunChoice, reminder, remind);
    remind();
}

bool Inspector::produces(const Arc& arc) const {
    return evaluate(arc.weight.text, document_.problem().parameters).number < 0;
}

void Inspector::addArcRow(QFormLayout& form, ArcId arc, bool produced, int v) {
    const QString name = qs(document_.model().classes[v].name);
    QComboBox* direction = comboBox(tr("Direction of %1").arg(name), {tr("consumed"), tr("produced")});
    direction->setCurrentIndex(produced ? 1 : 0);
    connect(direction, &QComboBox::currentIndexChanged, this, [this, arc] {
        document_.apply(tr("Reverse arc"), [&](Model& model) { reverseArc(model, arc.edge, arc.item); });
    });
    Binding weight = weightBinding(arc);
    weight.name = tr("Weight of %1").arg(name);
    const auto remove = [this, arc] {
        document_.apply(tr("Delete arc"), [&](Model& model) { drawArc(model, arc.edge, arc.item, {}); });
    };
    form.addRow(
        nameLabel(name, QColor(qs(classColour(document_.model(), v)))),
        row({{new Field(document_, weight), 1}, direction, iconButton("remove", tr("Remove %1").arg(name), remove)}));
}

void Inspector::addClassPicker(QFormLayout& form, const Hyperedge& edge) {
    QComboBox* picker = comboBox(tr("Add a class to the hyperedge"));
    picker->setPlaceholderText(tr("Add a class…"));
    for (const ItemClass& item : document_.model().classes)
        if (!findByItem(edge.arcs, item.id)) picker->addItem(qs(item.name), item.id);
    picker->setEnabled(picker->count() > 0);
    connect(picker, &QComboBox::activated, this, [this, picker, id = edge.id] {
        document_.apply(tr("Add arc"), [&](Model& model) { drawArc(model, id, picker->currentData().toInt(), {"1"}); });
    });
    form.addRow(QString(), picker);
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

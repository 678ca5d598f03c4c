#include "widgets/inspector/hyperedge_form.h"

#include "engine/model/colours.h"
#include "widgets/drawing/captions.h"
#include "widgets/inspector/bar_editor.h"
#include "widgets/inspector/formula_field.h"
#include "widgets/inspector/law_editor.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace hm {
namespace {

constexpr int mostArcFields = 60;

/// In the order of the list that offers them.
enum class ArcRole : char { Consumed, Produced, Held };

ArcRole roleOf(const Document& document, ArcId arc) {
    if (arc.isHold()) return ArcRole::Held;
    const Arc* found = findArc(document.model(), arc);
    return found && evaluate(found->weight.text, document.problem().parameters).number < 0 ? ArcRole::Produced
                                                                                           : ArcRole::Consumed;
}

void changeRole(Document& document, ArcId arc, ArcRole wanted) {
    const ArcRole before = roleOf(document, arc);
    const bool switches = before == ArcRole::Held || wanted == ArcRole::Held;
    if (wanted == before) return;
    document.apply(switches ? QObject::tr("Change arc") : QObject::tr("Reverse arc"), [&](Model& model) {
        if (switches) switchHold(model, arc);
        if (!switches || wanted == ArcRole::Produced) reverseArc(model, arc.edge, arc.item);
    });
}

/// The law of a duration, with a button for its bars. A table has them open, since it is there to be drawn.
QWidget* durationLawEditor(Document& document, Id edge) {
    const SizePlace place{.edge = edge};
    auto* bars = new BarEditor(document, place);
    QWidget* editor = column({bars});
    bars->hide();
    const auto makeRow = [=, &document](QWidget* choice) {
        if (place.in(document.model()).law == "table") bars->show();
        QToolButton* toggle = iconButton("bars", QObject::tr("Show or hide the distribution of the duration"), {});
        toggle->setCheckable(true);
        toggle->setChecked(!bars->isHidden());
        QObject::connect(toggle, &QToolButton::toggled, bars, &QWidget::setVisible);
        return row({{plainLabel(QObject::tr("How it varies")), 1}, {choice, 1}, toggle});
    };
    static_cast<QBoxLayout*>(editor->layout())->insertWidget(0, new LawEditor(document, place, makeRow, false));
    return editor;
}

} // namespace

std::string HyperedgeForm::shapeOf(const Document& document, const Hyperedge& edge) {
    const Model& model = document.model();
    std::string shape = format("hyperedge {} {} {}", edge.id, model.unit, join(namesOf(model.classes), "\n"));
    forEachListOfArcs(edge, [&](const std::vector<Arc>& arcs) {
        shape += ";";
        for (const Arc& arc : arcs)
            shape += format(" {}{}", arc.item, evaluate(arc.weight.text, document.problem().parameters).number < 0);
    });
    return shape;
}

void HyperedgeForm::build() {
    form_.addRow(heading(tr("Hyperedge")));
    form_.addRow(tr("Name"), new Field(document_, nameBinding(edge_.id)));
    addArcs(edge_.arcs, ArcId::weights);
    addArcs(edge_.holds, ArcId::holds);
    form_.addRow(QString(), classPicker(ArcId::weights));
    form_.addRow(tr("Reward"), numberField(tr("Reward"), &Hyperedge::reward, "0"));
    form_.addRow(tr("Priority"), numberField(tr("Priority"), &Hyperedge::priority, "0"));
    addDuration();
    addOutcomes();
    addFormulas();
}

Field* HyperedgeForm::numberField(const QString& name, std::optional<Number> Hyperedge::* number,
                                  const QString& placeholder) const {
    const auto locate = [number, id = edge_.id](auto& model) -> auto& { return byId(model.hyperedges, id).*number; };
    return new Field(document_, optionalBinding(name, locate), placeholder);
}

void HyperedgeForm::addArcs(const std::vector<Arc>& arcs, int list) {
    const Model& model = document_.model();
    const auto indexOf = indexById(model.classes);
    for (const Arc& each : std::span(arcs).first(std::min(count(arcs), mostArcFields))) {
        const ArcId arc{edge_.id, each.item, list};
        const int v = indexOf.at(each.item);
        const QString name = qs(model.classes[v].name);
        const QString where = list >= 0 ? tr("%1 in outcome %2").arg(name).arg(list + 1) : name;
        Binding weight = weightBinding(arc);
        weight.name = (arc.isHold() ? tr("Amount held of %1") : tr("Weight of %1")).arg(where);
        const auto remove = [&document = document_, arc] {
            document.apply(tr("Delete arc"), [&](Model& changed) { removeArc(changed, arc); });
        };
        form_.addRow(nameLabel(name, QColor(qs(classColour(model, v)))),
                     row({{new Field(document_, weight), 1},
                          list >= 0 ? new QLabel(tr("produced")) : roleChoice(arc, name),
                          iconButton("remove", tr("Remove %1").arg(where), remove)}));
    }
}

QWidget* HyperedgeForm::roleChoice(ArcId arc, const QString& name) const {
    QComboBox* choice = comboBox(tr("Direction of %1").arg(name), {tr("consumed"), tr("produced"), tr("held")});
    choice->setToolTip(tr("What is held is busy until the matching ends, and then comes back, as a machine does."));
    choice->setCurrentIndex(static_cast<int>(roleOf(document_, arc)));
    QObject::connect(choice, &QComboBox::activated, choice, [&document = document_, arc, choice](int index) {
        changeRole(document, arc, static_cast<ArcRole>(index));
        choice->setCurrentIndex(static_cast<int>(roleOf(document, arc))); // in case it was refused
    });
    return choice;
}

QWidget* HyperedgeForm::classPicker(int list) const {
    const Problem& problem = document_.problem();
    const bool ofOutcome = list >= 0;
    QComboBox* picker =
        comboBox(ofOutcome ? tr("Add a class to outcome %1").arg(list + 1) : tr("Add a class to the hyperedge"));
    picker->setPlaceholderText(ofOutcome ? tr("Produce a class…") : tr("Add a class…"));
    for (int v = 0; v < problem.classes(); ++v) {
        const Id item = problem.classIds[v];
        const bool there = findByItem(ofOutcome ? edge_.outcomes[list].makes : edge_.arcs, item) != nullptr;
        if (problem.isResource(v) ? !ofOutcome && !findByItem(edge_.holds, item) : !there)
            picker->addItem(qs(problem.classNames[v]), item);
    }
    picker->setEnabled(picker->count() > 0);
    QObject::connect(picker, &QComboBox::activated, picker, [&document = document_, picker, list, edge = edge_.id] {
        const Id item = picker->currentData().toInt();
        document.apply(tr("Add arc"), [&](Model& model) {
            if (list >= 0) return makeByOutcome(model, {edge, item, list});
            setArcAmount(model, {edge, item, resourcesOf(model).contains(item) ? ArcId::holds : ArcId::weights}, {"1"});
        });
    });
    return picker;
}

void HyperedgeForm::addDuration() {
    const Id id = edge_.id;
    const std::string& unit = document_.model().unit;
    auto* duration = new Field(document_, meanTimeBinding({.edge = id}), tr("none: it ends at once"));
    duration->setToolTip(
        tr("How long a matching takes, on average. What it makes appears at the end.") +
        (unit.empty() ? QString() : tr(" It is in %1s, unless you type a unit, as in 8 min.").arg(qs(unit))));
    form_.addRow(tr("Duration"), withTimeUnit(duration, unit));
    QWidget* law = durationLawEditor(document_, id);
    form_.addRow(law);
    Field* cost = numberField(tr("Cost in progress"), &Hyperedge::cost, tr("same as its inputs"));
    cost->setToolTip(tr("Of one matching in progress, for a unit of time."));
    QWidget* costRow = row({{plainLabel(tr("Cost in progress")), 1}, {cost, 1}});
    form_.addRow(costRow);
    // They are hidden, and not left out, so that typing a duration does not rebuild its own field.
    const auto follow = [=, &document = document_, form = &form_] {
        const bool lasts = SizePlace{.edge = id}.findIn(document.model()) != nullptr;
        for (QWidget* each : {law, costRow}) form->setRowVisible(each, lasts);
    };
    document_.changes().watch(Change::Model, law, follow);
    follow();
}

void HyperedgeForm::addOutcomes() {
    const Id id = edge_.id;
    for (int k = 0; k < std::min(count(edge_.outcomes), mostArcFields); ++k) addOutcomeRows(k);
    if (!edge_.outcomes.empty()) {
        QLabel* rest = plainLabel();
        form_.addRow(rest);
        const auto follow = [=, &document = document_, form = &form_] {
            const Hyperedge* edge = findById(document.model().hyperedges, id);
            const Rational left = edge ? chanceLeft(*edge, document.problem().parameters) : Rational(0);
            rest->setText(tr("The other %1 of matchings make nothing more.").arg(qs(chanceCaption(left))));
            form->setRowVisible(rest, left > 0);
        };
        document_.changes().watch(Change::Model, rest, follow);
        follow();
    }
    QPushButton* add = button(tr("Add an outcome"), [&document = document_, id] {
        document.apply(tr("Add an outcome"), [id](Model& model) { addOutcome(model, id); });
    });
    add->setToolTip(tr("One way in which a matching can end, such as a pass or a failure."));
    form_.addRow(QString(), add);
}

void HyperedgeForm::addOutcomeRows(int number) {
    const ArcId outcome{edge_.id, 0, number};
    const auto remove = [&document = document_, outcome] {
        document.apply(tr("Delete outcome"), [&](Model& model) { removeArc(model, outcome); });
    };
    form_.addRow(heading(tr("Outcome")), row({{new Field(document_, outcomeNameBinding(outcome), tr("its name")), 1},
                                              iconButton("remove", tr("Remove outcome %1").arg(number + 1), remove)}));
    auto* chance = new Field(document_, chanceBinding(outcome));
    chance->setToolTip(tr("Such as 0.2, or 20 %. If the chances would add up to more than 1, the others are lowered."));
    auto* reward =
        new Field(document_,
                  optionalBinding(tr("Reward of outcome %1").arg(number + 1),
                                  [outcome](auto& model) -> auto& { return outcomeIn(model, outcome).reward; }),
                  "0");
    form_.addRow(tr("Chance"), row({{chance, 1}, new QLabel(tr("Reward")), {reward, 1}}));
    addArcs(edge_.outcomes[number].makes, number);
    form_.addRow(QString(), classPicker(number));
}

void HyperedgeForm::addFormulas() {
    const Id edge = edge_.id;
    const auto add = [&](const QString& name, std::optional<Number> Hyperedge::* formula, const QString& placeholder,
                         const QString& tip) {
        auto* field = new FormulaField(
            document_,
            optionalBinding(name, [=](auto& model) -> auto& { return byId(model.hyperedges, edge).*formula; }),
            placeholder);
        field->setToolTip(plainToolTip(tip));
        auto* label = new QLabel(name);
        label->setMinimumWidth(label->fontMetrics().horizontalAdvance(tr("Score")) + 6);
        form_.addRow(row({label, {field, 1}})); // across the panel, since formulas are long
        form_.addRow(field->mistake());
        field->mistake()->hide();
    };
    add(tr("When"), &Hyperedge::when, tr("always; or a test of the queues"),
        tr("Under the policy custom, it is matched only while this holds. A class's name stands for its queue, as in: "
           "driver > 2 and [short trip] >= 1"));
    add(tr("Score"), &Hyperedge::score, tr("as under longest"),
        tr("Of the matchings that are possible and allowed, the policy custom makes the one with the greatest score."));
    const auto useCustom = [&document = document_] {
        RunChoice choice = document.runChoice();
        choice.policy = "custom";
        choice.options.clear();
        document.setRunChoice(std::move(choice));
    };
    QWidget* reminder = row({{plainLabel(tr("Only custom follows these.")), 1}, button(tr("Use custom"), useCustom)});
    form_.addRow(reminder);
    const auto remind = [&document = document_, reminder, edge] {
        const Hyperedge* shown = findById(document.model().hyperedges, edge);
        reminder->setVisible(shown && shown->hasFormula() && document.policy() != "custom");
    };
    document_.changes().watch(Change::Model | Change::RunChoice, reminder, remind);
    remind();
}

} // namespace hm

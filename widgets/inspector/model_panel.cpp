#include "widgets/inspector/model_panel.h"

#include "engine/formats/unit_change.h"
#include "widgets/common/text.h"
#include "widgets/inspector/field.h"

#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace hm {
namespace {

constexpr int mostParameterRows = 200;

} // namespace

ModelPanel::ModelPanel(Document& document) : document_(document) {
    const Binding title{tr("Title"), [](const Model& model, const Problem&) { return model.title; },
                        [](Model& model, const std::string& text) { model.title = text; }};
    auto* top = new ShapedForm;
    QFormLayout* form = top->reshape({});
    form->addRow(tr("Title"), new Field(document, title, tr("Untitled model")));
    form->addRow(tr("Time"), time_);
    form->addRow(tr("Unit of time"), unit_);
    unit_->addItem(tr("(not given)"));
    for (const std::string& unit : timeUnits()) unit_->addItem(qs(unit));
    unit_->setToolTip(tr("What the rates and costs are per."));
    time_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    notes_->setAccessibleName(tr("Notes in Markdown"));
    notes_->setPlaceholderText(tr("Markdown, shown above these panels."));
    notes_->setTabChangesFocus(true);
    fillWith(this, scrolling(column({top, parameters_, {column({heading(tr("Notes")), notes_}, 8), 1}})));

    connect(time_, &QComboBox::activated, this, [this](int index) {
        if (!document_.apply(tr("Change time"), [&](Model& model) { model.continuous = index == 1; })) refresh();
    });
    connect(unit_, &QComboBox::activated, this, [this](int index) {
        changeUnit(index == 0 ? "" : timeUnits()[index - 1]);
        refresh();
    });
    connect(notes_, &QPlainTextEdit::textChanged, this, [this] {
        document_.apply(
            tr("Edit notes"), [&](Model& model) { model.notes = notes_->toPlainText().toStdString(); }, notes_);
    });
    document.changes().watch(Change::Model, this, &LazyPage::refreshIfShown);
}

/// Only the user knows whether the old unit was a slip.
void ModelPanel::changeUnit(const std::string& unit) {
    const std::string old = document_.model().unit;
    if (unit == old) return;
    const int answer = old.empty() || unit.empty() || document_.model().classes.empty()
                           ? 1
                           : ask(this, tr("Unit of time"),
                                 tr("The rates, costs and times are in %1s. Convert them to %2s, so that the system "
                                    "stays the same?")
                                     .arg(qs(old), qs(unit)),
                                 {tr("&Convert"), tr("&Keep the numbers"), tr("Cancel")});
    if (answer != 0 && answer != 1) return;
    document_.applyToAll(tr("Change unit of time"), [&](Model& model) {
        if (answer == 0) convertToUnit(model, unit);
        model.unit = unit;
    });
}

void ModelPanel::refresh() {
    const Model& model = document_.model();
    time_->setCurrentIndex(model.continuous ? 1 : 0);
    unit_->setCurrentIndex(std::max(0, unit_->findText(qs(model.unit))));
    if (notes_->toPlainText() != qs(model.notes)) {
        const QSignalBlocker quiet(notes_);
        notes_->setPlainText(qs(model.notes));
    }
    std::string shape;
    for (const Parameter& parameter : model.parameters) shape += format("{} ", parameter.id);
    QFormLayout* form = parameters_->reshape(shape);
    if (!form) return;
    form->addRow(row({{heading(tr("Parameters")), 1}, button(tr("Add one"), [this] { addParameter(); })}));
    if (model.parameters.empty())
        form->addRow(plainLabel(
            tr("A parameter is a named number with a slider. Any rate or weight can use it, as in 2 * load.")));
    else
        form->addRow(row({{new QLabel(tr("name")), 3},
                          {new QLabel(tr("value")), 2},
                          {new QLabel(tr("slider from")), 2},
                          {new QLabel(tr("to")), 3}}));
    for (const Parameter& parameter :
         std::span(model.parameters).first(std::min(count(model.parameters), mostParameterRows)))
        form->addRow(parameterRow(parameter.id));
}

QWidget* ModelPanel::parameterRow(Id id) {
    Binding name = nameBinding(id);
    name.name = tr("Parameter name");
    const auto field = [&](Binding binding) {
        auto* made = new Field(document_, std::move(binding));
        made->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        return made;
    };
    const auto remove = [this, id] {
        document_.apply(tr("Delete parameter"), [&](Model& model) { removeParts(model, {id}); });
    };
    return row({{field(name), 3},
                {field(numberBinding(tr("Parameter value"),
                                     [id](auto& model) -> auto& { return byId(model.parameters, id).value; })),
                 2},
                {field(optionalBinding(tr("Least value"),
                                       [id](auto& model) -> auto& { return byId(model.parameters, id).min; })),
                 2},
                {field(optionalBinding(tr("Greatest value"),
                                       [id](auto& model) -> auto& { return byId(model.parameters, id).max; })),
                 2},
                iconButton("remove", tr("Remove the parameter, and write its value where it was used"), remove)});
}

void ModelPanel::addParameter() {
    document_.apply(tr("Add parameter"), [](Model& model) {
        std::string name = "p";
        for (int number = 2; findByName(model.parameters, name); ++number) name = format("p{}", number);
        hm::addParameter(model, {.name = name, .value = {"1"}});
    });
}

} // namespace hm

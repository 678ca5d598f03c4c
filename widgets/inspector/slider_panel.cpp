#include "widgets/inspector/slider_panel.h"

#include "engine/model/colours.h"
#include "widgets/common/text.h"
#include "widgets/inspector/factor_slider.h"
#include "widgets/inspector/field.h"

#include <QFormLayout>
#include <QLabel>

namespace hm {
namespace {

constexpr int mostSliders = 40;

} // namespace

SliderPanel::SliderPanel(Workspace& workspace) : workspace_(workspace) {
    fillWith(this, form_);
    workspace.changes().watch(Change::Replaced, this, [this] { form_->reshape({}); }); // new scales for a new model
    workspace.changes().watch(Change::Model, this, &SliderPanel::refresh);
    workspace.changes().watch(Change::Selection, this, &SliderPanel::hideSelected);
    refresh();
}

void SliderPanel::hideSelected() {
    const Ids& selected = workspace_.document.selection().parts;
    for (const auto& [id, label] : classLabels_)
        if (label)
            static_cast<QFormLayout*>(label->parentWidget()->layout())->setRowVisible(label, selected != Ids{id});
}

void SliderPanel::refresh() {
    Document& document = workspace_.document;
    const Model& model = document.model();
    const int shown = std::min(count(model.classes), mostSliders);
    const bool leaky = document.problem().leaky();
    std::string shape = format("{} {} {}", model.classes.size(), model.unit, leaky);
    for (const Parameter& parameter : model.parameters) shape += format(" {} {}", parameter.id, parameter.name);
    for (int v = 0; v < shown; ++v)
        shape += format(" {} {} {} {}", model.classes[v].id, model.classes[v].name, model.classes[v].colour,
                        document.problem().isResource(v));
    QFormLayout* form = form_->reshape(shape);
    if (!form) return;
    form->setVerticalSpacing(1);
    const auto addRow = [&](QWidget* label, Id id, Binding binding, const QString& placeholder) {
        auto* field = new Field(document, std::move(binding), placeholder);
        field->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        auto* slider = new FactorSlider(workspace_, {id});
        connect(field, &Field::entered, slider,
                qOverload<>(&QWidget::setFocus)); // so that keys are commands again
        form->addRow(label, row({{field, 2}, {slider, 5}}));
    };
    if (!model.parameters.empty()) form->addRow(heading(tr("Parameters")));
    for (const Parameter& parameter :
         std::span(model.parameters).first(std::min(count(model.parameters), mostSliders))) {
        const Id id = parameter.id;
        addRow(nameLabel(qs(parameter.name)), id,
               numberBinding(tr("Value of %1").arg(qs(parameter.name)),
                             [id](auto& from) -> auto& { return byId(from.parameters, id).value; }),
               {});
    }
    const QString key = leaky ? QString() : tr("green: stabilisable");
    const QString title = model.unit.empty() ? tr("Arrival rates") : tr("Arrivals %1").arg(qs(perUnit(model.unit)));
    form->addRow(row({{heading(title), 1}, new QLabel(shown > 0 ? key : tr("no classes yet"))}));
    if (leaky) form->addRow(plainLabel(tr("Green: bounded. Amber: it depends on patience.")));
    classLabels_.clear();
    const auto addClassRow = [&](int v, Binding binding, const QString& placeholder) {
        const Id id = model.classes[v].id;
        classLabels_[id] = nameLabel(qs(model.classes[v].name), QColor(qs(classColour(model, v))));
        addRow(classLabels_[id], id, std::move(binding), placeholder);
    };
    for (int v = 0; v < shown; ++v)
        if (!document.problem().isResource(v)) addClassRow(v, rateBinding(model, model.classes[v].id), tr("none"));
    for (const int v : document.problem().resources) {
        if (v >= shown) break;
        if (v == document.problem().resources.front()) form->addRow(heading(tr("Units of resources")));
        addClassRow(v, unitsBinding(model, model.classes[v].id), "0");
    }
    hideSelected();
    if (shown < count(model.classes))
        form->addRow(plainLabel(tr("The other %1 are in the table under Build. Select one to see its slider.")
                                    .arg(count(model.classes) - shown)));
}

} // namespace hm

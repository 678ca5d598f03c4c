#include "widgets/arrivals/source_editor.h"

#include "engine/figures/study_figures.h"
#include "engine/model/colours.h"
#include "engine/model/laws.h"
#include "engine/model/moments.h"
#include "engine/model/source_edits.h"
#include "widgets/arrivals/bar_editor.h"
#include "widgets/inspector/factor_slider.h"
#include "widgets/inspector/field.h"

#include <QComboBox>
#include <QToolButton>

namespace hm {
namespace {

constexpr int mostItemsShown = 12;

template <class M>
auto& sizeIn(M& model, Id source, Id item) {
    auto* delivery = findByItem(byId(model.sources, source).items, item);
    if (!delivery) throw InputError("that class has been taken out of the source");
    return delivery->size;
}

Binding listBinding(const QString& name, Id source, Id item, bool values) {
    return {name,
            [=](const Model& model, const Problem&) {
                Strings texts;
                for (const Number& number :
                     values ? sizeIn(model, source, item).values : sizeIn(model, source, item).weights)
                    texts.push_back(number.text);
                return join(texts, ", ");
            },
            [=](Model& model, const std::string& text) {
                Size& size = sizeIn(model, source, item);
                auto& list = values ? size.values : size.weights;
                list.clear();
                for (const std::string& part : split(text, ',')) list.push_back(Number::typed(part));
                if (values) size.weights.resize(list.size(), {"1"});
            }};
}

Binding argumentBinding(const QString& name, Id source, Id item, int k) {
    Binding binding = numberBinding(name, [=](auto& model) -> auto& {
        auto& arguments = sizeIn(model, source, item).arguments;
        if (k >= count(arguments)) throw InputError("the law has been changed");
        return arguments[k];
    });
    // A min past the max takes the max along, so that the two can be typed in order.
    binding.set = [=, set = binding.set](Model& model, const std::string& text) {
        const Scope parameters = compile(model).parameters;
        set(model, text);
        Size& size = sizeIn(model, source, item);
        if (lawNamed(size.law).keys[k] == "min" &&
            evaluate(text, parameters).number > evaluate(size.arguments[1].text, parameters).number)
            size.arguments[1] = size.arguments[0];
    };
    return binding;
}

} // namespace

SourceEditor::SourceEditor(Workspace& workspace) : workspace_(workspace), document_(workspace.document) {
    moments_->setTextFormat(Qt::RichText);
    path_->setMinimumHeight(10 * fontMetrics().height());
    fillWith(this, column({form_, results_, nullptr}));
    document_.changes().watch(Change::Model | Change::Selection, this, &LazyPage::refreshIfShown);
    connect(&job_, &Job::failed, this, [this] { path_->setFigure({}); });
}

void SourceEditor::refresh() {
    const Model& model = document_.model();
    const Ids& selected = document_.selection().parts;
    const Source* source = selected.size() == 1 ? findById(model.sources, *selected.begin()) : nullptr;
    results_->setVisible(source != nullptr);
    if (!source) {
        if (QFormLayout* form = form_->reshape({}))
            form->addRow(plainLabel(tr("Choose a source to edit it. One source can bring several classes at once, "
                                       "in batches of random size.")));
        return;
    }
    std::string shape =
        format("{} {} {}", source->id, static_cast<int>(source->kind), join(namesOf(model.classes), "\n"));
    for (const Delivery& delivery : source->items) shape += format(" {}", delivery.item);
    if (QFormLayout* form = form_->reshape(shape)) build(*form, *source);
    for (const auto& [item, form] : laws_) fillLaw(*form, source->id, item);
    const auto index = static_cast<int>(source - model.sources.data());
    moments_->setText(qs(toHtml({sourceMoments(document_.problem(), index)}, mostItemsShown)));
    job_.start([this, index, now = document_.snapshot()](const Stop&, const Job::Post& post) {
        post([this, figure = samplePathFigure(*now.model, *now.problem, index)] { path_->setFigure(figure); });
    });
}

void SourceEditor::build(QFormLayout& form, const Source& source) {
    const Id id = source.id;
    laws_.clear();
    QComboBox* kind = comboBox(tr("Kind of source"), {tr("batch"), tr("flow"), tr("gamma"), tr("inverse-Gaussian")});
    kind->setCurrentIndex(static_cast<int>(source.kind));
    connect(kind, &QComboBox::activated, this, [this, id](int index) {
        document_.apply(tr("Change kind of source"),
                        [&](Model& model) { setSourceKind(model, id, static_cast<SourceKind>(index)); });
    });
    form.addRow(tr("Name"), row({{new Field(document_, nameBinding(id), tr("none")), 1}, kind}));
    form.addRow(
        tr("Rate"),
        row({{new Field(document_, numberBinding(tr("Rate of the source"),
                                                 [id](auto& model) -> auto& { return byId(model.sources, id).rate; })),
              2},
             {new FactorSlider(workspace_, {id}), 3}}));
    if (source.variance)
        form.addRow(tr("Variance"),
                    new Field(document_, optionalBinding(tr("Variance of the source"), [id](auto& model) -> auto& {
                                  return byId(model.sources, id).variance;
                              })));
    for (const Delivery& delivery : std::span(source.items).first(std::min(count(source.items), mostItemsShown))) {
        ShapedForm* law = laws_[delivery.item] = new ShapedForm;
        form.addRow(law);
        if (source.kind == SourceKind::Batch) form.addRow(new BarEditor(document_, id, delivery.item));
    }
    if (count(source.items) > mostItemsShown)
        form.addRow(plainLabel(
            tr("It brings %1 more classes, which are not shown.").arg(count(source.items) - mostItemsShown)));
    QComboBox* picker = comboBox(tr("Add a class to the source"));
    picker->setPlaceholderText(tr("Also bring a class…"));
    for (const ItemClass& item : document_.model().classes)
        if (!findByItem(source.items, item.id)) picker->addItem(qs(item.name), item.id);
    picker->setEnabled(picker->count() > 0);
    connect(picker, &QComboBox::activated, this, [this, picker, id] {
        document_.apply(tr("Add class to source"), [&](Model& model) {
            byId(model.sources, id).items.push_back({picker->currentData().toInt(), {}});
        });
    });
    form.addRow(picker);
}

void SourceEditor::fillLaw(ShapedForm& holder, Id source, Id item) {
    const Model& now = document_.model();
    const Size& size = sizeIn(now, source, item);
    QFormLayout* form = holder.reshape(size.law);
    if (!form) return;
    form->setContentsMargins(0, 6, 0, 0);
    const QString name = qs(nameOfPart(now, item));
    QStringList names{tr("fixed")};
    for (const Law& law : laws()) names.append(qs(law.name));
    QComboBox* choice = comboBox(tr("Law of %1").arg(name), names);
    choice->setCurrentText(qs(size.law));
    choice->setEnabled(byId(now.sources, source).kind == SourceKind::Batch);
    connect(choice, &QComboBox::activated, this, [=, this](int index) {
        document_.apply(tr("Change law"),
                        [&](Model& model) { setLaw(model, source, item, index == 0 ? nullptr : &laws()[index - 1]); });
    });
    const auto remove = [=, this] {
        document_.apply(tr("Remove class from source"), [&](Model& model) {
            std::erase_if(byId(model.sources, source).items,
                          [&](const Delivery& delivery) { return delivery.item == item; });
        });
    };
    form->addRow(row({nameLabel(name, QColor(qs(classColour(now, indexById(now.classes).at(item))))),
                      {choice, 1},
                      iconButton("remove", tr("Stop bringing %1").arg(name), remove)}));
    // Always one row of fields, so that the bars below do not move when the law changes.
    QWidget* fields = row({});
    const auto addField = [&](const QString& label, Binding binding) {
        fields->layout()->addWidget(new QLabel(label));
        fields->layout()->addWidget(new Field(document_, std::move(binding)));
    };
    if (size.law.empty())
        addField(tr("size"), numberBinding(tr("Size of %1").arg(name),
                                           [=](auto& model) -> auto& { return sizeIn(model, source, item).fixed; }));
    if (size.law == "table")
        for (const bool values : {true, false})
            addField(values ? tr("values") : tr("weights"),
                     listBinding((values ? tr("Sizes of %1") : tr("Weights of the sizes of %1")).arg(name), source,
                                 item, values));
    for (int k = 0; k < count(size.arguments); ++k) {
        const QString key = qs(lawNamed(size.law).keys[k]);
        addField(key, argumentBinding(tr("%1 of %2").arg(key, name), source, item, k));
    }
    form->addRow(fields);
}

} // namespace hm

#include "widgets/inspector/law_editor.h"

#include "engine/model/laws.h"
#include "engine/model/source_edits.h"
#include "widgets/common/text.h"
#include "widgets/inspector/bar_editor.h"
#include "widgets/inspector/field.h"

#include <QComboBox>
#include <QLabel>

namespace hm {
namespace {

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

LawEditor::LawEditor(Document& document, Id source, Id item, RowMaker makeRow)
    : document_(document), source_(source), item_(item), makeRow_(std::move(makeRow)) {
    const bool batches = byId(document.model().sources, source).kind == SourceKind::Batch;
    fillWith(this, batches ? column({form_, new BarEditor(document, source, item)}) : form_);
    document.changes().watch(Change::Model, this, &LawEditor::refresh);
    refresh();
}

void LawEditor::refresh() {
    const Model& now = document_.model();
    const Id source = source_;
    const Id item = item_;
    const Source* bringer = findById(now.sources, source);
    if (!bringer || !findByItem(bringer->items, item)) return; // this editor is about to go
    const Size& size = sizeIn(now, source, item);
    QFormLayout* form = form_->reshape(size.law);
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
    form->addRow(makeRow_(choice));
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

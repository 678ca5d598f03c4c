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

bool takesLaws(const Model& model, SizePlace place) {
    return place.source == 0 || byId(model.sources, place.source).kind == SourceKind::Batch;
}

/// Choosing such a law seems to do nothing. Empty if it varies, or is meant to be fixed.
QString whyItDoesNotVary(const NumberOrLaw& size, const Distribution& value) {
    if (size.law.empty() || size.law == "table" || value.random()) return {};
    if (size.law == "geometric")
        return QObject::tr(
            "A geometric law starts at 1, so with a mean of 1 it always gives 1. Raise the mean to spread it.");
    return QObject::tr("With these numbers the law always gives %1.").arg(qs(readable(value.mean)));
}

Binding listBinding(const QString& name, SizePlace place, bool values) {
    return {name,
            [=](const Model& model, const Problem&) {
                Strings texts;
                for (const Number& number : values ? place.in(model).values : place.in(model).weights)
                    texts.push_back(number.text);
                return join(texts, ", ");
            },
            [=](Model& model, const std::string& text) {
                NumberOrLaw& size = place.in(model);
                auto& list = values ? size.values : size.weights;
                list.clear();
                for (const std::string& part : split(text, ',')) list.push_back(Number::typed(part));
                if (values) size.weights.resize(list.size(), {"1"});
            }};
}

Binding argumentBinding(const QString& name, SizePlace place, int k) {
    Binding binding = numberBinding(name, [=](auto& model) -> auto& {
        auto& arguments = place.in(model).arguments;
        if (k >= count(arguments)) throw InputError("the law has been changed");
        return arguments[k];
    });
    // A min past the max takes the max along, so that the two can be typed in order.
    binding.set = [=, set = binding.set](Model& model, const std::string& text) {
        const Scope parameters = compile(model).parameters;
        set(model, text);
        NumberOrLaw& size = place.in(model);
        const auto valueOf = [&](const std::string& typed) {
            return evaluateDuration(typed, model.unit, parameters).number;
        };
        if (lawNamed(size.law).keys[k] == "min" && valueOf(text) > valueOf(size.arguments[1].text))
            size.arguments[1] = size.arguments[0];
    };
    return binding;
}

/// A fixed number, and then each law. The two usual kinds of gaps have plainer names.
QStringList namesOfLaws(bool ofGaps) {
    QStringList names{ofGaps ? QObject::tr("regular") : QObject::tr("fixed")};
    for (const Law& law : laws())
        names.append(ofGaps && law.name == "exponential" ? QObject::tr("random (exponential)") : qs(law.name));
    return names;
}

/// Whether the law's numbers say nothing that is not shown already: the mean of a time has a field of its own, and that
/// of gaps is set by the rate.
bool needsNoFields(SizePlace place, const NumberOrLaw& size) {
    if (place.kind() == SizePlace::Kind::Gaps) return size.law.empty() || size.law == "exponential";
    return place.kind() != SizePlace::Kind::Size && size.law != "table" && size.arguments.size() <= 1;
}

} // namespace

LawEditor::LawEditor(Document& document, SizePlace place, RowMaker makeRow, bool withBars)
    : document_(document), place_(place), makeRow_(std::move(makeRow)) {
    remark_->setAccessibleName(tr("Remark on the law"));
    fillWith(this, withBars && takesLaws(document.model(), place)
                       ? column({form_, remark_, new BarEditor(document, place)})
                       : column({form_, remark_}));
    document.changes().watch(Change::Model, this, &LawEditor::refresh);
    refresh();
}

void LawEditor::refresh() {
    const Model& now = document_.model();
    const SizePlace place = place_;
    if (!place.findIn(now)) return; // this editor is about to go
    const NumberOrLaw& size = place.in(now);
    remark_->setText(whyItDoesNotVary(size, place.valueIn(now, document_.problem())));
    remark_->setVisible(!remark_->text().isEmpty());
    QFormLayout* form = form_->reshape(size.law + " " + now.unit);
    if (!form) return;
    form->setContentsMargins(0, 6, 0, 0);
    const QString name =
        place.kind() == SizePlace::Kind::Size ? qs(nameOfPart(now, place.item)) : subjectOf(now, place);
    QComboBox* choice = comboBox(tr("Law of %1").arg(name), namesOfLaws(place.kind() == SizePlace::Kind::Gaps));
    choice->setCurrentIndex(size.law.empty() ? 0 : 1 + static_cast<int>(&lawNamed(size.law) - laws().data()));
    choice->setEnabled(takesLaws(now, place));
    connect(choice, &QComboBox::activated, this, [=, this](int index) {
        document_.apply(tr("Change law"),
                        [&](Model& model) { setLaw(model, place, index == 0 ? nullptr : &laws()[index - 1]); });
    });
    form->addRow(makeRow_(choice));
    if (needsNoFields(place, size)) return;

    // Always one row of fields, so that the bars below do not move when the law changes.
    QWidget* fields = row({});
    const auto addField = [&](const QString& label, Binding binding) {
        fields->layout()->addWidget(new QLabel(label));
        fields->layout()->addWidget(new Field(document_, std::move(binding)));
    };
    if (size.law.empty())
        addField(tr("size"), numberBinding(tr("Size of %1").arg(name),
                                           [=](auto& model) -> auto& { return place.in(model).fixed; }));
    if (size.law == "table")
        for (const bool values : {true, false})
            addField(
                values ? tr("values") : tr("weights"),
                listBinding((values ? tr("Sizes of %1") : tr("Weights of the sizes of %1")).arg(name), place, values));
    for (int k = 0; k < count(size.arguments); ++k) {
        const QString key = qs(lawNamed(size.law).keys[k]);
        addField(key == "mean" && place.kind() == SizePlace::Kind::Size ? tr("mean size") : key,
                 argumentBinding(tr("%1 of %2").arg(key, name), place, k));
    }
    form->addRow(fields);
}

} // namespace hm

#include "widgets/studies/range_editor.h"

#include "engine/analysis/factor.h"
#include "engine/requests/policies.h"
#include "engine/requests/sweep.h"
#include "widgets/common/text.h"

#include <QComboBox>
#include <QLabel>
#include <QSpinBox>

namespace hm {
namespace {

constexpr int usualPoints = 13;

StudyPlan::Range rangeForOption(const std::string& name) {
    const std::string option = Axis{name}.optionKey();
    if (option == "filter" || option == "threshold" || option == "moves") return {name, "1", "64", 7, true};
    if (option == "lookahead") return {name, "0", "12", 7};
    if (option == "fading") return {name, "0.25", "1", 7};
    if (option == "budget" || option == "states") return {name, "1000", "100000", 5, true};
    return {name, "0.01", option == "beta" ? "10" : "1", 7, true};
}

StudyPlan::Range rangeForNumber(const std::string& name, const Model& model, const Problem& problem) {
    const Factor factor = Factor::named(model, name);
    if (factor.id == 0) return {name, "0.5", "2", 7};
    const Rational value = factor.value(model, problem);
    const Parameter* parameter = findById(model.parameters, factor.id);
    const Parameter ends = parameter ? *parameter : Parameter();
    return {name, ends.min.value_or(Number::of(value / 4)).text,
            ends.max.value_or(Number::of(value == 0 ? Rational(1) : Rational(value * 7 / 4))).text, usualPoints};
}

} // namespace

RangeEditor::RangeEditor(const Document& document, const QString& nothing, const QString& which)
    : document_(document), nothing_(nothing), what_(comboBox(tr("What to vary") + which)),
      points_(spinBox(tr("Points") + which, 2, 999, usualPoints, {})),
      ends_(row({{from_, 1}, new QLabel(tr("to")), {to_, 1}, new QLabel(tr("at")), points_, logarithmic_})) {
    from_->setAccessibleName(tr("From") + which);
    to_->setAccessibleName(tr("To") + which);
    points_->setToolTip(tr("The number of points"));
    logarithmic_->setAccessibleName(tr("Logarithmic") + which);
    logarithmic_->setToolTip(tr("Space the points by a ratio, as in 1, 10, 100"));
    fillWith(this, column({what_, ends_}));
    ends_->hide();
    connect(what_, &QComboBox::activated, this, &RangeEditor::suggestRange);
}

void RangeEditor::offer(const Strings& policies) {
    const Model& model = document_.model();
    Strings names{nothing_.toStdString()};
    for (const Parameter& parameter : model.parameters) names.push_back(parameter.name);
    for (const std::string& policy : policies)
        for (const OptionInfo& option : policyNamed(policy).options)
            if (option.takesNumber() && std::ranges::count(names, "option " + option.name) == 0)
                names.push_back("option " + option.name);
    if (model.continuous) names.emplace_back("review period");
    if (!findByName(model.parameters, "load") && !findByName(model.classes, "load") &&
        !findByName(model.sources, "load"))
        names.emplace_back("load");
    for (const ItemClass& item : model.classes) names.push_back("rate of " + item.name);
    for (const Source& source : model.sources)
        if (!source.name.empty()) names.push_back("rate of " + source.name);
    setItems(what_, names);
    ends_->setVisible(what_->currentIndex() > 0);
}

std::optional<StudyPlan::Range> RangeEditor::range() const {
    if (what_->currentIndex() <= 0) return std::nullopt;
    return StudyPlan::Range{what_->currentText().toStdString(), from_->text().toStdString(), to_->text().toStdString(),
                            points_->value(), logarithmic_->isChecked()};
}

void RangeEditor::setRange(const std::optional<StudyPlan::Range>& range) {
    if (range && what_->findText(qs(range->name)) < 0) what_->addItem(qs(range->name)); // Start will say what is wrong
    what_->setCurrentIndex(range ? what_->findText(qs(range->name)) : 0);
    ends_->setVisible(range.has_value());
    if (!range) return;
    from_->setText(qs(range->from));
    to_->setText(qs(range->to));
    points_->setValue(range->points);
    logarithmic_->setChecked(range->logarithmic);
}

void RangeEditor::choose(const std::string& name) {
    try {
        setRange(rangeForNumber(name, document_.model(), document_.problem()));
    } catch (const InputError&) {
        setRange(name == "review period" ? StudyPlan::Range{name, "0.1", "10", 7, true} : rangeForOption(name));
    }
}

void RangeEditor::suggestRange() {
    what_->currentIndex() > 0 ? choose(what_->currentText().toStdString()) : setRange(std::nullopt);
    emit chosen();
}

} // namespace hm

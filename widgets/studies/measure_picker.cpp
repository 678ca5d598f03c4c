#include "widgets/studies/measure_picker.h"

#include "engine/results/measure_keys.h"
#include "widgets/common/text.h"

#include <QAbstractItemView>
#include <QComboBox>

namespace hm {
namespace {

std::string choiceFor(const MeasureInfo& info) {
    using enum MeasureInfo::Of;
    return info.hasTotal() ? info.label : info.label + (info.of == Hyperedges ? " by hyperedge" : " by class");
}

} // namespace

bool measuredBy(const StudyPlan* plan, const MeasureInfo& info) {
    if (!plan || plan->horizon.empty()) return info.longRun;
    return !plan->passes.empty() || !info.name.starts_with("chance");
}

MeasurePicker::MeasurePicker(const QString& name, const QString& usual, const std::function<void()>& onChange)
    : usual_(usual), measure_(comboBox(name)), part_(comboBox(tr("%1: of which").arg(name))) {
    measure_->setMinimumContentsLength(8);
    part_->setMinimumContentsLength(5);
    fillWith(this, row({{measure_, 2}, {part_, 1}}));
    connect(measure_, &QComboBox::activated, this, [this, onChange] {
        part_->setCurrentIndex(0);
        onChange();
    });
    connect(part_, &QComboBox::activated, this, onChange);
}

void MeasurePicker::offer(const Problem& problem, const std::string& key, const StudyPlan* plan) {
    const std::string name = key.substr(0, key.find('.'));
    const MeasureInfo* shown = findByName(measures(), name);
    Strings choices{usual_.toStdString()};
    for (const MeasureInfo& info : measures())
        if ((measuredBy(plan, info) && info.suits(problem)) || &info == shown) choices.push_back(choiceFor(info));
    setItems(measure_, choices);
    measure_->setCurrentText(shown ? qs(choiceFor(*shown)) : usual_);
    measure_->view()->setMinimumWidth(measure_->view()->sizeHintForColumn(0) + 24);
    Strings parts = shown ? shown->partsIn(problem) : Strings();
    part_->setVisible(!parts.empty());
    parts.insert(parts.begin(), shown && shown->hasTotal() ? "in all" : "greatest");
    setItems(part_, parts);
    const auto part =
        std::ranges::find(parts.begin() + 1, parts.end(), key.substr(std::min(key.size(), name.size() + 1)));
    part_->setCurrentIndex(part == parts.end() ? 0 : static_cast<int>(part - parts.begin()));
}

std::string MeasurePicker::key() const {
    const auto info = std::ranges::find(measures(), measure_->currentText().toStdString(), choiceFor);
    if (info == measures().end()) return {};
    return part_->currentIndex() > 0 ? info->name + "." + part_->currentText().toStdString() : info->name;
}

} // namespace hm

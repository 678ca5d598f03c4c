#include "widgets/arrivals/log_form.h"

#include "widgets/common/encoding_choice.h"
#include "widgets/common/layouts.h"

namespace hm {

LogForm::LogForm(const std::function<void()>& onChange) {
    QFormLayout* form = formIn(this);
    form->setContentsMargins({});
    form->setVerticalSpacing(3);
    const std::array roles{tr("Time"), tr("Time of day"), tr("Class"), tr("Amount"), tr("Batch")};
    for (int k = 0; k < count(roles); ++k) columns_[k] = comboBox(roles[k]);
    setHeadings({});
    Strings units = timeUnits();
    units.insert(units.begin(), "(the model's unit, or hour)");
    setItems(unit_, units);
    setItems(encoding_, encodingTitles());
    for (QComboBox* box :
         {columns_[0], columns_[1], columns_[2], columns_[3], columns_[4], unit_, times_, dates_, encoding_}) {
        form->addRow(box->accessibleName(), box);
        connect(box, &QComboBox::activated, this, onChange);
    }
    for (QCheckBox* box : {ties_, skip_, skipHidden_}) {
        form->addRow(box);
        connect(box, &QCheckBox::toggled, this, onChange);
    }
}

void LogForm::setHeadings(const Strings& headings) {
    Strings items{"(find it)", "(none)"};
    items.insert(items.end(), headings.begin(), headings.end());
    for (QComboBox* box : columns_) setItems(box, items);
}

LogOptions LogForm::options() const {
    const auto column = [&](int k) -> std::string {
        const int index = columns_[k]->currentIndex();
        if (index < 2) return index == 1 && k >= 2 ? "none" : "";
        return columns_[k]->currentText().toStdString();
    };
    return {.unit = unit_->currentIndex() == 0 ? "" : timeUnits()[unit_->currentIndex() - 1],
            .timeColumn = column(0) + (column(0).empty() || column(1).empty() ? "" : "," + column(1)),
            .classColumn = column(2),
            .amountColumn = column(3),
            .batchColumn = column(4),
            .tiesAreBatches = ties_->isChecked(),
            .dates = Strings{"", "dmy", "mdy"}[dates_->currentIndex()],
            .encoding = encodingAt(encoding_->currentIndex()),
            .skipBadRows = skip_->isChecked(),
            .times = Strings{"", "moments", "gaps", "overnight"}[times_->currentIndex()],
            .skipHidden = skipHidden_->isChecked()};
}

} // namespace hm

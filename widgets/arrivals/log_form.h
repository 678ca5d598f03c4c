#pragma once

#include "engine/formats/logs/log_reader.h"
#include "widgets/common/layouts.h"

#include <QCheckBox>
#include <QComboBox>

namespace hm {

/// How a log is to be read.
class LogForm final : public QWidget {
public:
    explicit LogForm(const std::function<void()>& onChange);

    void setHeadings(const Strings& headings);
    [[nodiscard]] LogOptions options() const;

private:
    /// Of the time, the time of day, the class, the amount and the batch.
    std::array<QComboBox*, 5> columns_{};
    QComboBox* unit_ = comboBox(tr("Rates per"));
    QComboBox* dates_ = comboBox(tr("Dates"), {tr("as they show"), tr("day first"), tr("month first")});
    QComboBox* times_ = comboBox(
        tr("Times are"), {tr("(find it)"), tr("moments"), tr("gaps since the row before"), tr("in order, overnight")});
    QComboBox* encoding_ = comboBox(tr("Encoding"));
    QCheckBox* ties_ = new QCheckBox(tr("Rows with one time are a batch"));
    QCheckBox* skip_ = new QCheckBox(tr("Leave out bad rows"));
    QCheckBox* skipHidden_ = new QCheckBox(tr("Leave out a workbook's hidden rows"));
};

} // namespace hm

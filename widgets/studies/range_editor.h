#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/document.h"

#include <QCheckBox>
#include <QLineEdit>

namespace hm {

/// Chooses one number for a study to vary, or none, and its range.
class RangeEditor final : public QWidget {
    Q_OBJECT

public:
    /// `which` tells its controls from another's: "", or " (second)".
    RangeEditor(const Document& document, const QString& nothing, const QString& which);

    /// Offers the model's numbers, and the options of these policies.
    void offer(const Strings& policies);
    [[nodiscard]] std::optional<StudyPlan::Range> range() const;
    void setRange(const std::optional<StudyPlan::Range>& range);
    /// With a range that suits it.
    void choose(const std::string& name);

signals:
    void chosen();

private:
    void suggestRange();

    const Document& document_;
    QString nothing_;
    QComboBox* what_;
    QLineEdit* from_ = new QLineEdit;
    QLineEdit* to_ = new QLineEdit;
    QSpinBox* points_;
    QCheckBox* logarithmic_ = new QCheckBox(tr("log"));
    QWidget* ends_;
};

} // namespace hm

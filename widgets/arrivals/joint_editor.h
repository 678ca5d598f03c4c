#pragma once

#include "widgets/arrivals/joint_grid.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/document.h"

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>

namespace hm {

/// The joint distribution of the batches of two classes.
class JointEditor final : public LazyPage {
public:
    explicit JointEditor(Document& document);

private:
    void refresh() override;

    Document& document_;
    QComboBox* first_ = comboBox(tr("Class across"));
    QComboBox* second_ = comboBox(tr("Class up"));
    QDoubleSpinBox* brush_ = new QDoubleSpinBox;
    JointGrid* grid_;
    QLabel* moments_ = plainLabel();
};

} // namespace hm

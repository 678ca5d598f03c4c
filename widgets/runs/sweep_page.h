#pragma once

#include "engine/analysis/factor.h"
#include "engine/experiments/experiments.h"
#include "widgets/common/layouts.h"
#include "widgets/document/document.h"
#include "widgets/document/job.h"
#include "widgets/runs/experiment_page.h"

#include <QComboBox>
#include <QLineEdit>
#include <QSpinBox>

namespace hm {

/// The mean queue against a rate or a parameter.
class SweepPage final : public ExperimentPage {
public:
    explicit SweepPage(Document& document);
    void vary(const Factor& factor);

private:
    void refresh() override;
    Job::Work work(const Snapshot& snapshot, const Experiment& experiment) override;
    QComboBox* factor_ = comboBox(tr("What to vary"));
    QLineEdit* from_ = new QLineEdit;
    QLineEdit* to_ = new QLineEdit;
    QSpinBox* points_ = spinBox(tr("Points"), 2, 999, 13, tr(" points"));
    std::vector<Factor> factors_;
    Id suggestedFor_ = 0;
};

} // namespace hm

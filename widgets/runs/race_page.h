#pragma once

#include "widgets/document/workspace.h"
#include "widgets/runs/run_page.h"

#include <QComboBox>

namespace hm {

/// The total queue under several policies, on the same arrivals.
class RacePage final : public RunPage {
public:
    explicit RacePage(Workspace& workspace);

private:
    Figure figureOf(const Model& model, const Frame& frame) override;
    [[nodiscard]] std::string summaryOf(const Frame& frame) const override;
    QComboBox* span_ = spanChoice();
};

} // namespace hm

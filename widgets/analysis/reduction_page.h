#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/workspace.h"

#include <QLabel>

namespace hm {

class MatrixPicture;

/// G, the types N and G·N, side by side.
class ReductionPage final : public LazyPage {
public:
    explicit ReductionPage(Workspace& workspace);

private:
    void refresh() override;

    Analyser& analyser_;
    QLabel* note_;
    std::array<MatrixPicture*, 3> matrices_;
};

} // namespace hm

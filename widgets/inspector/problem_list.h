#pragma once

#include "widgets/document/workspace.h"

#include <QListWidget>

namespace hm {

/// Choosing a problem calls `goTo` with its cause.
class ProblemList final : public QListWidget {
public:
    ProblemList(Workspace& workspace, std::function<void(Id)> goTo);

private:
    void refresh();

    Workspace& workspace_;
    std::optional<std::vector<Warning>> shown_;
};

/// The readers', the model's and the analysis's warnings.
std::vector<Warning> problemsOf(const Workspace& workspace);

} // namespace hm

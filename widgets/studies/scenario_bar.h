#pragma once

#include "widgets/common/choices.h"
#include "widgets/document/document.h"

class QLabel;

namespace hm {

/// Keeps the model as it is, and goes on drawing in a new scenario.
void pinScenarioIn(Document& document);

/// Above the drawing, while the model has scenarios: which is drawn, and how it differs from the baseline.
class ScenarioBar final : public QWidget {
public:
    ScenarioBar(Document& document, const std::function<void()>& compare);

private:
    void refresh();
    void askToRename();

    Document& document_;
    UnderlinedTabs* tabs_ = new UnderlinedTabs;
    QLabel* edits_;
    /// The baseline, read from this text.
    std::string baselineText_;
    Model baseline_;
};

} // namespace hm

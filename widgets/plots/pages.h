#pragma once

#include "widgets/document/workspace.h"

#include <QPushButton>

// The tabs that hold a plot.
namespace hm {

QWidget* makeQueuesPage(Workspace& workspace);
QWidget* makeRacePage(Workspace& workspace);
QWidget* makeDistributionPage(Workspace& workspace);
QWidget* makeRatesPage(Workspace& workspace);
QWidget* makePathPage(Workspace& workspace);
QWidget* makeMeasuresPage(Workspace& workspace);
QWidget* makeRegionPage(Workspace& workspace);
QWidget* makeComparePage(Workspace& workspace);
QWidget* makeSweepPage(Workspace& workspace);

/// A button with a menu of policies to tick.
class PolicyPicker : public QPushButton {
public:
    PolicyPicker(const QString& name, const Strings& chosen, std::function<void(Strings)> onChange = {});
    [[nodiscard]] Strings chosen() const;
    void setChosen(const Strings& names);
};

} // namespace hm

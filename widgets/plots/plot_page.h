#pragma once

#include "widgets/common/layouts.h"
#include "widgets/plots/plot_view.h"

namespace hm {

/// A page whose main part is a plot, which the menus can then export.
class PlotPage : public LazyPage {
public:
    [[nodiscard]] virtual PlotView* plot() const { return view_; }

protected:
    explicit PlotPage(const QString& name) : view_(new PlotView(name)) {}

    PlotView* view_;
};

} // namespace hm

#pragma once

#include "engine/presentation/figures/queue_figures.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/workspace.h"
#include "widgets/plots/plot_page.h"

#include <QComboBox>
#include <QLabel>

namespace hm {

/// A plot of the live run, under a row of controls.
class RunPage : public PlotPage {
protected:
    RunPage(Workspace& workspace, const QString& name);

    /// A choice in any of the controls starts the view afresh.
    void layOut(std::initializer_list<Slot> controls);

    /// May throw InputError, to say why there is no figure.
    virtual Figure figureOf(const Model& model, const Frame& frame) = 0;

    /// What stands beside the controls. By default it gives the means of the chosen policy.
    [[nodiscard]] virtual std::string summaryOf(const Frame& frame) const;

    static QComboBox* spanChoice();
    [[nodiscard]] QueuePlotOptions queueOptions(const Frame& frame, const QComboBox* span) const;
    /// For a plot against time: with the busy stretches of any schedules.
    [[nodiscard]] Figure shaded(Figure figure, const Frame& frame) const;

    Workspace& workspace_;

private:
    void startAfresh();
    void refresh() override;
    QLabel* summary_ = plainLabel();
};

/// Why there is nothing to show of the run; empty if there is something.
QString whyNoRun(const LiveRun& liveRun);

} // namespace hm

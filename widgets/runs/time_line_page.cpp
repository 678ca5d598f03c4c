#include "widgets/runs/time_line_page.h"

#include "engine/presentation/figures/work_figure.h"

namespace hm {

TimeLinePage::TimeLinePage(Workspace& workspace) : RunPage(workspace, tr("Time line")) {
    layOut({lanes_});
}

Figure TimeLinePage::figureOf(const Model& model, const Frame& frame) {
    const Problem& problem = workspace_.document.problem();
    lanes_->setVisible(!problem.resources.empty());
    return workFigure(model, problem, frame.runs[0],
                      problem.resources.empty() ? WorkLanes::ByHyperedge
                                                : static_cast<WorkLanes>(lanes_->currentIndex()));
}

std::string TimeLinePage::summaryOf(const Frame& frame) const {
    const Problem& problem = workspace_.document.problem();
    const std::vector<double>& shares = frame.result().utilisation;
    Strings parts;
    for (const int v : problem.resources)
        if (v < count(shares) && !std::isnan(shares[v]))
            parts.push_back(format("{} {:.0f} %", problem.classNames[v], 100 * shares[v]));
    const std::string text = parts.empty() ? "Each bar is one matching" : "Busy so far: " + listed(parts);
    return view_->figure().part.empty() ? text : text + ". Shown: " + view_->figure().part;
}

} // namespace hm

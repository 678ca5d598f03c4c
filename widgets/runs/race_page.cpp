#include "widgets/runs/race_page.h"

#include "engine/results/performance.h"
#include "widgets/runs/policy_picker.h"

#include <QLabel>

namespace hm {

RacePage::RacePage(Workspace& workspace) : RunPage(workspace, tr("Race")) {
    auto* rivals = new PolicyPicker(tr("Rival policies"), {},
                                    [this](Strings chosen) { workspace_.liveRun.setRivals(std::move(chosen)); });
    workspace.changes().watch(Change::RunState, rivals,
                              [this, rivals] { rivals->setChosen(workspace_.liveRun.rivals()); });
    layOut({span_, new QLabel(tr("Against")), rivals});
}

Figure RacePage::figureOf(const Model& model, const Frame& frame) {
    if (!frame.refusals.empty()) throw InputError("a rival, " + frame.refusals[0]);
    if (frame.runs.size() == 1)
        throw InputError(format("choose policies, above, to race against {} on the same arrivals",
                                frame.runs[0].settings.policy.name));
    std::vector<const RunView*> runs;
    runs.reserve(frame.runs.size());
    for (const RunView& run : frame.runs) runs.push_back(&run);
    return shaded(raceFigure(model, runs, queueOptions(frame, span_)), frame);
}

std::string RacePage::summaryOf(const Frame& frame) const {
    constexpr int mostMeans = 4;
    const bool byValue = frame.runs[0].settings.brief.objective == Objective::Value;
    const bool byCost = !byValue && workspace_.document.problem().priced();
    Strings means;
    for (const RunView& run : std::span(frame.runs).first(std::min(count(frame.runs), mostMeans))) {
        const Settling& settling = run.result.settling;
        means.push_back(format("{} {}{}", run.settings.policy.name,
                               rounded(measureOf(run.result, byValue ? "value_rate" : "total_cost")),
                               settling.settled() ? "" : format(" ({})", settling.stage())));
    }
    return (byValue ? "Value: " : (byCost ? "Total cost: " : "Mean total queue: ")) + join(means, ", ");
}

} // namespace hm

#include "widgets/runs/rates_page.h"

namespace hm {

RatesPage::RatesPage(Workspace& workspace) : RunPage(workspace, tr("Matching rates")) {
    layOut({});
}

Figure RatesPage::figureOf(const Model& model, const Frame& frame) {
    const Analysis* analysis = workspace_.analyser.current(Analysis::Stage::Structure);
    return matchingRateFigure(model, frame.runs[0], analysis ? &analysis->verdict : nullptr,
                              analysis ? analysis->structure.matchingRanges : std::nullopt);
}

} // namespace hm

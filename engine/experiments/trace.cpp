#include "engine/experiments/trace.h"

#include "engine/formats/parsing/sheet.h"

namespace hm {

Trace::Trace(const Study& study, std::vector<TracedRun>& kept) : study_(study), kept_(kept) {
    if (study.tracePath.empty()) return;
    Strings headings{"step", "time"};
    std::ranges::transform(study.facts.problem().classNames, std::back_inserter(headings), guardedName);
    file_.emplace(study.tracePath).write(forSpreadsheets(leading("point", "policy") + sheetLine(headings)));
}

std::string Trace::leading(const std::string& point, const std::string& policy) const {
    if (study_.oneRun) return "";
    return replaced(sheetLine(study_.sweep ? Strings{point, policy} : Strings{policy}), "\n", ",");
}

void Trace::follow(Simulation& simulation, int point, const std::string& policy, const Stop& stop) {
    const int classes = simulation.network().problem.classes();
    const std::string start = leading(std::to_string(point), policy);
    if (!file_) kept_.push_back({point, policy});
    std::string row;
    simulation.finish(stop, {}, [&](const StepRecord&) {
        if (simulation.steps() % study_.traceEvery != 0) return;
        if (file_) {
            row = format("{}{},{}", start, simulation.steps(), simulation.time());
            for (int v = 0; v < classes; ++v) row += format(",{}", simulation.queue(v));
            file_->write(row += '\n');
        } else {
            TracedRun& run = kept_.back();
            run.steps.push_back(simulation.steps());
            run.times.push_back(simulation.time());
            for (int v = 0; v < classes; ++v) run.queues.push_back(simulation.queue(v));
        }
    });
}

void Trace::commit() {
    if (file_) file_->commit();
}

} // namespace hm

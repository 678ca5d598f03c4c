#include "engine/experiments/trace.h"

#include "engine/formats/parsing/sheet.h"

namespace hm {

Trace::Trace(const std::string& path, const Problem& problem, std::int64_t every, Strings leading)
    : file_(path), every_(every) {
    leading.insert(leading.end(), {"step", "time"});
    std::ranges::transform(problem.classNames, std::back_inserter(leading), guardedName);
    file_.write(forSpreadsheets(sheetLine(leading)));
}

void Trace::startRun(const Strings& leading) {
    leading_ = replaced(sheetLine(leading), "\n", ",");
}

void Trace::note(const Simulation& simulation) {
    if (simulation.steps() % every_ != 0) return;
    row_ = leading_;
    row_ += format("{},{}", simulation.steps(), simulation.time());
    for (int v = 0; v < simulation.network().problem.classes(); ++v) row_ += format(",{}", simulation.queue(v));
    file_.write(row_ += '\n');
}

void Trace::follow(Simulation& simulation, const Stop& stop) {
    simulation.finish(stop, {}, [&](const StepRecord&) { note(simulation); });
}

} // namespace hm

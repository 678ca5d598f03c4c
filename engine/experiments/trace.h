#pragma once

#include "engine/base/system/atomic_file.h"
#include "engine/simulation/simulation.h"

namespace hm {

/// Writes the queues as CSV while a run goes, in constant memory. The file takes its name on `commit`.
class Trace {
public:
    /// A row is written for every `every`th step. `leading` names columns that tell several runs apart.
    Trace(const std::string& path, const Problem& problem, std::int64_t every, Strings leading = {});

    void startRun(const Strings& leading);
    /// Runs to the end, noting each step.
    void follow(Simulation& simulation, const Stop& stop);
    void commit() { file_.commit(); }

private:
    void note(const Simulation& simulation);

    AtomicFile file_;
    std::int64_t every_;
    std::string leading_;
    std::string row_;
};

} // namespace hm

#pragma once

#include "engine/base/system/atomic_file.h"
#include "engine/requests/study.h"
#include "engine/simulation/simulation.h"

namespace hm {

/// Notes the queues while a study's runs go: as CSV, in constant memory, if it names a file, and else in `kept`.
class Trace {
public:
    Trace(const Study& study, std::vector<TracedRun>& kept);

    /// Runs to the end. `point` is a sweep's.
    void follow(Simulation& simulation, int point, const std::string& policy, const Stop& stop);
    /// The file takes its name.
    void commit();

private:
    /// Those of these two that tell the study's runs apart, as the start of a line.
    [[nodiscard]] std::string leading(const std::string& point, const std::string& policy) const;

    const Study& study_;
    std::vector<TracedRun>& kept_;
    std::optional<AtomicFile> file_;
};

} // namespace hm

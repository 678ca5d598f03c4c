#pragma once

#include "engine/base/report.h"
#include "engine/requests/study.h"

// Results in sentences and tables of text.
namespace hm {

/// The tables have a column for each measure in `view`, which by default is the study's own.
Report studyReport(const StudyResult& result, const std::optional<StudyView>& view = {});

// Two of its kinds.

/// With `within`, the table of waits gives the share that was served within that time.
Report runReport(const Problem& problem, const Performance& run, std::uint64_t seed, std::optional<double> within = {});
Section comparisonSection(const std::vector<Performance>& performances, bool withRewards,
                          const std::optional<Stationary::Answer>& optimum = {}, const Strings& moreMeasures = {});

Report stationaryReport(const Problem& problem, const Stationary& stationary);

} // namespace hm

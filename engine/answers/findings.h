#pragma once

#include "engine/api/study.h"
#include "engine/base/report.h"

// What a study of several runs has found, in plain words.
namespace hm {

/// A few sentences about the measure that is in view.
Strings findingsOf(const StudyResult& result, const StudyView& view);

/// For each scenario but the baseline: its edits, and how each measure changes. None if a number varies too.
Report changesReport(const StudyResult& result);

} // namespace hm

#pragma once

#include "engine/base/report.h"
#include "engine/requests/study.h"

// What a study of several runs has found, in plain words.
namespace hm {

/// Sentences about the measure that is in view: the first few, unless the `whole` is wanted.
Strings findingsOf(const StudyResult& result, const StudyView& view, bool whole = false);

/// For each scenario but the baseline: its edits, and how each measure changes. None if a number varies too.
Report changesReport(const StudyResult& result);

} // namespace hm

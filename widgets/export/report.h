#pragma once

#include "engine/presentation/report/model_report.h"
#include "widgets/drawing/picture.h"

namespace hm {

/// As `writeReport`, with the window's own pictures. Any thread may call it, while the UI thread handles events.
ModelReport reportOn(const Model& model, const KnownResults& known = {}, const Stop& stop = {},
                     const std::function<void(const std::string&)>& progress = {});

/// On A4 pages.
std::string reportPdf(const ModelReport& report);

/// Throws InputError unless the path ends in .html or .pdf.
void checkReportPath(const std::string& path);
/// As whichever the path names.
std::string reportBytes(const ModelReport& report, const std::string& path);

} // namespace hm

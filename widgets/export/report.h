#pragma once

#include "engine/api/study.h"
#include "widgets/drawing/picture.h"

// A report for someone who will never open the program. Any thread may make one, while the UI thread handles events.
namespace hm {

struct ReportPart {
    /// Simple enough for Qt's rich text.
    std::string html;
    /// A picture that follows it, if there is one.
    std::string svg;
    bool startsAPage = false;
};

struct ModelReport {
    std::string title;
    std::vector<ReportPart> parts;
};

/// The results of a model's studies that are up to date, by their names.
using KnownResults = std::map<std::string, std::shared_ptr<const StudyResult>>;

/// It runs the model's policy, and each of its studies whose results are not known. `progress` is told what it is
/// doing.
ModelReport reportOn(const Model& model, const KnownResults& known = {}, const Stop& stop = {},
                     const std::function<void(const std::string&)>& progress = {});

/// It needs no other file.
std::string reportHtml(const ModelReport& report);
/// On A4 pages.
std::string reportPdf(const ModelReport& report);

/// Throws InputError unless the path ends in .html or .pdf.
void checkReportPath(const std::string& path);
/// As whichever the path names.
std::string reportBytes(const ModelReport& report, const std::string& path);

} // namespace hm

#pragma once

#include "engine/presentation/figures/figure.h"
#include "engine/requests/study.h"

// A report for someone who will never open the program.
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

/// What a front end makes for a report, since the engine draws nothing. Pictures are SVG, and may be left empty.
struct Illustrator {
    /// With a few words beside each bottleneck.
    std::function<std::string(const Model&, const std::map<Id, std::string>&)> drawing;
    std::function<std::string(const Figure&)> plot;
    /// As HTML that can bring in no script, link or image.
    std::function<std::string(const Model&)> notes;
};

/// The results of a model's studies that are up to date, by their names.
using KnownResults = std::map<std::string, std::shared_ptr<const StudyResult>>;

/// It runs the model's policy, and each of its studies whose results are not known. `progress` is told what it is
/// doing.
ModelReport writeReport(const Model& model, const Illustrator& illustrator, const KnownResults& known, const Stop& stop,
                        const std::function<void(const std::string&)>& progress);

/// It needs no other file.
std::string reportHtml(const ModelReport& report);

} // namespace hm

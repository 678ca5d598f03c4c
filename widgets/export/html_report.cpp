#include "engine/analysis/analysis_report.h"
#include "engine/figures/queue_figures.h"
#include "engine/figures/study_figures.h"
#include "engine/model/lesson_steps.h"
#include "widgets/common/text.h"
#include "widgets/export/model_export.h"
#include "widgets/plots/figure_export.h"

#include <QCoreApplication>
#include <QTextBlock>
#include <QTextDocument>
#include <QThread>

namespace hm {
namespace {

constexpr std::int64_t reportSteps = 100000;
constexpr int mostRows = 300;

constexpr const char* style =
    R"(body { font: 16px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff; max-width: 54em; margin: 2em auto; padding: 0 1em }
h3 { margin: 1.6em 0 .4em; border-bottom: 1px solid #dde1e6 }
table { margin: 1em 0 } th { color: #59626d; font-weight: normal } td { border-top: 1px solid #eef0f3; vertical-align: top }
figure { margin: 1.5em 0; text-align: center; break-inside: avoid } svg { max-width: 100%; height: auto })";

std::string inlined(const Picture& picture) {
    const std::string svg = picture.svg();
    return format("<figure>{}</figure>\n", svg.substr(svg.find("<svg")));
}

/// A plot is a widget, so it is drawn on the UI thread even when the report is made on another.
std::string plotted(const Stop& stop, const Figure& figure) {
    throwIfStopped(stop);
    std::string html;
    const auto draw = [&] { html = inlined(figurePicture(figure, {800, 400})); };
    QMetaObject::invokeMethod(
        qApp, draw, QThread::currentThread() == qApp->thread() ? Qt::DirectConnection : Qt::BlockingQueuedConnection);
    return html;
}

/// Only the text of the notes and its emphasis are kept, so that they can bring in no script, link or image.
std::string notesHtml(const Model& model) {
    QTextDocument notes;
    notes.setMarkdown(qs(model.notes), QTextDocument::MarkdownFeatures(QTextDocument::MarkdownDialectGitHub) |
                                           QTextDocument::MarkdownNoHTML);
    std::string html;
    for (QTextBlock block = notes.begin(); block.isValid(); block = block.next()) {
        if (block.text() == qs(model.title)) continue; // the page is already headed by it
        html += block.textList() ? "<p>• " : "<p>";
        for (auto it = block.begin(); !it.atEnd(); ++it) {
            const QTextCharFormat look = it.fragment().charFormat();
            const char* emphasis = look.fontItalic() ? "i" : "span";
            if (!look.isImageFormat() && !look.anchorHref().startsWith(qs(stepScheme)))
                html += format("<{0}>{1}</{0}>", look.fontWeight() > QFont::Normal ? "b" : emphasis,
                               escapeMarkup(it.fragment().text().toStdString()));
        }
        html += "</p>\n";
    }
    return html;
}

std::string runHtml(const Model& model, const Problem& problem, const Analysis& analysis, const Stop& stop) {
    try {
        RunSettings settings = settingsOf(model.run, problem);
        settings.steps = reportSteps;
        settings.warmUp = std::min<Rational>(settings.warmUp, reportSteps / 2);
        Simulation simulation(problem, settings, stop);
        const RunView run = watchRun(simulation, stop);
        const QueuePlotOptions options{.growthRate = predictedSlope(analysis.verdictOnRuns())};
        return toHtml(runReport(problem, run.result), mostRows) + plotted(stop, queueFigure(model, run, options)) +
               plotted(stop, distributionFigure(model, run, true, true)) +
               plotted(stop, matchingRateFigure(model, run, &analysis.verdict, analysis.structure.matchingRanges));
    } catch (const InputError& error) {
        return toHtml({{"A run", {std::string(error.what())}}});
    }
}

} // namespace

std::string htmlReport(const Model& model, const Stop& stop) {
    const Problem problem = compile(model);
    const Analysis analysis = analyse(problem, {}, stop);
    Report report = fullReport(problem, analysis);
    if (!analysis.warnings.empty()) {
        Section& warnings = *report.insert(report.begin() + 1, {"Warnings", {}});
        for (const Warning& warning : analysis.warnings) warnings.say(warning.text);
    }
    std::string body = notesHtml(model) + inlined(drawingPicture(model)) + toHtml(report, mostRows);
    if (problem.classes() >= 2)
        body += plotted(stop, regionFigure(model, problem, 0, 1, stabilityRegion(problem, 0, 1, stop)));
    body += runHtml(model, problem, analysis, stop);
    return format("<!DOCTYPE html>\n<html lang=\"en-GB\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
                  "content=\"width=device-width\">\n"
                  "<title>{0}</title>\n<style>\n{1}\n</style>\n</head>\n<body>\n<h1>{0}</h1>\n{2}</body>\n</html>\n",
                  escapeMarkup(titleOf(model)), style, body);
}

} // namespace hm

#include "widgets/export/report.h"

#include "engine/base/report.h"
#include "engine/presentation/appearance/lesson_steps.h"
#include "widgets/common/text.h"
#include "widgets/export/model_export.h"
#include "widgets/plots/figure_export.h"

#include <QCoreApplication>
#include <QTextBlock>
#include <QTextDocument>
#include <QThread>

namespace hm {
namespace {

std::string markedDrawing(const Model& model, const std::map<Id, std::string>& bottlenecks) {
    std::map<Id, QString> marks;
    for (const auto& [id, words] : bottlenecks) marks[id] = qs(words);
    return fittedDrawing(model, {660, 330}, marks).svg();
}

/// A plot is a widget, so it is drawn on the UI thread even when the report is made on another.
std::string plotted(const Figure& figure) {
    std::string svg;
    const auto draw = [&] { svg = figurePicture(figure, {.size = {660, 300}, .letters = 12}).svg(); };
    QMetaObject::invokeMethod(
        qApp, draw, QThread::currentThread() == qApp->thread() ? Qt::DirectConnection : Qt::BlockingQueuedConnection);
    return svg;
}

bool isStepOfALesson(const QTextBlock& block) {
    return block.isValid() && std::ranges::any_of(block.textFormats(), [](const QTextLayout::FormatRange& range) {
               return range.format.anchorHref().startsWith(qs(stepScheme));
           });
}

/// Only the text of the notes and its emphasis are kept, so that they can bring in no script, link or image.
std::string notesHtml(const Model& model) {
    QTextDocument notes;
    notes.setMarkdown(qs(model.notes), QTextDocument::MarkdownFeatures(QTextDocument::MarkdownDialectGitHub) |
                                           QTextDocument::MarkdownNoHTML);
    std::string html;
    for (QTextBlock block = notes.begin(); block.isValid(); block = block.next()) {
        if (block.text() == qs(model.title)) continue; // the page is already headed by it
        if (isStepOfALesson(block) || (block.text() == "Try it" && isStepOfALesson(block.next()))) continue;
        html += block.textList() ? "<p>• " : "<p>";
        for (auto it = block.begin(); !it.atEnd(); ++it) {
            const QTextCharFormat look = it.fragment().charFormat();
            const char* emphasis = look.fontItalic() ? "i" : "span";
            if (!look.isImageFormat())
                html += format("<{0}>{1}</{0}>", look.fontWeight() > QFont::Normal ? "b" : emphasis,
                               escapeMarkup(it.fragment().text().toStdString()));
        }
        html += "</p>\n";
    }
    return html;
}

} // namespace

ModelReport reportOn(const Model& model, const KnownResults& known, const Stop& stop,
                     const std::function<void(const std::string&)>& progress) {
    return writeReport(model, {markedDrawing, plotted, notesHtml}, known, stop, progress);
}

} // namespace hm

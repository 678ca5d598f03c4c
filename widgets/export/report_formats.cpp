#include "engine/base/report.h"
#include "engine/base/system/files.h"
#include "widgets/common/text.h"
#include "widgets/export/report.h"

#include <QAbstractTextDocumentLayout>
#include <QBuffer>
#include <QEventLoop>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgRenderer>
#include <QTextCursor>
#include <QTextDocument>

namespace hm {
namespace {

constexpr const char* printStyle =
    R"(h1 { font-size: 21px } h2 { font-size: 15px; margin-top: 12px; margin-bottom: 3px } h3 { font-size: 13px; margin-top: 10px; margin-bottom: 3px }
p { margin-top: 4px; margin-bottom: 4px } .caption { color: #59626d; font-size: 11px } th { color: #59626d; font-weight: normal })";

/// Lets a picture flow in a text as one large letter, so that it is never split, and its own text stays text.
class PictureInText final : public QObject, public QTextObjectInterface {
    Q_OBJECT
    Q_INTERFACES(QTextObjectInterface)

public:
    static constexpr int type = QTextFormat::UserObject + 1;

    QSizeF intrinsicSize(QTextDocument*, int, const QTextFormat& look) override {
        return QSvgRenderer(look.property(QTextFormat::UserProperty).toByteArray()).viewBoxF().size();
    }
    void drawObject(QPainter* painter, const QRectF& place, QTextDocument*, int, const QTextFormat& look) override {
        QSvgRenderer(look.property(QTextFormat::UserProperty).toByteArray()).render(painter, place);
    }
};

void typeset(QTextDocument& text, const ModelReport& report) {
    std::string html = format("<h1>{}</h1>\n", escapeMarkup(report.title));
    std::vector<const std::string*> pictures;
    for (const ReportPart& part : report.parts) {
        html += part.startsAPage && part.html.starts_with("<h2>")
                    ? R"(<h2 style="page-break-before: always">)" + part.html.substr(4)
                    : part.html;
        if (part.svg.empty()) continue;
        html += R"(<p align="center"><img src="picture"></p>)";
        pictures.push_back(&part.svg);
    }
    text.setHtml(qs(html));
    QTextCursor cursor(&text);
    for (auto picture = pictures.begin(); picture != pictures.end() && !cursor.isNull();) {
        cursor = text.find(QString(QChar::ObjectReplacementCharacter), cursor);
        if (!cursor.charFormat().isImageFormat()) continue; // a name may hold that character too
        QTextCharFormat look;
        look.setObjectType(PictureInText::type);
        look.setProperty(QTextFormat::UserProperty, QByteArray::fromStdString(**picture++));
        cursor.setCharFormat(look);
    }
}

} // namespace

std::string reportPdf(const ModelReport& report) {
    const QEventLoop forTimers; // the layout starts some, which a thread with no loop cannot
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setResolution(96); // as in a browser
    writer.setPageSize(QPageSize(QPageSize::A4));
    writer.setPageMargins({16, 15, 16, 10}, QPageLayout::Millimeter);
    writer.setTitle(qs(report.title));
    writer.setCreator("Hypermatch");
    QFont font;
    font.setPixelSize(12);
    font.setHintingPreference(QFont::PreferNoHinting);
    const QSizeF page(writer.width(), writer.height() - 28);
    PictureInText pictures;
    QTextDocument text;
    text.documentLayout()->setPaintDevice(&writer);
    text.documentLayout()->registerHandler(PictureInText::type, &pictures);
    text.setDefaultFont(font);
    text.setUseDesignMetrics(true);
    text.setDocumentMargin(0);
    text.setDefaultStyleSheet(printStyle);
    typeset(text, report);
    text.setPageSize(page);

    QPainter painter(&writer);
    for (int number = 0; number < text.pageCount(); ++number) {
        if (number > 0) writer.newPage();
        QAbstractTextDocumentLayout::PaintContext context;
        context.palette.setColor(QPalette::Text, Qt::black); // whatever the window's theme
        context.clip = QRectF(QPointF(0, number * page.height()), page);
        painter.save();
        painter.translate(-context.clip.topLeft());
        painter.setClipRect(context.clip);
        text.documentLayout()->draw(&painter, context);
        painter.restore();
        painter.setFont(font);
        painter.setPen(Qt::darkGray);
        painter.drawText(QRectF(0, page.height(), page.width(), 28), Qt::AlignHCenter | Qt::AlignBottom,
                         QString::number(number + 1));
    }
    painter.end();
    return buffer.data().toStdString();
}

void checkReportPath(const std::string& path) {
    if (std::ranges::count(Strings{"html", "htm", "pdf"}, extensionOf(path)) == 0)
        throw InputError(format("{}: a report is saved as .html or .pdf", path));
}

std::string reportBytes(const ModelReport& report, const std::string& path) {
    checkReportPath(path);
    return extensionOf(path) == "pdf" ? reportPdf(report) : reportHtml(report);
}

} // namespace hm

#include "report_formats.moc"

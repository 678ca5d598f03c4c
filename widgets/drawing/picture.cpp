#include "widgets/drawing/picture.h"

#include "engine/base/report.h"
#include "widgets/common/text.h"

#include <QBuffer>
#include <QFontInfo>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>

namespace hm {

std::string Picture::svg() const {
    QBuffer buffer;
    {
        QSvgGenerator generator;
        generator.setOutputDevice(&buffer);
        generator.setSize(size);
        generator.setViewBox(QRect(QPoint(), size));
        draw(generator, 1);
    }
    // Qt's versions differ on whether they escape a title, so it is put in afterwards.
    QString text = QString::fromUtf8(buffer.data());
    static const QRegularExpression metadata("<(title|desc)>[^<]*</\\1>\n?");
    text.remove(metadata);
    text.insert(text.indexOf("<defs>"),
                qs(format("<title>{}</title>\n<desc>{}</desc>\n", escapeMarkup(title), escapeMarkup(description))));
    // Qt writes its own name for the usual font, such as "Sans Serif", for which a browser would take a serif one.
    const QString family = QFontInfo(QFont()).family().toHtmlEscaped();
    static const QRegularExpression font(R"(font-family="[^"]*"(?=[^<>]*>))");
    text.replace(font,
                 QString(R"(font-family="%1, %2sans-serif")").arg(family, family == "DejaVu Sans" ? "Verdana, " : ""));
    static const QRegularExpression notXml(
        R"([\x00-\x08\x0B\x0C\x0E-\x1F\x{FFFE}\x{FFFF}])"); // Qt writes them as they are
    return text.replace(notXml, QChar(QChar::ReplacementCharacter)).toStdString();
}

std::string Picture::pdf() const {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    {
        constexpr double longestSide = 14400; // what PDF readers allow
        const double scale = std::min(1.0, longestSide / std::max(size.width(), size.height()));
        QPdfWriter writer(&buffer);
        writer.setResolution(72);
        writer.setPageSize(QPageSize(QSizeF(size) * scale, QPageSize::Point, {}, QPageSize::ExactMatch));
        writer.setPageMargins({});
        writer.setTitle(qs(description.empty() ? title : title + ": " + description));
        writer.setCreator("Hypermatch");
        draw(writer, scale);
    }
    return buffer.data().toStdString();
}

QImage Picture::image(QSize pixels) const {
    QImage result(pixels.expandedTo({1, 1}), QImage::Format_RGB32);
    if (result.isNull()) throw std::runtime_error("there is not enough memory for a picture of that size");
    result.fill(Qt::white);
    draw(result, static_cast<double>(result.width()) / size.width());
    result.setText("Title", qs(title));
    result.setText("Description", qs(description));
    return result;
}

std::string Picture::png(QSize pixels) const {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (!image(pixels).save(&buffer, "PNG")) throw std::runtime_error("the picture could not be encoded as PNG");
    return buffer.data().toStdString();
}

} // namespace hm

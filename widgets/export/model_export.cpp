#include "widgets/export/model_export.h"

#include "engine/presentation/appearance/layout.h"
#include "widgets/drawing/diagram_painter.h"
#include "widgets/export/report.h"

#include <QPainter>

namespace hm {
namespace {

constexpr double margin = 12;
constexpr double longestPngSide = 8000;

Diagram diagramOf(Model model, const DiagramOptions& options) {
    completeLayout(model);
    narrowForPage(model);
    return {model, compile(model), options};
}

Written drawing(std::string bytes) {
    return {std::move(bytes),
            {"This is a drawing: it shows the weights and mean rates, and cannot be opened as a model."}};
}

} // namespace

Picture drawingPicture(Model model, const DiagramOptions& options) {
    std::string title = model.title;
    Diagram diagram = diagramOf(std::move(model), options);
    const QRect area = diagram.bounds().adjusted(-margin, -margin, margin, margin).toAlignedRect();
    return {area.size(), std::move(title), "",
            [diagram = std::move(diagram), area](QPaintDevice& device, double scale) {
                QPainter painter(&device);
                painter.scale(scale, scale);
                painter.translate(-area.topLeft());
                painter.fillRect(area, Qt::white);
                paintDiagram(painter, diagram, Theme::light(), area, {}, true);
            }};
}

Picture fittedDrawing(Model model, QSize room, const std::map<Id, QString>& bottlenecks) {
    constexpr double roomForMarks = 36;
    Diagram diagram = diagramOf(std::move(model), {});
    const QRectF area = diagram.bounds().adjusted(-roomForMarks, -roomForMarks, roomForMarks, roomForMarks);
    const double shrink = std::min({0.85, room.width() / area.width(), room.height() / area.height()});
    const QSize size(room.width(), qCeil(area.height() * shrink));
    return {size, "", "", [=, diagram = std::move(diagram)](QPaintDevice& device, double scale) {
                QPainter painter(&device);
                painter.scale(scale * shrink, scale * shrink);
                QRectF visible(QPointF(), QSizeF(size) / shrink);
                visible.moveCenter(area.center());
                painter.translate(-visible.topLeft());
                paintDiagram(painter, diagram, Theme::light(), visible,
                             {.bottlenecks = bottlenecks, .detailed = shrink > 0.3}, shrink > 0.55);
            }};
}

std::vector<Format> allFormats(const DiagramOptions& options) {
    const auto svg = [=](const Model& model, const Stop&) { return drawing(drawingPicture(model, options).svg()); };
    const auto pdf = [=](const Model& model, const Stop&) { return drawing(drawingPicture(model, options).pdf()); };
    const auto png = [=](const Model& model, const Stop&) {
        const Picture picture = drawingPicture(model, options);
        return drawing(picture.png(
            picture.size * std::min(3.0, longestPngSide / std::max(picture.size.width(), picture.size.height()))));
    };
    const auto tikz = [=](const Model& model, const Stop&) { return drawing(tikzOf(diagramOf(model, options))); };
    const auto html = [](const Model& model, const Stop& stop) {
        return Written{reportHtml(reportOn(model, {}, stop)), {}};
    };
    std::vector<Format> formats = dataFormats();
    formats.insert(formats.end(), {{"SVG drawing", {"svg"}, {}, svg},
                                   {"PDF drawing", {"pdf"}, {}, pdf},
                                   {"PNG drawing", {"png"}, {}, png},
                                   {"TikZ drawing", {"tex"}, {}, tikz},
                                   {"HTML report", {"html", "htm"}, {}, html}});
    return formats;
}

} // namespace hm

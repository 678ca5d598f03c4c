#include "widgets/export/film.h"

#include "engine/presentation/figures/queue_figures.h"
#include "widgets/drawing/diagram_painter.h"
#include "widgets/export/gif_writer.h"
#include "widgets/plots/plot.h"

namespace hm {

FilmPlot plotFilm(const Model& model, const Film& film, int width) {
    const QSize size(width, std::max(220, width * 3 / 10));
    Plot plot(true);
    QFont font;
    font.setPixelSize(std::max(12, width / 70));
    plot.setFont(font);
    plot.resize(size);
    plot.setViewport({{}, size});
    plot.setTheme(Theme::light());
    plot.setFigure(queueFigure(model, film.run, {}));
    FilmPlot drawn{plot.toPixmap(size.width(), size.height()).toImage(), {}};
    for (const QCPAxisRect* panel : plot.panels()) {
        auto& [area, edges] = drawn.panels.emplace_back(panel->rect(), std::vector<int>());
        for (const Film::Shot& shot : film.shots)
            edges.push_back(qRound(panel->axis(QCPAxis::atBottom)->coordToPixel(shot.time)));
    }
    return drawn;
}

std::string filmAsGif(const Snapshot& subject, const Film& film, const FilmPlot& plot, int framesASecond,
                      const Stop& stop) {
    const Diagram diagram(*subject.model, *subject.problem);
    const QRectF bounds = diagram.bounds().adjusted(-30, -20, 30, 20);
    const QSize stage(plot.image.width(), plot.image.width() * 36 / 100);
    const double scale =
        std::min({stage.width() / bounds.width(), stage.height() / bounds.height(), stage.width() / 600.0});
    QImage frame(stage + QSize(0, plot.image.height()), QImage::Format_RGB32);
    GifWriter gif(frame.size());
    for (int k = 0; k < count(film.shots); ++k) {
        throwIfStopped(stop);
        frame.fill(Qt::white);
        QPainter painter(&frame);
        painter.drawImage(0, stage.height(), plot.image);
        for (auto [future, edges] : plot.panels) {
            future.setLeft(edges[k] + 1);
            if (future.isValid())
                painter.fillRect(future.adjusted(0, 0, 0, -1).translated(0, stage.height()), Qt::white);
        }
        painter.translate(QRectF({}, stage).center());
        painter.scale(scale, scale);
        painter.translate(-bounds.center());
        Overlay overlay;
        overlay.showQueues(*subject.problem, film.shots[k].queues, film.run.result.maxQueue);
        paintDiagram(painter, diagram, Theme::light(), painter.transform().inverted().mapRect(QRectF({}, stage)),
                     overlay);
        painter.end();
        gif.add(frame, k + 1 == count(film.shots) ? 200 : 100 / framesASecond);
    }
    return gif.finish();
}

} // namespace hm

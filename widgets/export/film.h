#pragma once

#include "engine/requests/live_run.h"
#include "widgets/document/document.h"

#include <QImage>

// A run as an animation: the drawing with its queues, over a plot that is uncovered as time goes on.
namespace hm {

struct FilmPlot {
    QImage image;
    /// The areas within the axes, with the pixel at which each shot's time falls.
    std::vector<std::pair<QRect, std::vector<int>>> panels;
};

/// Only this part needs the UI thread.
FilmPlot plotFilm(const Model& model, const Film& film, int width);

std::string filmAsGif(const Snapshot& subject, const Film& film, const FilmPlot& plot, int framesASecond,
                      const Stop& stop = {});

} // namespace hm

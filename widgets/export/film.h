#pragma once

#include "engine/figures/run_figures.h"
#include "widgets/document/document.h"

#include <QImage>

// A run as an animation: the drawing with its queues, over a plot that is uncovered as time goes on.
namespace hm {

struct Film {
    struct Shot {
        double time = 0;
        std::vector<double> queues;
    };
    std::vector<Shot> shots;
    RunView run;
};

/// Runs the model for `steps`, and takes at most `shots` evenly spaced looks at it.
Film shootFilm(const Problem& problem, RunSettings settings, std::int64_t steps, int shots, const Stop& stop = {});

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

#pragma once

#include "engine/formats/formats.h"
#include "widgets/drawing/diagram.h"
#include "widgets/drawing/picture.h"

namespace hm {

/// The whole drawing, laid out first if it has no positions.
Picture drawingPicture(Model model, const DiagramOptions& options = {});

/// No larger than `room`, with these classes marked as bottlenecks. If it is then small, it keeps only the names that
/// fit.
Picture fittedDrawing(Model model, QSize room, const std::map<Id, QString>& bottlenecks);

/// Every format that can be written: `dataFormats`, the drawings and the report. Writers may be called off the UI
/// thread while it keeps handling events.
std::vector<Format> allFormats(const DiagramOptions& options = {});

std::string tikzOf(const Diagram& diagram);

} // namespace hm

#pragma once

#include "engine/formats/formats.h"
#include "widgets/drawing/diagram.h"
#include "widgets/drawing/picture.h"

namespace hm {

/// The whole drawing, laid out first if it has no positions.
Picture drawingPicture(Model model, const DiagramOptions& options = {});

/// Every format that can be written: `dataFormats`, the drawings and the report. Writers may be called off the UI
/// thread while it keeps handling events.
std::vector<Format> allFormats(const DiagramOptions& options = {});

std::string tikzOf(const Diagram& diagram);
std::string htmlReport(const Model& model, const Stop& stop);

} // namespace hm

#pragma once

#include "engine/model/model.h"

// Graphviz stays behind this header. It cannot be interrupted, and calls from several threads take turns.
namespace hm {

/// Gives every class and hyperedge a new position: in stages for an assembly line, else by springs.
void layOut(Model& model);

/// Enlarges a drawing that another tool made for smaller nodes, keeping its shape.
void spreadOut(Model& model);

/// Closes the widest empty gaps between columns, so that text stays legible when a wide drawing is scaled to a page.
/// The order of the parts, and which of them line up, stay as they were.
void narrowForPage(Model& model);

/// Places only what has no position yet.
void completeLayout(Model& model);

} // namespace hm

#pragma once

#include "engine/model/model.h"

namespace hm {

/// Places a production line's classes and hyperedges in columns, from left to right as items flow, in about the shape
/// of the canvas. A crowded stage zigzags, a long line is folded into rows, and an outlet is a stub beside its class.
/// It takes time in proportion to the arcs, where Graphviz would take minutes and give a thin strip.
std::map<Id, Point> stagePositions(const Model& model);

} // namespace hm

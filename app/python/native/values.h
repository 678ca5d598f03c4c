#pragma once

#include "engine/formats/parsing/json.h"
#include "engine/presentation/figures/figure.h"

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

// The engine's values as Python's.
namespace hm::python {

namespace nb = nanobind;

/// Objects become Records, and exact amounts Fractions.
nb::object toPython(const Json& json);
/// As `hypermatch._plots` takes it.
nb::dict toPython(const Figure& figure);
/// For each class and hyperedge its name, place and colour, and the arcs, as `hypermatch._drawing` takes them.
nb::dict layoutOf(Model model);

} // namespace hm::python

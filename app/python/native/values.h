#pragma once

#include "engine/formats/parsing/json.h"
#include "engine/presentation/figures/figure.h"
#include "engine/requests/study.h"

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

// The engine's values as Python's.
namespace hm::python {

namespace nb = nanobind;

inline std::string bytesOf(const nb::bytes& bytes) {
    return {bytes.c_str(), bytes.size()};
}

/// Objects become Records, and exact amounts Fractions.
nb::object toPython(const Json& json);
/// As `hypermatch._plots` takes it.
nb::dict toPython(const Figure& figure);
/// Its point and policy, and flat arrays of its steps, times and queues.
nb::tuple toPython(TracedRun run);
/// For each class and hyperedge its name, place and colour, and the arcs, as `hypermatch._drawing` takes them.
nb::dict layoutOf(Model model);

} // namespace hm::python

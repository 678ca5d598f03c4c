#pragma once

#include "app/python/native/call.h"

namespace hm::python {

void defineState(nb::module_& module);

/// `choose` is called with a State until it returns None, or nothing is possible. Each run has a deep copy of it.
PolicyChoice pythonPolicy(const std::string& name, nb::object choose, bool looksOnlyAtQueues,
                          std::shared_ptr<Interruption> interruption);

/// Of a problem: G as a read-only array, with a row for each class.
nb::object incidenceOf(const Problem& problem);

} // namespace hm::python

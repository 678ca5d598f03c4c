#pragma once

#include "engine/base/text.h"

namespace hm::testing {

/// An .xlsx whose sheets hold these rows of XML. Its shared strings are "class" and "rear wheel", and style 1 is a
/// date.
std::string workbookOf(const Strings& sheets);

} // namespace hm::testing

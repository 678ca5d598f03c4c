#pragma once

#include "engine/base/error.h"

#include <QString>

namespace hm {

/// The message, with the control or the menu that settles it.
QString withControl(const Diagnostic& diagnostic);

/// What the import dialog calls the column that has this role.
QString labelOfRole(const std::string& role);

} // namespace hm

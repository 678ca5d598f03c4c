#pragma once

#include "engine/base/error.h"
#include "engine/formats/parsing/json.h"

namespace hm::hmatch {

/// The one that is written, and the only one that the reader knows.
inline constexpr int newestVersion = 4;

/// Puts the members under the object's key "unused", and with them whatever was there.
void setAside(Json& object, std::vector<Json> members);

/// Makes a model of an older version one of the newest, with the same meaning.
void upgrade(Json& model, int version, std::vector<Warning>& warnings);

} // namespace hm::hmatch

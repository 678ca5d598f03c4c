#pragma once

#include "engine/base/report.h"

namespace hm {

/// For a list of the encodings that a text file may be in. The first is UTF-8, whose name is empty.
Strings encodingTitles();
std::string encodingAt(int index);

/// How much of a file the preview looks at.
inline constexpr std::size_t previewBytes = 1 << 20;

/// A few lines as they read in that encoding, so that the right one can be told by eye. Those that do not fit come
/// first. It is empty for a workbook, and for UTF-8 that is read as such.
Section encodingPreview(std::string_view bytes, const std::string& encoding);

} // namespace hm

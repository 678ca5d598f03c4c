#pragma once

#include <string>
#include <string_view>

namespace hm {

/// Up to 16 bytes of the text's FNV-1a hash, each as two hexadecimal digits. It notices a change, but not a forgery.
std::string digestOf(std::string_view text, int bytes);

} // namespace hm

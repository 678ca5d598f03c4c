#pragma once

#include <string>
#include <string_view>

namespace hm {

/// The first bytes of the text's SHA-256, each as two hexadecimal digits.
std::string digestOf(std::string_view text, int bytes);

} // namespace hm

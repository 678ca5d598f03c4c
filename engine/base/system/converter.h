#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace hm {

/// Takes letters off the front of `bytes`, and adds them to `text` in UTF-8. A letter that is cut off by the end is
/// left there. Returns false if it meets bytes that are not in its encoding. Given no bytes, it adds any letter that
/// it has held back in case an accent followed.
using Converter = std::function<bool(std::string_view& bytes, std::string& text)>;

/// Empty if the system knows no encoding of that name.
Converter converterFrom(const std::string& encoding);

} // namespace hm

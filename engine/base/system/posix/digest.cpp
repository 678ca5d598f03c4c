#include "engine/base/system/digest.h"

#include "engine/base/text.h"

#include <array>

#include <fmt/ranges.h>
#include <openssl/sha.h>

namespace hm {

std::string digestOf(std::string_view text, int bytes) {
    std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
    SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data());
    return format("{:02x}", fmt::join(std::span(digest).first(bytes), ""));
}

} // namespace hm

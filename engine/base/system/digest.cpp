#include "engine/base/system/digest.h"

#include "engine/base/text.h"

#include <pcg_random.hpp>

namespace hm {

std::string digestOf(std::string_view text, int bytes) {
    using Wide = pcg_extras::pcg128_t;
    const Wide prime = (Wide{1} << 88) + Wide{0x13B};
    Wide hash = (Wide{0x6C62272E07BB0142} << 64) + Wide{0x62B821756295C58D};
    for (const char byte : text) hash = (hash ^ Wide{static_cast<unsigned char>(byte)}) * prime;
    return format("{:016x}{:016x}", static_cast<std::uint64_t>(hash >> 64), static_cast<std::uint64_t>(hash))
        .substr(0, std::size_t{2} * bytes);
}

} // namespace hm

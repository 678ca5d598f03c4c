#pragma once

#include <pcg_random.hpp>

#include <cstdint>

namespace hm {

using Random = pcg64_fast;

/// Independent generators from one seed, so that what one part of a run draws never shifts another's draws.
inline Random randomStream(std::uint64_t seed, std::uint64_t stream) {
    pcg64 mixer(seed, stream);
    const std::uint64_t high = mixer();
    return {(pcg_extras::pcg128_t(high) << 64) + mixer()};
}

/// Uniform on [0, 1).
inline double uniform(Random& random) {
    return static_cast<double>(static_cast<std::int64_t>(random() >> 11)) * 0x1p-53;
}

/// Uniform on 0 … size − 1.
inline int below(Random& random, int size) {
    return static_cast<int>(((random() >> 32) * static_cast<std::uint64_t>(size)) >> 32);
}

} // namespace hm

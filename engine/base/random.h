#pragma once

#include <pcg_random.hpp>

#include <array>
#include <cstdint>
#include <string_view>

namespace hm {

using Random = pcg64_fast;

/// Independent generators from one seed, so that what one part of a run draws never shifts another's draws.
inline Random randomStream(std::uint64_t seed, std::uint64_t stream) {
    pcg64 mixer(seed, stream);
    const std::uint64_t high = mixer();
    return {(pcg_extras::pcg128_t(high) << 64) + mixer()};
}

/// The number of a stream that belongs to something with a name, and not to its place. It is the FNV-1a hash, which
/// unlike std::hash is the same on every system.
inline std::uint64_t streamCalled(std::string_view name) {
    std::uint64_t hash = 0xCBF29CE484222325;
    for (const char letter : name) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001B3;
    return hash;
}

/// Uniform on [0, 1).
inline double uniform(Random& random) {
    return static_cast<double>(static_cast<std::int64_t>(random() >> 11)) * 0x1p-53;
}

/// Uniform on 0 … size − 1.
inline int below(Random& random, int size) {
    return static_cast<int>(((random() >> 32) * static_cast<std::uint64_t>(size)) >> 32);
}

/// A generator whose draws are made a few at a time, so that a step need not wait for its own.
struct DrawnAhead {
    template <class Draw>
    double next(const Draw& draw) {
        if (used == values.size()) [[unlikely]]
            refill(draw);
        return values[used++];
    }

    Random random;
    std::array<double, 8> values{};
    std::size_t used = values.size();

private:
    template <class Draw>
    [[gnu::flatten, gnu::noinline]] void refill(const Draw& draw) {
        for (double& value : values) value = draw(random);
        used = 0;
    }
};

} // namespace hm

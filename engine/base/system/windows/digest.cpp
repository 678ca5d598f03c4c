#include "engine/base/system/digest.h"

#include "engine/base/error.h"
#include "engine/base/system/windows/win32.h"

#include <array>

#include <bcrypt.h>
#include <fmt/ranges.h>

namespace hm {

std::string digestOf(std::string_view text, int bytes) {
    BCRYPT_ALG_HANDLE sha256 = nullptr;
    ensure(BCryptOpenAlgorithmProvider(&sha256, BCRYPT_SHA256_ALGORITHM, nullptr, 0) == 0, "Windows has SHA-256");
    std::vector<UCHAR> input(text.begin(), text.end());
    std::array<UCHAR, 32> digest{};
    const NTSTATUS status = BCryptHash(sha256, nullptr, 0, input.data(), count(input), digest.data(), count(digest));
    BCryptCloseAlgorithmProvider(sha256, 0);
    ensure(status == 0, "Windows makes a digest");
    return format("{:02x}", fmt::join(std::span(digest).first(bytes), ""));
}

} // namespace hm

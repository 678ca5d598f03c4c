#include "engine/base/system/converter.h"

#include <array>
#include <bit>
#include <cstdint>
#include <memory>

#include <iconv.h>

namespace hm {

Converter converterFrom(const std::string& encoding) {
    iconv_t opened = iconv_open("UTF-8", encoding.c_str());
    if (std::bit_cast<std::intptr_t>(opened) == -1) return {};
    const std::shared_ptr<std::remove_pointer_t<iconv_t>> state(opened, iconv_close);
    return [state](std::string_view& bytes, std::string& text) {
        std::array<char, 1 << 14> block{};
        int fault = E2BIG;
        while (fault == E2BIG) {
            char* next = bytes.empty() ? nullptr : const_cast<char*>(bytes.data()); // iconv only reads them
            std::size_t left = bytes.size();
            char* out = block.data();
            std::size_t room = block.size();
            fault = iconv(state.get(), &next, &left, &out, &room) == static_cast<std::size_t>(-1) ? errno : 0;
            text.append(block.data(), out);
            bytes.remove_prefix(bytes.size() - left);
        }
        return fault != EILSEQ;
    };
}

} // namespace hm

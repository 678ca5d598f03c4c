#pragma once

#include "engine/base/text.h"

#include <memory>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

namespace hm {

struct HandleCloser {
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

/// In UTF-8.
inline std::string narrowed(std::wstring_view wide) {
    std::string text(3 * wide.size(), 0);
    text.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), count(wide), text.data(), count(text), nullptr, nullptr));
    return text;
}

/// Why the last call failed, in Windows' own words.
inline std::string lastFault() {
    const DWORD fault = GetLastError();
    std::wstring words(1024, 0);
    words.resize(FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, fault, 0,
                                words.data(), count(words), nullptr));
    words.erase(words.find_last_not_of(L". \r\n") + 1);
    return words.empty() ? format("error {}", fault) : narrowed(words);
}

} // namespace hm

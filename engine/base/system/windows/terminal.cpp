#include "engine/base/system/terminal.h"

#include "engine/base/system/windows/win32.h"

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

namespace hm {

bool errorsGoToATerminal() {
    DWORD mode = 0;
    return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) != 0;
}

Strings wordsGiven(int, char**) {
    int size = 0;
    const std::unique_ptr<wchar_t*, decltype(&LocalFree)> given(CommandLineToArgvW(GetCommandLineW(), &size),
                                                                LocalFree);
    Strings words;
    for (int k = 1; k < size; ++k) words.push_back(narrowed(given.get()[k]));
    return words;
}

Utf8Streams::Utf8Streams() : formerCodePage_(GetConsoleOutputCP()) {
    SetConsoleOutputCP(CP_UTF8);
    for (std::FILE* stream : {stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
}

Utf8Streams::~Utf8Streams() {
    std::fflush(nullptr);
    SetConsoleOutputCP(formerCodePage_);
}

} // namespace hm

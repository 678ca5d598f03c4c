#pragma once

#include "engine/base/text.h"

namespace hm {

/// Whether standard error goes to a person, and not to a file or a pipe.
bool errorsGoToATerminal();

/// The words after the program's name. On Windows they are read afresh, since `argv` holds only the letters of the
/// user's code page.
Strings wordsGiven(int argc, char** argv);

/// While it lasts, a console shows UTF-8, and a file or a pipe gets just the bytes that were written.
/// Only Windows needs telling.
class Utf8Streams {
public:
    Utf8Streams();
    Utf8Streams(const Utf8Streams&) = delete;
    Utf8Streams& operator=(const Utf8Streams&) = delete;
    ~Utf8Streams(); // NOLINT(performance-trivially-destructible): it has work to do on Windows

private:
    [[maybe_unused]] unsigned formerCodePage_ = 0;
};

} // namespace hm

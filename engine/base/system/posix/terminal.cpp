#include "engine/base/system/terminal.h"

#include <unistd.h>

namespace hm {

bool errorsGoToATerminal() {
    return isatty(STDERR_FILENO) != 0;
}

Strings wordsGiven(int argc, char** argv) {
    return {argv + 1, argv + argc};
}

Utf8Streams::Utf8Streams() = default;
Utf8Streams::~Utf8Streams() = default;

} // namespace hm

#pragma once

#include "widgets/document/runner.h"
#include "widgets/document/spotlight.h"

namespace hm {

/// One open model and all that follows it. Views take this, and own nothing of it.
struct Workspace {
    Document document;
    Analyser analyser{document};
    Runner runner{document};
    Spotlight spotlight{document, analyser};
};

} // namespace hm

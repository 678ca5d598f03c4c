#pragma once

#include "widgets/document/live_run.h"
#include "widgets/document/solver.h"
#include "widgets/document/spotlight.h"
#include "widgets/document/studies.h"

namespace hm {

/// One open model and all that follows it. Views take this, and own nothing of it.
struct Workspace {
    Workspace() {
        changes().setFollower([this](Changes changes) {
            analyser.follow(changes);
            liveRun.follow(changes);
            solver.follow(changes);
            studies.follow(changes);
            spotlight.follow(changes); // after the analyser, which it reads
        });
    }

    ChangeFeed& changes() { return document.changes(); }

    Document document;
    Analyser analyser{document};
    LiveRun liveRun{document};
    Solver solver{document};
    Studies studies{document};
    Spotlight spotlight{document, analyser};
};

} // namespace hm

#pragma once

#include "engine/analysis/narrow_supports.h"
#include "widgets/document/workspace.h"

namespace hm {

/// Ranks the supports of the open model off the UI thread, but only once a page asks.
class SupportRanker final : public QObject {
    Q_OBJECT

public:
    SupportRanker(Workspace& workspace, QObject* parent);

    /// What is known so far, which may be nothing. Asking starts the work.
    const SupportRanking& ranking();
    [[nodiscard]] bool working() const { return job_.busy(); }

signals:
    void changed();

private:
    Analyser& analyser_;
    SupportRanking ranking_;
    bool started_ = false;
    Job job_;
};

} // namespace hm

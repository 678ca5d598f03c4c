#include "widgets/arrivals/arrivals_panel.h"

#include "widgets/arrivals/joint_editor.h"
#include "widgets/arrivals/sources_page.h"
#include "widgets/common/layouts.h"

namespace hm {

ArrivalsPanel::ArrivalsPanel(Workspace& workspace) {
    setDocumentMode(true);
    setAccessibleName(tr("Arrivals"));
    addTab(new SourcesPage(workspace), tr("Sources"));
    addTab(scrolling(new JointEditor(workspace.document)), tr("Joint distribution"));
}

} // namespace hm

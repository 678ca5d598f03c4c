#pragma once

#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/workspace.h"
#include "widgets/plots/plot_view.h"

#include <QFormLayout>
#include <QLabel>

namespace hm {

/// The selected source: its rate, the laws of its sizes, and a sample path.
class SourceEditor final : public LazyPage {
public:
    explicit SourceEditor(Workspace& workspace);

private:
    void refresh() override;
    void build(QFormLayout& form, const Source& source);
    void addGaps(QFormLayout& form, const Source& source);
    void addSchedule(QFormLayout& form, const Source& source);

    Workspace& workspace_;
    Document& document_;
    ShapedForm* form_ = new ShapedForm;
    QLabel* moments_ = plainLabel();
    PlotView* path_ = new PlotView(tr("Sample path"));
    QWidget* results_ = column({moments_, heading(tr("A sample path")), path_}, 8);
    Job job_;
};

} // namespace hm

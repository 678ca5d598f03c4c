#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/workspace.h"

#include <QListWidget>
#include <QPushButton>

namespace hm {

/// The list of sources, with the selected one's editor.
class SourcesPage final : public LazyPage {
public:
    explicit SourcesPage(Workspace& workspace);

private:
    void refresh() override;

    Document& document_;
    QListWidget* list_ = wrappingList(tr("Sources"));
    QPushButton* add_ = button(tr("Add"), {});
    QPushButton* remove_ = button(tr("Remove"), [this] {
        document_.apply(tr("Delete source"),
                        [&](Model& model) { removeParts(model, {model.sources[list_->currentRow()].id}); });
    });
};

/// Adds a source that feeds the selected classes, or else the first, and selects it. One that is not a batch
/// source makes time continuous.
void addSource(Document& document, SourceKind kind);

} // namespace hm

#pragma once

#include "widgets/document/workspace.h"

class QWidget;

namespace hm {

/// The list of sources with the selected one's editor, and the joint distribution of two classes.
QWidget* makeArrivalsPanel(Workspace& workspace);

QWidget* makeSourceEditor(Workspace& workspace);
/// Shows the law of one class's batch size in a source. Dragging its bars makes it a table.
QWidget* makeBarEditor(Document& document, Id source, Id item);
QWidget* makeJointEditor(Document& document);

/// Adds a source that feeds the selected classes, or else the first, and selects it. One that is not a batch
/// source makes time continuous.
void addSource(Document& document, SourceKind kind);

} // namespace hm

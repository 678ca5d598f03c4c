#pragma once

#include "widgets/document/workspace.h"

class QWidget;

namespace hm {

/// The selection's fields, or with nothing selected the model's notes; and under them, the sliders.
QWidget* makeInspector(Workspace& workspace);
QWidget* makeSliders(Workspace& workspace);
/// The title, the kind of time, the parameters and the notes.
QWidget* makeModelPanel(Document& document);
QWidget* makeMatrixView(Document& document);

/// The readers', the model's and the analysis's warnings.
std::vector<Warning> problemsOf(const Workspace& workspace);
/// Choosing a problem calls `goTo` with its cause.
QWidget* makeProblemList(Workspace& workspace, std::function<void(Id)> goTo);

/// Asks for an amount, and brings that batch of the selected class into the run.
void askToInject(Workspace& workspace, QWidget* parent);

} // namespace hm

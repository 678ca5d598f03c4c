#pragma once

#include "widgets/canvas/canvas.h"

// The editing commands that menus and shortcuts give. Each acts on the selection, as one undo step.
namespace hm::editing {

/// Two or more classes become a hyperedge, and so does one alone. With a hub selected too, they join that one.
void join(Document& document);
/// Gives each selected class a hyperedge that takes it away alone, unless it has one.
void addOutlets(Document& document);
void reverse(Document& document);
/// The selected arc becomes a hold, or the selected hold an arc.
void switchHold(Document& document);
/// The selected hyperedge, or that of the selected arc; else 0.
Id hyperedgeInHand(const Document& document);
/// These give that hyperedge a new one, and offer to name it.
void addOutcome(Canvas& canvas);
void addResource(Canvas& canvas);
void remove(Document& document);
void selectAll(Document& document);

enum class Alignment : char { Row, Column, SpreadAcross, SpreadDown };
void align(Document& document, Alignment alignment);

/// The clipboard holds a model file of its own, so it works between windows, and as text.
void copy(const Document& document);
/// One step of undo. False if they were refused.
bool enterRules(Canvas& canvas, const std::string& text);
void paste(Canvas& canvas);
void duplicate(Canvas& canvas);

/// For the keyboard: selects the next node, or adds it to the selection.
void selectNextNode(Canvas& canvas, int direction, bool adding);
/// Selects the next arc of the selected node, or of the selected arc's hub.
void selectNextArc(Canvas& canvas);

/// Asks Graphviz, off the UI thread.
void layOutAgain(Canvas& canvas);

} // namespace hm::editing

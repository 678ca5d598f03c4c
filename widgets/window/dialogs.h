#pragma once

#include "engine/formats/formats.h"
#include "widgets/document/document.h"

class QMenuBar;
class QWidget;

namespace hm {

/// The name of the chosen example.
std::optional<std::string> askForExample(QWidget* parent);
/// A model from a generator, laid out.
std::optional<Model> askForGeneratedModel(QWidget* parent);
/// Shows what a file would become, and lets the user say how a table is to be read.
std::optional<Loaded> askToImport(QWidget* parent, const QString& path, const std::string& bytes);
/// The policy's options, the seed and the review.
void askForRunSettings(QWidget* parent, Document& document);
/// The manual, and the shortcuts of these menus.
void showHelp(QWidget* parent, const QMenuBar& menus, bool shortcutsFirst);
void showAbout(QWidget* parent);

} // namespace hm

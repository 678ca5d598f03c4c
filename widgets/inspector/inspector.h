#pragma once

#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/workspace.h"

#include <QFormLayout>

namespace hm {

/// The fields of what is selected.
class Inspector final : public QWidget {
public:
    explicit Inspector(Workspace& workspace);
    void scrollToLaws();

private:
    void refresh();
    void showClass(const ItemClass& item);
    void showResource(const ItemClass& item);
    void showLaws(const ItemClass* item);
    void askColour(Id id);
    void showHyperedge(const Hyperedge& edge);

    Workspace& workspace_;
    Document& document_;
    ShapedForm* form_ = new ShapedForm;
    /// Apart, since typing a rate can add a source, and must not rebuild the field that it was typed in.
    ShapedForm* laws_ = new ShapedForm;
    /// Only one law shows its bars, so that the sliders stay in view: −1 for none, 0 for the patience, and from 1 for
    /// the sources. Nothing until the user chooses.
    std::optional<int> openLaw_;
};

/// Asks for an amount, and brings that batch of the selected class into the run.
void askToInject(Workspace& workspace, QWidget* parent);

} // namespace hm

#pragma once

#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/workspace.h"

#include <QFormLayout>
#include <QStackedWidget>
#include <QTextBrowser>

namespace hm {

/// The selection's fields or, with nothing selected, the model's notes.
class Inspector final : public QStackedWidget {
public:
    explicit Inspector(Workspace& workspace);

private:
    void refresh();
    void showClass(const ItemClass& item);
    void askColour(Id id);
    void showHyperedge(const Hyperedge& edge);
    [[nodiscard]] bool produces(const Arc& arc) const;
    void addArcRow(QFormLayout& form, ArcId arc, bool produced, int v);
    void addClassPicker(QFormLayout& form, const Hyperedge& edge);

    Workspace& workspace_;
    Document& document_;
    QTextBrowser* notes_ = resultView(tr("Notes"));
    ShapedForm* form_ = new ShapedForm;
};

/// Asks for an amount, and brings that batch of the selected class into the run.
void askToInject(Workspace& workspace, QWidget* parent);

} // namespace hm

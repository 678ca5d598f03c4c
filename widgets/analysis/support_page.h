#pragma once

#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/workspace.h"

#include <QHideEvent>
#include <QListWidget>
#include <QPushButton>
#include <QShowEvent>
#include <QTextBrowser>

namespace hm {

/// Rates that drain a chosen support, with and without reassignment.
class SupportPage final : public LazyPage {
public:
    explicit SupportPage(Workspace& workspace);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent*) override;

private:
    void say(const QString& text);
    void takeTicks();
    void refresh() override;

    Workspace& workspace_;
    Spotlight& spotlight_;
    QListWidget* pairs_ = new QListWidget;
    QPushButton* picking_ = button(tr("Click arcs on the drawing"), {});
    std::array<QTextBrowser*, 2> answers_{resultView(tr("Rates without reassignment")),
                                          resultView(tr("Rates with reassignment"))};
    /// The support, and whether the types were still only some of them.
    std::optional<std::pair<Support, bool>> examined_;
    Job job_;
};

} // namespace hm

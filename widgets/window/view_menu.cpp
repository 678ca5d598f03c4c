#include "widgets/window/menus.h"

#include <QApplication>
#include <QTabWidget>
#include <QToolBar>

namespace hm {

void Menus::buildView() {
    startMenu(tr("&View"));
    add(tr("Zoom &in"), QKeySequence::ZoomIn, [this] {
        canvas_.zoomBy(1.25);
    })->setShortcuts({QKeySequence::ZoomIn, QKeySequence(tr("Ctrl+="))});
    add(tr("Zoom &out"), QKeySequence::ZoomOut, [this] { canvas_.zoomBy(0.8); });
    inContext(onToolBar(add(tr("&Fit the drawing"), tr("Ctrl+0"), [this] { canvas_.fit(); }), "fit"));
    inContext(add(
        tr("Neigh&bourhood of the selection"), Qt::Key_Z,
        [&spotlight = workspace_.spotlight] { spotlight.setShowingNeighbourhood(!spotlight.showingNeighbourhood()); },
        [this] { return workspace_.spotlight.showingNeighbourhood() || selection().parts.size() == 1; },
        tr("Only what is round the selected class or hyperedge; again for the whole model.")));
    menu_->addSeparator();
    for (const auto& [text, key, member] : {std::tuple{tr("Hyperedges as &hulls"), Qt::Key_H, &DiagramOptions::hulls},
                                            {tr("&Sources on the drawing"), Qt::Key_S, &DiagramOptions::sources}})
        addSwitch(
            text, key,
            [this, option = member](bool on) {
                DiagramOptions options = canvas_.options();
                options.*option = on;
                canvas_.setOptions(options);
            },
            [this, option = member] { return canvas_.options().*option; });
    addSetting(tr("&Dark theme"), {}, "dark", QApplication::palette().color(QPalette::Base).lightness() < 128,
               applyTheme);
    menu_->addSeparator();
    addSubmenu(tr("&Pages"), [this] {
        QString activity;
        for (const PageEntry& entry : window_.pages().all()) {
            if (std::exchange(activity, entry.activity) != entry.activity) menu_->addSection(activity);
            add(
                entry.title, {}, [this, page = entry.page] { showPage(page); },
                [this, page = entry.page] { return window_.pages().entry(page).offered; });
        }
        menu_->addSeparator();
        for (const auto& [text, key, step] :
             {std::tuple{tr("Next page"), Qt::Key_BracketRight, 1}, {tr("Page before"), Qt::Key_BracketLeft, -1}})
            add(text, key, [this, by = step] { window_.pages().showNext(by); });
        add(tr("Back to the drawing"), Qt::Key_F6, [this] {
            window_.setPageEnlarged(false);
            canvas_.setFocus();
        });
    });
    addSwitch(
        tr("En&large the page"), Qt::Key_F, [this](bool on) { window_.setPageEnlarged(on); },
        [this] { return window_.pageEnlarged(); });
    addSwitch(
        tr("Fold the page a&way"), {}, [this](bool on) { window_.pages().setFolded(on); },
        [this] { return window_.pages().folded(); });
    addSwitch(
        tr("&Two pages side by side"), Qt::Key_T, [this](bool on) { window_.pages().setSideBySide(on); },
        [this] { return window_.pages().sideBySide(); });
    add(tr("&Reset the layout"), {}, [this] { window_.resetLayout(); });
    addSwitch(
        tr("Pr&esent"), Qt::Key_F5, [this](bool on) { window_.setPresenting(on); },
        [this] { return window_.presenting(); }, tr("Full screen, with large type."));
    toolBar_->addSeparator();
}

void Menus::showPage(Page page) {
    const PageEntry& entry = window_.pages().entry(page);
    const QWidget& holder =
        entry.activity.isEmpty() ? static_cast<QWidget&>(window_.pages().sideTabs()) : window_.pages().area();
    if (entry.activity.isEmpty()) window_.setPageEnlarged(false);
    if (holder.width() == 0 || holder.height() == 0) window_.resetLayout(); // it had been dragged shut
    window_.pages().show(page);
    entry.widget->setFocus();
}

} // namespace hm

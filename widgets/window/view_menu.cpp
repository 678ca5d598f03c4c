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
    menu_->addSeparator();
    for (const auto& [text, key, member] : {std::tuple{tr("Hyperedges as &hulls"), Qt::Key_H, &DiagramOptions::hulls},
                                            {tr("&Sources on the drawing"), Qt::Key_S, &DiagramOptions::sources}})
        addSwitch(
            text, key,
            [this, option = member](bool on) {
                drawing_.*option = on;
                canvas_.setOptions(drawing_);
            },
            [this, option = member] { return drawing_.*option; });
    addSetting(tr("&Dark theme"), {}, "dark", QApplication::palette().color(QPalette::Base).lightness() < 128,
               applyTheme);
    menu_->addSeparator();
    addSubmenu(tr("&Panels"), [this] {
        for (const auto& [page, entry] : window_.pages().all()) {
            if (page == Page::Inspect) menu_->addSeparator();
            add(entry.title, {}, [this, chosen = page] { showPage(chosen); });
        }
        menu_->addSeparator();
        for (const auto& [text, key, step] :
             {std::tuple{tr("Next plot"), Qt::Key_BracketRight, 1}, {tr("Plot before"), Qt::Key_BracketLeft, -1}})
            add(text, key, [this, by = step] { window_.pages().showNext(by); });
        add(tr("Back to the drawing"), Qt::Key_F6, [this] { canvas_.setFocus(); });
    });
    add(tr("&Reset the layout"), {}, [this] { window_.resetLayout(); });
    addSwitch(
        tr("Pr&esent"), Qt::Key_F5, [this](bool on) { window_.setPresenting(on); },
        [this] { return window_.presenting(); }, tr("Full screen, with large type."));
    toolBar_->addSeparator();
}

void Menus::showPage(Page page) {
    QTabWidget& tabs = *window_.pages().all().at(page).tabs;
    if (tabs.visibleRegion().isEmpty()) window_.resetLayout();
    window_.pages().show(page);
    tabs.setFocus();
}

} // namespace hm

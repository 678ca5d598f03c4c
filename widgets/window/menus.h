#pragma once

#include "widgets/window/main_window.h"
#include "widgets/window/menu_builder.h"

namespace hm {

/// Every command is an action in a menu; the toolbar and the context menu only repeat some of them. Each
/// menu is built in a file of its own.
class Menus final : public MenuBuilder {
public:
    explicit Menus(MainWindow& window);

private:
    void inContext(QAction* action) { contextActions_.append(action); }

    [[nodiscard]] const Selection& selection() const { return document_.selection(); }
    [[nodiscard]] bool editable() const;
    [[nodiscard]] bool hasParts(std::size_t least = 1) const;
    [[nodiscard]] bool hasOneClass() const;
    /// `list` is as in an ArcId.
    [[nodiscard]] bool hasArcOf(int list) const;
    [[nodiscard]] PlotView* plotInView() const;
    void buildFile();
    void addHistory(const QString& text, const QList<QKeySequence>& keys, bool back);
    void buildEdit();
    void buildDraw();
    /// Durations, holds and outcomes.
    QList<QAction*> addProcessActions();
    void buildView();
    void showPage(Page page);
    void buildAnalysis();
    void buildRun();
    void buildStudy();

    template <class List>
    static std::string neighbour(const List& list, const std::string& name, int step) {
        const auto* found = findByName(list, name);
        return list[found ? (found - list.data() + step + count(list)) % count(list) : 0].name;
    }

    void buildLessons();
    void buildHelp();
    void showToolsFor(bool presenting);
    void popUpContextMenu(QPoint place);

    MainWindow& window_;
    Workspace& workspace_;
    Document& document_;
    Canvas& canvas_;
    QMenu* context_;
    QList<QAction*> contextActions_;
    QList<QAction*> editingTools_;
    std::optional<QPointF> contextSpot_;
};

} // namespace hm

#include "engine/formats/examples.h"
#include "engine/policies/registry.h"
#include "widgets/analysis/repairs_page.h"
#include "widgets/arrivals/sources_page.h"
#include "widgets/canvas/editing.h"
#include "widgets/common/text.h"
#include "widgets/inspector/inspector.h"
#include "widgets/plots/plot_view.h"
#include "widgets/window/dialogs.h"
#include "widgets/window/main_window.h"
#include "widgets/window/menu_builder.h"
#include "widgets/window/run_controls.h"

#include <QActionGroup>
#include <QApplication>
#include <QMenuBar>
#include <QTabWidget>
#include <QToolBar>
#include <QToolButton>

namespace hm {
namespace {

/// Every command is an action in a menu; the toolbar and the context menu only repeat some of them.
class Menus final : public MenuBuilder {
public:
    explicit Menus(MainWindow& window)
        : MenuBuilder(window), window_(window), workspace_(window.workspace()), document_(workspace_.document),
          canvas_(window.canvas()), context_(new QMenu(&window)) {
        buildFile();
        buildEdit();
        buildDraw();
        buildView();
        editingTools_ = toolBar_->actions();
        buildAnalysis();
        buildRun();
        buildLessons();
        buildHelp();
        workspace_.changes().watch(Change::Model | Change::Selection | Change::RunChoice | Change::Spotlight |
                                       Change::RunState,
                                   this, &Menus::refresh);
        connect(&window.pages().lowerTabs(), &QTabWidget::currentChanged, this, &Menus::refresh);
        connect(&window, &MainWindow::presentingChanged, this, &Menus::showToolsFor);
        connect(&canvas_, &Canvas::menuRequested, this, &Menus::popUpContextMenu);
        refresh();
    }

private:
    void inContext(QAction* action) { contextActions_.append(action); }

    [[nodiscard]] const Selection& selection() const { return document_.selection(); }
    [[nodiscard]] bool editable() const { return canvas_.showsModel(); }
    [[nodiscard]] bool hasParts(std::size_t least = 1) const { return editable() && selection().parts.size() >= least; }
    [[nodiscard]] bool hasOneClass() const {
        return editable() && selection().parts.size() == 1 &&
               findById(document_.model().classes, *selection().parts.begin());
    }
    [[nodiscard]] PlotView* plotInView() const { return window_.pages().plotInView(); }

    void buildFile() {
        FileSession& files = window_.files();
        startMenu(tr("&File"));
        add(tr("&New"), QKeySequence::New, [&files] { files.start({}); });
        add(tr("New from a &generator…"), tr("Ctrl+Shift+G"), [this, &files] {
            if (auto model = askForGeneratedModel(&window_)) files.start(std::move(*model));
        });
        add(tr("New &window"), tr("Ctrl+Shift+N"), [] {
            auto* other = new MainWindow;
            other->setAttribute(Qt::WA_DeleteOnClose);
            other->show();
        });
        onToolBar(add(
                      tr("&Open or import…"), QKeySequence::Open, [&files] { files.askAndOpen(); }, {},
                      tr("A model, a matrix from a spreadsheet, or a Petri net.")),
                  "open");
        QMenu* recent = menu_->addMenu(tr("Open &recent"));
        connect(menu_, &QMenu::aboutToShow, this, [this, recent, &files] {
            recent->clear();
            for (const QString& path : FileSession::recentFiles())
                recent->addAction(menuText(path), this, [&files, path] { files.open(path); });
            recent->setEnabled(!recent->isEmpty());
        });
        menu_->addSeparator();
        onToolBar(add(tr("&Save"), QKeySequence::Save, [&files] { files.save(); }), "save");
        add(tr("Save &as…"), tr("Ctrl+Shift+S"), [&files] { files.saveAs(); });
        add(
            tr("&Export the model…"), tr("Ctrl+E"), [this, &files] { files.askAndExport(canvas_.options()); }, {},
            tr("As a drawing, a report, a matrix, a Petri net or a script."));
        add(
            tr("Export the &plot…"), tr("Ctrl+Shift+E"), [this] { plotInView()->askToSave(); },
            [this] { return plotInView(); });
        menu_->addSeparator();
        add(tr("&Close"), tr("Ctrl+W"), [this] { window_.close(); });
        add(tr("&Quit"), tr("Ctrl+Q"), QApplication::closeAllWindows);
        toolBar_->addSeparator();
    }

    void addHistory(const QString& text, const QList<QKeySequence>& keys, bool back) {
        QUndoStack& stack = document_.undoStack();
        QAction* action = onToolBar(add(text, keys[0],
                                        [this, &stack, back] {
                                            if (!document_.previewing()) back ? stack.undo() : stack.redo();
                                        }),
                                    back ? "undo" : "redo");
        action->setShortcuts(keys);
        action->setIconText(action->iconText());
        const auto show = [=, &stack] {
            const QString step = back ? stack.undoText() : stack.redoText();
            action->setEnabled(back ? stack.canUndo() : stack.canRedo());
            action->setText(step.isEmpty() ? text : text + ": " + menuText(step.left(50)));
        };
        show();
        connect(&stack, &QUndoStack::indexChanged, this, show);
    }

    void buildEdit() {
        const Test some = [this] { return hasParts(); };
        const Test always = [this] { return editable(); };
        startMenu(tr("&Edit"));
        addHistory(tr("&Undo"), {QKeySequence::Undo}, true);
        addHistory(tr("&Redo"), {QKeySequence(tr("Ctrl+Shift+Z")), QKeySequence(tr("Ctrl+Y"))}, false);
        toolBar_->addSeparator();
        menu_->addSeparator();
        inContext(add(
            tr("Cu&t"), QKeySequence::Cut,
            [this] {
                editing::copy(document_);
                editing::remove(document_);
            },
            some));
        inContext(add(tr("&Copy"), QKeySequence::Copy, [this] { editing::copy(document_); }, some));
        inContext(add(tr("&Paste"), QKeySequence::Paste, [this] { editing::paste(canvas_); }, always));
        inContext(add(tr("Dup&licate"), tr("Ctrl+D"), [this] { editing::duplicate(canvas_); }, some));
        QAction* remove = add(
            tr("&Delete"), Qt::Key_Delete, [this] { editing::remove(document_); },
            [this] { return hasParts() || (editable() && selection().arc); });
        remove->setShortcuts({Qt::Key_Delete, Qt::Key_Backspace});
        inContext(remove);
        menu_->addSeparator();
        add(tr("Select &all"), QKeySequence::SelectAll, [this] { editing::selectAll(document_); }, always);
        add(tr("Select the &next node"), Qt::Key_N, [this] { editing::selectNextNode(canvas_, 1, false); }, always);
        add(tr("Select the node &before"), Qt::Key_B, [this] { editing::selectNextNode(canvas_, -1, false); }, always);
        add(
            tr("Select &one more node"), tr("Shift+N"), [this] { editing::selectNextNode(canvas_, 1, true); }, always,
            tr("Keeps the selection. N then moves the newest along."));
        add(
            tr("&Select the next arc"), Qt::Key_A, [this] { editing::selectNextArc(canvas_); },
            [this] { return hasParts() || selection().arc; });
        menu_->addSeparator();
        add(
            tr("Copy the plot as a p&icture"), tr("Ctrl+Shift+C"), [this] { plotInView()->copyImage(); },
            [this] { return plotInView(); });
        add(tr("Copy the plot's data"), {}, [this] { plotInView()->copyData(); }, [this] { return plotInView(); });
    }

    void buildDraw() {
        startMenu(tr("&Draw"));
        auto* tools = new QActionGroup(this);
        for (const auto& [tool, text, key, iconName, tip] :
             {std::tuple{Tool::Select, tr("&Select tool"), Qt::Key_V, "select",
                         tr("Select and move. Dropping a node on another connects them.")},
              {Tool::AddClass, tr("&Class tool"), Qt::Key_K, "class", tr("Each click adds a class.")},
              {Tool::Connect, tr("C&onnect tool"), Qt::Key_E, "connect",
               tr("Each drag makes a hyperedge or an arc.")}}) {
            QAction* action =
                tools->addAction(add(text, key, [this, chosen = tool] { canvas_.setTool(chosen); }, {}, tip));
            action->setCheckable(true);
            onToolBar(action, iconName)->setChecked(tool == Tool::Select);
        }
        toolBar_->addSeparator();
        menu_->addSeparator();
        QList<QAction*> first{add(
            tr("&Add a class"), Qt::Key_C, [this] { canvas_.addClassAt(std::exchange(contextSpot_, std::nullopt)); },
            [this] { return editable(); })};
        first << add(
            tr("&Join the selected classes"), Qt::Key_J, [this] { editing::join(document_); },
            [this] {
                return hasParts() && std::ranges::any_of(document_.problem().classIds,
                                                         [this](Id id) { return selection().parts.contains(id); });
            },
            tr("In a new hyperedge, or in the selected one."));
        first << add(
            tr("Re&name"), Qt::Key_F2,
            [this] { canvas_.editName(selection().arc ? selection().arc->edge : *selection().parts.begin()); },
            [this] { return editable() && (selection().parts.size() == 1 || selection().arc); });
        first << add(
            tr("Change the rate or &weight"), Qt::Key_Equal, [this] { canvas_.editValue(selection()); },
            [this] { return hasOneClass() || (editable() && selection().arc); },
            tr("Or just start typing the number."));
        first << add(
            tr("&Reverse the arc"), Qt::Key_R, [this] { editing::reverse(document_); },
            [this] { return editable() && selection().arc; },
            tr("Consumed becomes produced, and the other way round."));
        first << add(
            tr("Add a so&urce of batches"), {}, [this] { addSource(document_, SourceKind::Batch); },
            [this] { return hasParts(); }, tr("It brings the selected classes together."));
        contextActions_ = first + contextActions_;
        menu_->addSeparator();
        addSubmenu(tr("Arran&ge"), [this] {
            using editing::Alignment;
            for (const auto& [text, alignment] : {std::pair{tr("In a &row"), Alignment::Row},
                                                  {tr("In a &column"), Alignment::Column},
                                                  {tr("Evenly &across"), Alignment::SpreadAcross},
                                                  {tr("Evenly &down"), Alignment::SpreadDown}})
                inContext(add(
                    text, {}, [this, chosen = alignment] { editing::align(document_, chosen); },
                    [this] { return hasParts(2); }));
        });
        onToolBar(add(
                      tr("&Lay out automatically"), tr("Ctrl+L"), [this] { editing::layOutAgain(canvas_); },
                      [this] { return editable(); }),
                  "layout");
        addSetting(tr("Snap to the gr&id"), {}, "snap", true, [this](bool on) { canvas_.setSnapping(on); });
    }

    void buildView() {
        startMenu(tr("&View"));
        add(tr("Zoom &in"), QKeySequence::ZoomIn, [this] {
            canvas_.zoomBy(1.25);
        })->setShortcuts({QKeySequence::ZoomIn, QKeySequence(tr("Ctrl+="))});
        add(tr("Zoom &out"), QKeySequence::ZoomOut, [this] { canvas_.zoomBy(0.8); });
        inContext(onToolBar(add(tr("&Fit the drawing"), tr("Ctrl+0"), [this] { canvas_.fit(); }), "fit"));
        menu_->addSeparator();
        for (const auto& [text, key, member] :
             {std::tuple{tr("Hyperedges as &hulls"), Qt::Key_H, &DiagramOptions::hulls},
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

    void showPage(Page page) {
        QTabWidget& tabs = *window_.pages().all().at(page).tabs;
        if (tabs.visibleRegion().isEmpty()) window_.resetLayout();
        window_.pages().show(page);
        tabs.setFocus();
    }

    void buildAnalysis() {
        Spotlight& spotlight = workspace_.spotlight;
        Analyser& analyser = workspace_.analyser;
        startMenu(tr("&Analysis"));
        addSwitch(
            tr("&Why?"), Qt::Key_W, [&spotlight](bool on) { spotlight.setShowingWhy(on); },
            [&spotlight] { return spotlight.showingWhy(); }, tr("Shows the proof of the verdict on the drawing."));
        addSwitch(
            tr("&Matching rates on the drawing"), Qt::Key_M, [&spotlight](bool on) { spotlight.setShowingRates(on); },
            [&spotlight] { return spotlight.showingRates(); });
        addSwitch(
            tr("&Reduced hypergraph"), Qt::Key_G, [&spotlight](bool on) { spotlight.setShowingReduced(on); },
            [&spotlight] { return spotlight.showingReduced(); });
        menu_->addSeparator();
        const auto repair = [&analyser](bool outlets) -> const Repair* {
            const Analysis* analysis = analyser.current();
            const Repair* found = analysis && !analysis->repairs.empty()
                                      ? &(outlets ? analysis->repairs.back() : analysis->repairs.front())
                                      : nullptr;
            return found && found->outlets.empty() != outlets ? found : nullptr;
        };
        for (const bool outlets : {false, true})
            add(
                outlets ? tr("Repair with &outlets") : tr("Repair by changing r&ates"), {},
                [=, this] { applyRepair(document_, Repair(*repair(outlets))); }, [=] { return repair(outlets); });
        add(
            tr("&Cancel the analysis"), {}, [&analyser] { analyser.cancel(); },
            [&analyser] { return analyser.working(); });
    }

    void buildRun() {
        LiveRun& liveRun = workspace_.liveRun;
        startMenu(tr("&Run"));
        onToolBar(add(tr("&Reset"), tr("Ctrl+R"), [&liveRun] { liveRun.reset(); }), "reset");
        onToolBar(add(tr("Step &back"), Qt::Key_Comma, [&liveRun] { liveRun.stepBack(); }), "back");
        onToolBar(add(tr("&Step"), Qt::Key_Period, [&liveRun] { liveRun.step(); }), "step");
        QAction* play =
            onToolBar(add(tr("&Play"), Qt::Key_Space, [&liveRun] { liveRun.setPlaying(!liveRun.playing()); }), "play");
        auto* playButton = qobject_cast<QToolButton*>(toolBar_->widgetForAction(play));
        playButton->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        workspace_.changes().watch(Change::RunState, this, [=, &liveRun] {
            playButton->setMinimumWidth(playButton->fontMetrics().horizontalAdvance(tr("Pause")) + 40);
            play->setText(liveRun.playing() ? tr("&Pause") : tr("&Play"));
            play->setIcon(icon(liveRun.playing() ? "pause" : "play"));
        });
        add(tr("&Faster"), Qt::Key_Plus, [&liveRun] { changeSpeed(liveRun, 1); });
        add(tr("S&lower"), Qt::Key_Minus, [&liveRun] { changeSpeed(liveRun, -1); });
        inContext(add(
            tr("&Inject a batch…"), Qt::Key_I, [this] { askToInject(workspace_, &window_); },
            [this] { return hasOneClass(); }, tr("Of the selected class, now.")));
        menu_->addSeparator();
        addSubmenu(tr("P&olicy"), [this] {
            for (const PolicyInfo& info : policies())
                addSwitch(
                    qs(info.name), {}, [this, &info](bool) { choosePolicy(document_, info.name); },
                    [this, &info] { return document_.runChoice().policy == info.name; }, qs(summaryOf(info)));
        });
        for (const auto& [text, keys, step] :
             {std::tuple{tr("&Next policy"), "P", 1}, {tr("Policy b&efore"), "Shift+P", -1}})
            add(text, QKeySequence(keys), [this, by = step] {
                choosePolicy(document_, neighbour(policies(), document_.runChoice().policy, by));
            });
        addSubmenu(tr("Race &against"), [this, &liveRun] {
            for (const PolicyInfo& info : policies())
                addSwitch(
                    qs(info.name), info.name == "longest" ? Qt::Key_L : QKeySequence(),
                    [this, &liveRun, &info](bool on) {
                        Strings rivals = liveRun.rivals();
                        if (on)
                            rivals.push_back(info.name);
                        else
                            std::erase(rivals, info.name);
                        liveRun.setRivals(rivals);
                        if (on) window_.pages().show(Page::Race);
                    },
                    [&liveRun, &info] { return std::ranges::count(liveRun.rivals(), info.name) > 0; },
                    tr("The Race tab shows them on the same arrivals."));
        });
        toolBar_->addWidget(makeSpeedControl(workspace_));
        toolBar_->addSeparator();
        toolBar_->addWidget(makePolicyChoice(document_));
        onToolBar(
            add(tr("Options, seed and re&view…"), tr("Ctrl+K"), [this] { askForRunSettings(&window_, document_); }),
            "options");
        add(
            tr("Save a &trace…"), {}, [this] { askToSaveTrace(document_, &window_); }, {},
            tr("The queues after every step, as CSV."));
    }

    template <class List>
    static std::string neighbour(const List& list, const std::string& name, int step) {
        const auto* found = findByName(list, name);
        return list[found ? (found - list.data() + step + count(list)) % count(list) : 0].name;
    }

    void buildLessons() {
        const auto open = [this](const std::string& name) { window_.files().open("example:" + qs(name)); };
        startMenu(tr("&Lessons"));
        auto* space = new QWidget;
        space->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
        toolBar_->addWidget(space);
        QAction* gallery = onToolBar(add(
                                         tr("&Gallery…"), tr("Ctrl+G"),
                                         [=, this] {
                                             if (const auto name = askForExample(&window_)) open(*name);
                                         },
                                         {}, tr("Examples, each with a short lesson.")),
                                     "gallery");
        qobject_cast<QToolButton*>(toolBar_->widgetForAction(gallery))
            ->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        // A slide clicker sends these keys, but only in a presentation do they leave the model.
        for (const auto& [text, key, step] :
             {std::tuple{tr("&Next lesson"), Qt::Key_PageDown, 1}, {tr("Lesson &before"), Qt::Key_PageUp, -1}}) {
            QAction* action =
                add(text, {}, [=, this, by = step] { open(neighbour(examples(), window_.files().example(), by)); });
            refreshers_.emplace_back([this, action, plain = key] {
                action->setShortcut(window_.presenting() ? QKeySequence(plain) : QKeySequence(Qt::ALT | plain));
            });
        }
        menu_->addSeparator();
        for (const Example& example : examples())
            add(menuText(qs(example.model().title)), {}, [=] { open(example.name); });
    }

    void buildHelp() {
        startMenu(tr("&Help"));
        add(tr("&Manual"), Qt::Key_F1, [this] { showHelp(&window_, *window_.menuBar(), false); });
        add(tr("&Keyboard shortcuts"), tr("Shift+F1"), [this] { showHelp(&window_, *window_.menuBar(), true); });
        add(tr("&About Hypermatch"), {}, [this] { showAbout(&window_); });
    }

    void showToolsFor(bool presenting) {
        for (QAction* action : std::as_const(editingTools_)) {
            if (presenting)
                toolBar_->removeAction(action);
            else
                toolBar_->insertAction(toolBar_->actions().at(editingTools_.indexOf(action)), action);
            if (QWidget* made = toolBar_->widgetForAction(action)) made->setAccessibleName(action->iconText());
        }
        toolBar_->setIconSize(presenting ? QSize(28, 28) : QSize(20, 20));
        refresh();
    }

    void popUpContextMenu(QPoint place) {
        context_->clear();
        for (QAction* action : std::as_const(contextActions_))
            if (action->isEnabled()) context_->addAction(action);
        if (selection() == Selection()) contextSpot_ = canvas_.snapped(canvas_.toDiagram(canvas_.mapFromGlobal(place)));
        context_->exec(place);
        contextSpot_.reset();
    }

    MainWindow& window_;
    Workspace& workspace_;
    Document& document_;
    Canvas& canvas_;
    QMenu* context_;
    QList<QAction*> contextActions_;
    QList<QAction*> editingTools_;
    std::optional<QPointF> contextSpot_;
    DiagramOptions drawing_;
};

} // namespace

void buildMenus(MainWindow& window) {
    new Menus(window);
}

} // namespace hm

#include "engine/base/report.h"
#include "engine/formats/files.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/window/dialogs.h"

#include <QDialog>
#include <QListWidget>
#include <QMenuBar>
#include <QMessageBox>
#include <QTextBrowser>

namespace hm {
namespace {

const Strings& manualPages() {
    static const Strings names{"tutorial", "editor",       "theory",     "policies",    "long-run",
                               "formats",  "command-line", "benchmarks", "architecture"};
    return names;
}

QString pageText(int index) {
    return qs(readResource(format("docs/{}.md", manualPages()[index])));
}

void collectShortcuts(const QList<QAction*>& actions, Table& table) {
    for (const QAction* action : actions) {
        if (action->menu()) collectShortcuts(action->menu()->actions(), table);
        if (action->shortcut().isEmpty()) continue;
        table.push_back({action->shortcut().toString(QKeySequence::NativeText).toStdString(),
                         action->iconText().toStdString(), action->statusTip().toStdString()});
    }
}

Report shortcutsOf(const QMenuBar& menus) {
    Report report{{"On the drawing",
                   {Table{{"keys", "do"},
                          {"arrows", "Nudge the selection (with Shift, finely), or pan"},
                          {"a digit", "Start typing the selected class's rate, or the selected arc's weight"},
                          {"Escape", "Cancel a gesture, leave a highlight, or select nothing"},
                          {"Alt", "While dragging: ignore the grid. On an empty spot: pan"}}}}};
    for (const QAction* menu : menus.actions()) {
        Table table{{"keys", "do", ""}};
        collectShortcuts(menu->menu()->actions(), table);
        if (table.size() > 1) report.push_back({menu->iconText().toStdString(), {table}});
    }
    return report;
}

} // namespace

void showHelp(QWidget* parent, const QMenuBar& menus, bool shortcutsFirst) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QObject::tr("Hypermatch manual"));
    auto* contents = new QListWidget;
    contents->setAccessibleName(QObject::tr("Contents"));
    contents->setSpacing(2);
    const int pages = count(manualPages());
    for (int index = 0; index < pages; ++index) contents->addItem(pageText(index).section('\n', 0, 0).mid(2));
    contents->addItem(QObject::tr("Keyboard shortcuts"));
    QTextBrowser* view = resultView(QObject::tr("Manual"));
    QObject::connect(contents, &QListWidget::currentRowChanged, view,
                     [view, pages, shortcuts = toHtml(shortcutsOf(menus))](int index) {
                         index == pages ? showHtml(view, shortcuts) : showMarkdown(view, pageText(index));
                     });
    QObject::connect(view, &QTextBrowser::anchorClicked, contents, [contents](const QUrl& link) {
        const auto page = std::ranges::find(
            manualPages(), link.path().chopped(std::min<qsizetype>(3, link.path().size())).toStdString());
        if (page != manualPages().end()) contents->setCurrentRow(static_cast<int>(page - manualPages().begin()));
    });
    contents->setCurrentRow(shortcutsFirst ? pages : 0);
    fillWith(dialog, row({{contents, 1}, {view, 4}}, 8));
    dialog->resize(1040, 660);
    dialog->show();
}

void showAbout(QWidget* parent) {
    QMessageBox::about(
        parent, QObject::tr("About Hypermatch"),
        QObject::tr(
            "<h3>Hypermatch %1</h3><p>Stability and simulation of stochastic matching on weighted hypergraphs.</p>"
            "<p>The theory is Nguyen and Bušić's, in <i>Stability in stochastic hypergraph matching II</i>.</p>"
            "<p>Free software, under the GNU General Public Licence, version 3 or later, with no warranty.</p>")
            .arg(HYPERMATCH_VERSION));
}

} // namespace hm

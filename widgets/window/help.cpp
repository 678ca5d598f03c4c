#include "engine/base/report.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"
#include "widgets/window/dialogs.h"

#include <QAbstractTextDocumentLayout>
#include <QDialog>
#include <QFile>
#include <QListWidget>
#include <QMenuBar>
#include <QMessageBox>
#include <QScreen>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>

namespace hm {
namespace {

/// The parts of the manual, each with its pages. The page with no name lists the keyboard shortcuts.
const std::vector<std::pair<QString, QStringList>>& manualParts() {
    static const std::vector<std::pair<QString, QStringList>> parts{
        {QObject::tr("Start here"), {"tutorial", "glossary"}},
        {QObject::tr("Guides"),
         {"guides/impatient-customers", "guides/production-line", "guides/own-data", "guides/rush-hours",
          "guides/choosing-a-policy", "guides/changing-rates", "guides/what-it-buys", "guides/braess",
          "guides/a-figure", "guides/own-rules", "guides/policy-in-python", "guides/teaching"}},
        {QObject::tr("Theory"), {"theory"}},
        {QObject::tr("Reference"),
         {"editor", "policies", "runs", "studies", "work", "losses", "schedules", "long-run", "formats", "command-line",
          "python", ""}},
        {QObject::tr("The project"), {"installing", "benchmarks", "architecture"}}};
    return parts;
}

QString pageText(const QString& name) {
    QFile page(":/docs/" + name + ".md");
    ensure(page.open(QIODevice::ReadOnly), "the manual is built in");
    return QString::fromUtf8(page.readAll());
}

/// Each page's entry holds its name.
QListWidget* contentsList() {
    QListWidget* contents = wrappingList(QObject::tr("Contents"));
    contents->setSpacing(1);
    QFont bold;
    bold.setBold(true);
    for (const auto& [title, pages] : manualParts()) {
        auto* part = new QListWidgetItem(title, contents);
        part->setFont(bold);
        part->setFlags(Qt::NoItemFlags);
        part->setForeground(Theme::of(contents->palette()).soft);
        for (const QString& name : pages) {
            const QString words =
                name.isEmpty() ? QObject::tr("Keyboard shortcuts") : pageText(name).section('\n', 0, 0).mid(2);
            (new QListWidgetItem(words, contents))->setData(Qt::UserRole, name);
        }
    }
    return contents;
}

/// To the heading that a link such as page.md#two-words names.
void scrollToHeading(QTextBrowser& view, const QString& fragment) {
    for (QTextBlock block = view.document()->begin(); block.isValid(); block = block.next())
        if (block.blockFormat().headingLevel() > 0 && block.text().toLower().remove(',').replace(' ', '-') == fragment)
            view.verticalScrollBar()->setValue(
                qRound(view.document()->documentLayout()->blockBoundingRect(block).top()));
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
    QListWidget* contents = contentsList();
    QTextBrowser* view = manualView(QObject::tr("Manual"));
    QObject::connect(contents, &QListWidget::currentItemChanged, view,
                     [view, shortcuts = toHtml(shortcutsOf(menus))](const QListWidgetItem* item) {
                         const QString name = item ? item->data(Qt::UserRole).toString() : QString();
                         name.isEmpty() ? showHtml(view, shortcuts) : showMarkdown(view, pageText(name));
                     });
    QObject::connect(view, &QTextBrowser::anchorClicked, contents, [contents, view](const QUrl& link) {
        for (int row = 0; row < contents->count(); ++row)
            if (contents->item(row)->data(Qt::UserRole).toString().section('/', -1) + ".md" == link.fileName())
                contents->setCurrentRow(row);
        scrollToHeading(*view, link.fragment());
    });
    fillWith(dialog, row({{contents, 2}, {view, 7}}, 8));
    dialog->resize(QSize(1100, 680).boundedTo(dialog->screen()->availableSize() - QSize(8, 40)));
    dialog->show();
    // Only now is the width known that the pictures must fit.
    contents->setCurrentItem(shortcutsFirst
                                 ? contents->findItems(QObject::tr("Keyboard shortcuts"), Qt::MatchExactly).front()
                                 : contents->item(1));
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

#include "widgets/arrivals/log_dialog.h"
#include "widgets/common/text.h"
#include "widgets/plots/plot_view.h"
#include "widgets/window/dialogs.h"
#include "widgets/window/menus.h"
#include "widgets/window/report_dialog.h"

#include <QApplication>
#include <QFileInfo>
#include <QToolBar>

namespace hm {

void Menus::buildFile() {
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
                  tr("A model, a matrix, a parts list, a workbook, rules, HIF or a Petri net.")),
              "open");
    QMenu* recent = menu_->addMenu(tr("Open &recent"));
    connect(menu_, &QMenu::aboutToShow, this, [this, recent, &files] {
        recent->clear();
        for (const QString& path : FileSession::recentFiles())
            recent->addAction(menuText(path), this, [&files, path] { files.open(path); });
        recent->setEnabled(!recent->isEmpty());
    });
    add(
        tr("Arrivals from a &log…"), tr("Ctrl+Shift+L"), [this] { askForLog(&window_, document_); }, {},
        tr("Fit sources to a table of what arrived when, or replay it."));
    menu_->addSeparator();
    onToolBar(add(tr("&Save"), QKeySequence::Save, [&files] { files.save(); }), "save");
    add(tr("Save &as…"), tr("Ctrl+Shift+S"), [&files] { files.saveAs(); });
    add(
        tr("Repor&t…"), tr("Ctrl+P"),
        [this, &files] {
            const QString name = QFileInfo(files.displayName()).completeBaseName();
            const QString path =
                askToWriteReport(&window_, workspace_, files.displayName() == tr("Untitled") ? QString() : name);
            if (!path.isEmpty()) window_.say(tr("Wrote %1.").arg(path));
        },
        {}, tr("The verdict, the policy and your studies, for someone who will never open this program."));
    add(
        tr("&Export the model…"), tr("Ctrl+E"), [this, &files] { files.askAndExport(canvas_.options()); }, {},
        tr("As a drawing, a matrix, a Petri net or a script."));
    add(
        tr("Export the &plot…"), tr("Ctrl+Shift+E"), [this] { plotInView()->askToSave(); },
        [this] { return plotInView(); });
    menu_->addSeparator();
    add(tr("&Close"), tr("Ctrl+W"), [this] { window_.close(); });
    add(tr("&Quit"), tr("Ctrl+Q"), QApplication::closeAllWindows);
    toolBar_->addSeparator();
}

} // namespace hm

#include "widgets/window/main_window.h"

#include "widgets/analysis/verdict_banner.h"
#include "widgets/common/layouts.h"
#include "widgets/common/paths.h"
#include "widgets/common/text.h"
#include "widgets/runs/run_line.h"
#include "widgets/studies/scenario_bar.h"
#include "widgets/studies/study_page.h"
#include "widgets/window/lesson_instructions.h"
#include "widgets/window/menus.h"

#include <QAbstractButton>
#include <QApplication>
#include <QDropEvent>
#include <QLabel>
#include <QListWidget>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QStatusBar>
#include <QTabWidget>

namespace hm {
namespace {

QString droppedFile(const QDropEvent& event) {
    const QUrl url = event.mimeData()->urls().value(0);
    if (!url.isLocalFile()) return {};
#ifdef Q_OS_WIN // the URL's own path has a slash before the drive, and lacks the name of a server
    return url.toLocalFile();
#else // that would spoil a name that is not UTF-8
    return pathText(QByteArray::fromPercentEncoding(url.path(QUrl::FullyEncoded).toLatin1()).toStdString());
#endif
}

} // namespace

MainWindow::MainWindow()
    : files_(workspace_.document, this), canvas_(new Canvas(workspace_)),
      pages_(workspace_, [this](Id id) { goTo(id); }), across_(new QSplitter(Qt::Horizontal)), status_(plainLabel()) {
    setWindowIcon(icon("hypermatch"));
    setAcceptDrops(true);
    buildPanels();
    new Menus(*this);
    status_->setObjectName("status");
    status_->setWordWrap(false);
    status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    statusBar()->addWidget(status_, 1);
    statusHeld_.setSingleShot(true);
    statusStale_.setSingleShot(true);
    connect(&statusStale_, &QTimer::timeout, this, [this] { showHint(hint_); });

    Document& document = workspace_.document;
    connect(&document, &Document::refused, this, &MainWindow::say);
    connect(&files_, &FileSession::notice, this, &MainWindow::say);
    connect(canvas_, &Canvas::hintChanged, this, &MainWindow::showHint);
    connect(canvas_, &Canvas::escaped, this, [this] { setPresenting(false); });
    connect(&files_, &FileSession::nameChanged, this, &MainWindow::showTitle);
    document.changes().watch(Change::Model, this, &MainWindow::showTitle);
    connect(&document, &Document::touched, this, &MainWindow::showTitle);
    document.changes().watch(Change::Replaced, this, [this] {
        pages_.show(Page::Inspect);
        rules_->setVisible(workspace_.document.model().classes.empty() && !pageEnlarged());
        canvas_->setFocus();
        if (!presenting()) say({});
        follow(*this, openingInstructions(workspace_.document.model().notes));
        if (!pageEnlarged()) pages_.foldIfEmpty();
        QTimer::singleShot(0, this, &MainWindow::fitNotes); // once they are laid out
    });
    document.changes().watch(Change::Selection, this, [this, &document] {
        const Ids& selected = document.selection().parts;
        if (selected.size() == 1 && findById(document.model().sources, *selected.begin())) pages_.show(Page::Arrivals);
    });
    connect(&pages_, &Pages::enlargingAsked, this, [this] { setPageEnlarged(!pageEnlarged()); });
    connect(&pages_, &Pages::changed, this, [this] {
        if (pages_.folded()) setPageEnlarged(false);
    });
    showTitle();
    resetLayout();
    pages_.foldIfEmpty();
    canvas_->setTool(Tool::Select);
    canvas_->setFocus();
}

MainWindow::~MainWindow() {
    // The views answer a loss of focus, or being hidden, by using the workspace, which is destroyed before them.
    if (focusWidget()) focusWidget()->clearFocus();
    hide();
    delete takeCentralWidget();
}

void MainWindow::buildPanels() {
    QWidget* drawing = column({{canvas_, 1}, rules_ = new RuleBar(*canvas_), new RunLine(workspace_)});
    rules_->hide();
    workArea_ = new WorkArea(drawing, canvas_, pages_);
    auto* scenarios = new ScenarioBar(workspace_.document, [this] { pages_.showStudies().compareScenarios(); });
    QWidget* main = column({scenarios, new VerdictBanner(workspace_), {workArea_, 1}});
    for (QWidget* tight : {drawing, main}) tight->layout()->setSpacing(0);
    across_->setObjectName("across");
    across_->addWidget(main);
    side_->addWidget(notes_);
    side_->addWidget(&pages_.sideTabs());
    side_->setCollapsible(1, false);
    side_->installEventFilter(this);
    across_->addWidget(side_);
    across_->setCollapsible(0, false);
    across_->setStretchFactor(0, 1);
    setCentralWidget(across_);
}

void MainWindow::setTypingRules(bool on) {
    if (on) setPageEnlarged(false);
    rules_->setVisible(on);
    on ? rules_->setFocus() : canvas_->setFocus();
    emit pages_.changed();
}

void MainWindow::fitNotes() {
    const int notes = std::min(notes_->fullHeight(side_->width()), side_->height() * 2 / 3);
    side_->setSizes({notes, side_->height() - side_->handleWidth() - notes});
}

void MainWindow::resetLayout() {
    setPageEnlarged(false);
    pages_.setSideBySide(false);
    if (!isVisible()) { // the frame that the window will be given is not known yet, so room is left for one
        const bool real = QGuiApplication::platformName() != "offscreen";
        resize(real ? QSize(1366, 768).boundedTo(screen()->availableSize() - QSize(8, 40)) : QSize(1366, 768));
    }
    const int side = std::min(24 * fontMetrics().height(), width() * 36 / 100);
    across_->setSizes({width() - side, side});
    workArea_->resetShares();
    fitNotes();
}

void MainWindow::setPageEnlarged(bool on) {
    if (on == pageEnlarged()) return;
    if (on) {
        pages_.setFolded(false);
        rules_->hide();
    }
    side_->setVisible(!on);
    workArea_->setEnlarged(on);
    on ? pages_.area().setFocus() : canvas_->setFocus();
    emit pages_.changed();
}

std::vector<QSplitter*> MainWindow::splitters() const {
    return {across_, &pages_.area()};
}

void MainWindow::restoreLayout() {
    const QSettings settings;
    restoreGeometry(settings.value("geometry").toByteArray());
    pages_.restore(settings);
    for (QSplitter* splitter : splitters())
        splitter->restoreState(settings.value("splitters/" + splitter->objectName()).toByteArray());
    workArea_->restore(settings);
    setPageEnlarged(settings.value("enlarged").toBool());
    if (!pageEnlarged()) pages_.foldIfEmpty();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_.mayDiscard());
    if (!event->isAccepted()) return;
    setPresenting(false);
    QSettings settings;
    settings.setValue("enlarged", pageEnlarged());
    setPageEnlarged(false);
    pages_.save(settings);
    workArea_->save(settings);
    settings.setValue("geometry", saveGeometry());
    for (const QSplitter* splitter : splitters())
        settings.setValue("splitters/" + splitter->objectName(), splitter->saveState());
}

void MainWindow::setPresenting(bool on) {
    if (on == presenting()) return;
    if (on) {
        beforePresenting_ = {QApplication::font(), across_->saveState()};
        QFont large = QApplication::font();
        large.setPixelSize(std::max(17, screen()->size().height() / 45));
        QApplication::setFont(large);
        setWindowState(windowState() | Qt::WindowFullScreen);
        const int side = 24 * large.pixelSize();
        across_->setSizes({screen()->size().width() - side, side});
        workspace_.document.select({});
        pages_.show(Page::Inspect);
        say(tr("Page Down, Page Up: steps   Space: play   + −: speed   P: policy   W: why   [ ]: pages   F: enlarge   "
               "Escape: leave"));
    } else if (const auto before = std::exchange(beforePresenting_, std::nullopt)) {
        QApplication::setFont(before->font);
        setWindowState(windowState() & ~Qt::WindowFullScreen);
        across_->restoreState(before->across);
        say({});
    }
    menuBar()->setVisible(!on);
    QTimer::singleShot(0, this, &MainWindow::fitNotes);
    canvas_->fit();
    canvas_->setFocus();
    emit presentingChanged(on);
}

void MainWindow::say(const QString& text) {
    status_->setText(text);
    statusStale_.start(15000);
    if (text.isEmpty())
        statusHeld_.stop();
    else if (presenting())
        statusHeld_.start(std::chrono::hours(1));
    else
        statusHeld_.start(3000);
}

void MainWindow::showHint(const QString& hint) {
    hint_ = hint;
    if (!statusHeld_.isActive()) status_->setText(hint);
}

void MainWindow::goTo(Id id) {
    Document& document = workspace_.document;
    const bool drawn = findById(document.model().classes, id) || findById(document.model().hyperedges, id);
    if (drawn || findById(document.model().sources, id))
        document.select({{id}, {}});
    else
        pages_.show(findById(document.model().parameters, id) ? Page::Model : Page::Inspect);
    if (!drawn) return;
    pages_.show(Page::Inspect);
    canvas_->centreOn(id);
}

void MainWindow::showTitle() {
    setWindowTitle(files_.displayName().replace("[*]", "[*][*]") + "[*] – Hypermatch");
    setWindowModified(workspace_.document.modified());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedFile(*event).isEmpty()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    // Later, so that the program that the file came from is not kept waiting on our dialogs.
    QTimer::singleShot(0, this, [this, path = droppedFile(*event)] { files_.open(path); });
    event->acceptProposedAction();
}

/// Space always plays, so Enter does what Space would do elsewhere.
void MainWindow::workFocusedControl() {
    if (auto* button = qobject_cast<QAbstractButton*>(focusWidget())) {
        button->click();
    } else if (auto* box = qobject_cast<QComboBox*>(focusWidget()); box && !box->isEditable()) {
        box->showPopup();
    } else if (const auto* list = qobject_cast<QListWidget*>(focusWidget())) {
        if (QListWidgetItem* item = list->currentItem(); item && item->data(Qt::CheckStateRole).isValid())
            item->setCheckState(item->checkState() == Qt::Checked ? Qt::Unchecked : Qt::Checked);
    }
}

bool MainWindow::eventFilter(QObject* watched, QEvent* event) {
    if (watched == side_ && event->type() == QEvent::Resize) QTimer::singleShot(0, this, &MainWindow::fitNotes);
    return QMainWindow::eventFilter(watched, event);
}

bool MainWindow::event(QEvent* event) {
    if (event->type() == QEvent::StatusTip) {
        showHint(static_cast<QStatusTipEvent*>(event)->tip());
        return true;
    }
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key == Qt::Key_Return || key == Qt::Key_Enter) workFocusedControl();
    if (key == Qt::Key_Escape && pageEnlarged())
        setPageEnlarged(false);
    else if (key == Qt::Key_Escape && presenting())
        setPresenting(false);
    else if (key == Qt::Key_Escape)
        workspace_.spotlight.dismiss();
    return QMainWindow::event(event);
}

} // namespace hm

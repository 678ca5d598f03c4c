#include "tests/support/window_driver.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QMessageBox>
#include <QSettings>
#include <QStandardPaths>
#include <QTabBar>
#include <QTextBlock>

namespace hm::testing {
namespace {

constexpr int patience = 120000;

bool isolate(const QString& folder) {
    QCoreApplication::setOrganizationName("hypermatch-tests");
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QStandardPaths::setTestModeEnabled(true);
    QSettings::setDefaultFormat(QSettings::IniFormat);
    QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, folder);
    return true;
}

void await(const std::function<bool()>& condition, const char* what) {
    if (!QTest::qWaitFor(condition, patience)) throw std::runtime_error(format("waited in vain for {}", what));
}

} // namespace

Driver::Driver(const QString& example) : isolated_(isolate(folder_.path())) {
    if (!example.isEmpty()) window.files().open("example:" + example);
    window.show();
    window.activateWindow();
    await([this] { return window.isActiveWindow(); }, "the window");
}

Id Driver::id(const std::string& name) {
    if (const ItemClass* item = findByName(model().classes, name)) return item->id;
    if (const Hyperedge* edge = findByName(model().hyperedges, name)) return edge->id;
    throw std::runtime_error("nothing is called " + name);
}

QPoint Driver::at(const std::string& name) {
    return window.canvas().toPixel(window.canvas().diagram().find(id(name))->at).toPoint();
}

std::string Driver::weight(const std::string& edge, const std::string& item) {
    const Arc* arc = findByItem(byId(model().hyperedges, id(edge)).arcs, id(item));
    return arc ? arc->weight.text : "";
}

Rational Driver::rate(const std::string& item) {
    return document().problem().rates[indexById(model().classes).at(id(item))];
}

void Driver::click(QPoint pixel, Qt::KeyboardModifiers modifiers) {
    QTest::mouseClick(&window.canvas(), Qt::LeftButton, modifiers, pixel);
}

void Driver::doubleClick(QPoint pixel) {
    click(pixel);
    QTest::mouseDClick(&window.canvas(), Qt::LeftButton, {}, pixel);
    QTest::mouseRelease(&window.canvas(), Qt::LeftButton, {}, pixel);
}

void Driver::drag(QWidget* widget, QPoint from, QPoint to, Qt::MouseButton button, bool release) {
    QTest::mousePress(widget, button, {}, from);
    for (int step = 1; step <= 6; ++step) QTest::mouseMove(widget, from + (to - from) * step / 6);
    if (release) QTest::mouseRelease(widget, button, {}, to);
}

void Driver::key(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    if (!window.isActiveWindow() && !QApplication::activeModalWidget()) {
        window.activateWindow();
        await([this] { return window.isActiveWindow(); }, "the window");
    }
    QTest::keyClick(QApplication::focusWidget(), key, modifiers);
}

void Driver::type(const QString& text) {
    for (const QChar letter : text) QTest::keyClick(window.focusWidget(), letter.toLatin1());
}

void Driver::enter(const QString& text) {
    key(Qt::Key_A, Qt::ControlModifier);
    key(Qt::Key_Backspace);
    type(text);
    key(Qt::Key_Return);
}

void Driver::drawClass(QPoint pixel, const QString& name) {
    doubleClick(pixel);
    enter(name);
}

QWidget* Driver::find(const QWidget& root, const QString& name) {
    QCoreApplication::processEvents();
    for (QWidget* child : root.findChildren<QWidget*>()) {
        const auto* button = qobject_cast<QAbstractButton*>(child);
        if (child->isVisible() && (child->accessibleName() == name || (button && button->text().remove('&') == name)))
            return child;
    }
    throw std::runtime_error("no widget in view is called " + name.toStdString());
}

void Driver::clickLink(QTextBrowser* view, int number) {
    for (QTextBlock block = view->document()->begin(); block.isValid(); block = block.next())
        for (const auto& [start, length, look] : block.textFormats()) {
            if (!look.isAnchor() || number-- > 0) continue;
            QTextCursor cursor(block);
            cursor.setPosition(block.position() + start + length / 2);
            view->setTextCursor(cursor);
            view->ensureCursorVisible();
            QTest::mouseClick(view->viewport(), Qt::LeftButton, {}, view->cursorRect(cursor).center());
            return;
        }
    QFAIL("there is no such link");
}

void Driver::press(const QString& buttonName) {
    QWidget* button = widget(buttonName);
    QTest::mouseClick(button, Qt::LeftButton, {}, {10, button->height() / 2});
}

void Driver::choose(const QString& comboBoxName, const QString& item) {
    auto* box = widget<QComboBox>(comboBoxName);
    const int index = box->findData(item) >= 0 ? box->findData(item) : box->findText(item, Qt::MatchStartsWith);
    if (index < 0) throw std::runtime_error("there is no choice " + item.toStdString());
    box->setCurrentIndex(index);
    emit box->activated(index);
}

void Driver::showTab(const QString& name) {
    for (const PageEntry& entry : window.pages().all())
        if (entry.title == name && !entry.activity.isEmpty()) press(entry.activity);
    for (QTabBar* bar : window.findChildren<QTabBar*>())
        for (int index = 0; index < bar->count(); ++index)
            if (bar->isVisible() && bar->tabText(index).startsWith(name)) {
                QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(index).center());
                QCoreApplication::processEvents();
                return;
            }
    throw std::runtime_error("no tab is called " + name.toStdString());
}

QAction* Driver::action(const QString& text) {
    for (QAction* candidate : window.actions())
        if (candidate->text().remove('&').startsWith(text)) return candidate;
    throw std::runtime_error("no action is called " + text.toStdString());
}

QString Driver::verdict() {
    await([this] { return window.workspace().analyser.current() != nullptr; }, "the verdict");
    return window.findChild<QLabel*>("verdict")->text().mid(2).toLower();
}

void Driver::awaitAnalysis() {
    await([this] { return !window.workspace().analyser.working(); }, "the analysis");
}

void Driver::awaitSteps(std::int64_t steps) {
    await(
        [&] {
            return liveRun().frame() && (liveRun().playing() ? liveRun().frame()->result().steps >= steps
                                                             : liveRun().frame()->result().steps == steps);
        },
        "the run");
}

void Driver::whenAsked(const std::function<void(QWidget&)>& work) {
    auto* timer = new QTimer(qApp);
    QObject::connect(timer, &QTimer::timeout, [timer, work, earlier = QPointer(QApplication::activeModalWidget())] {
        QWidget* dialog = QApplication::activeModalWidget();
        if (!dialog || dialog == earlier || dialog->inherits("QProgressDialog")) return;
        timer->stop();
        work(*dialog);
        timer->deleteLater();
    });
    timer->start(10);
}

void Driver::answer(const QString& buttonText) {
    whenAsked([this, buttonText](QWidget& box) {
        said = qobject_cast<QMessageBox*>(&box)->text();
        QTest::mouseClick(find(box, buttonText), Qt::LeftButton);
    });
}

void Driver::enterFile(QWidget& dialog, const QString& path) {
    auto* name = dialog.findChild<QLineEdit*>("fileNameEdit");
    name->setText(path);
    QTest::keyClick(name, Qt::Key_Return);
}

void Driver::pickFile(const QString& path) {
    whenAsked([path](QWidget& dialog) { enterFile(dialog, path); });
}

} // namespace hm::testing

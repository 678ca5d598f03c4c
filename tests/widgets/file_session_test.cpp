#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "tests/support/window_driver.h"

#include <QDir>
#include <QDropEvent>
#include <QMimeData>
#include <QStandardPaths>

using namespace hm;
using namespace hm::testing;

namespace {

std::string put(const Driver& user, const QString& name, const std::string& bytes) {
    writeFile(user.path(name).toStdString(), bytes);
    return user.path(name).toStdString();
}

void makeAnEdit(Driver& user) {
    user.click(user.at("a"));
    user.type("9");
    user.key(Qt::Key_Return);
}

using Work = std::function<void(Driver&)>;

QDir recoveryFolder() {
    return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery"};
}

} // namespace

class FileSessionTest : public QObject {
    Q_OBJECT

private slots:
    void aFailedOpenLeavesTheModelAlone() {
        Driver user("triangle");
        makeAnEdit(user);
        const Model before = user.model();
        user.answer("OK");
        QVERIFY(!user.window.files().open(qs(casePath("bad/unknown-class.hmatch"))));
        QVERIFY(user.said.contains("zebra") && user.said.contains("line"));
        QVERIFY(user.model() == before && user.document().undoStack().canUndo());
    }

    void unsavedWorkIsNotDroppedWithoutAsking() {
        Driver user;
        user.window.files().start(caseModel("triangle"));
        makeAnEdit(user);
        user.answer("Cancel");
        QVERIFY(!user.window.close());
        user.answer("Cancel");
        user.key(Qt::Key_N, Qt::ControlModifier);
        QCOMPARE(user.rate("a"), Rational(9));
        user.answer("Discard");
        user.key(Qt::Key_N, Qt::ControlModifier);
        QVERIFY(user.model().classes.empty());
    }

    void allThatIsSavedCountsAsWork_data() {
        QTest::addColumn<Work>("work");
        const auto row = [](const char* name, const Work& work) { QTest::newRow(name) << work; };
        row("a rate", makeAnEdit);
        row("a policy", [](Driver& user) { user.choose("Policy", "fcfm"); });
        row("an objective", [](Driver& user) { user.choose("Objective", "Seek most value"); });
        row("a scenario", [](Driver& user) { user.action("Pin as the baseline")->trigger(); });
        row("a study",
            [](Driver& user) { user.window.workspace().studies.start({.policies = {"fcfm"}, .steps = 10}); });
    }
    void allThatIsSavedCountsAsWork() {
        QFETCH(const Work, work);
        Driver user("triangle");
        work(user);
        user.window.notes().doNextStep();
        QVERIFY(user.window.isWindowModified());
        user.answer("Cancel");
        QVERIFY(!user.window.close());
        QVERIFY(user.window.files().saveTo(user.path("kept.hmatch")) && !user.window.isWindowModified());
    }

    void playingALessonIsNoWork() {
        for (const char* lesson : {"triangle", "braess", "tablets"}) {
            Driver user(lesson);
            while (user.window.notes().doNextStep()) {
            }
            user.key(Qt::Key_PageUp);
            QVERIFY2(!user.document().modified(), lesson);
        }
    }

    void aMenusKeysWorkInATextField() {
        Driver user("triangle");
        user.click(user.at("a"));
        user.type("9");
        Driver::pickFile(user.path("out.hmatch"));
        // Only on X11 does a text field claim the key by itself.
        QKeyEvent claim(QEvent::ShortcutOverride, Qt::Key_E, Qt::ControlModifier);
        claim.accept();
        QApplication::sendEvent(QApplication::focusWidget(), &claim);
        QVERIFY(!claim.isAccepted());
        user.key(Qt::Key_E, Qt::ControlModifier);
        QCOMPARE(compile(loadModel(user.path("out.hmatch").toStdString()).model).rates[0], Rational(9));
    }

    void aFailedSaveSaysSoAndStaysUnsaved() {
        Driver user("triangle");
        makeAnEdit(user);
        user.answer("OK");
        QVERIFY(!user.window.files().saveTo(user.path("absent/model.hmatch")));
        QVERIFY(user.said.contains("could not be written") && user.window.isWindowModified());
    }

    void aChangeOnDiskIsNoticed() {
        Driver user;
        const std::string path = put(user, "model.hmatch", readFile(casePath("triangle.hmatch")));
        QVERIFY(user.window.files().open(qs(path)));
        QCOMPARE(FileSession::recentFiles(), QStringList{qs(path)});
        user.answer("Reload");
        writeFile(path, readFile(casePath("diamond.hmatch")));
        QTRY_COMPARE(user.model().classes.size(), 4U);
        user.answer("Keep mine");
        writeFile(path, "broken");
        QTRY_VERIFY(user.window.isWindowModified());
        QVERIFY(user.window.files().save());
        QCOMPARE(readFile(path), readFile(casePath("diamond.hmatch")));
    }

    void aDroppedMatrixIsPreviewedAndTransposed() {
        Driver user;
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(qs(put(user, "m.csv", ",a,b\nab,1,2\nrate,1,2\n")))});
        Driver::whenAsked([](QWidget& dialog) {
            QTRY_VERIFY(
                static_cast<QTextBrowser*>(Driver::find(dialog, "What was read"))->toPlainText().contains("Transpose"));
            QVERIFY(!Driver::find(dialog, "Import")->isEnabled());
            QTest::keyClick(Driver::find(dialog, "Transpose: the rows are hyperedges"), Qt::Key_Space);
            QTRY_VERIFY(Driver::find(dialog, "Import")->isEnabled());
            QTest::mouseClick(Driver::find(dialog, "Import"), Qt::LeftButton);
        });
        QDragEnterEvent enter({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QCoreApplication::sendEvent(&user.window, &enter);
        QCoreApplication::sendEvent(&user.window, &drop);
        QTRY_COMPARE(user.model().classes.size(), 2U);
        QVERIFY(user.weight("ab", "b") == "2" && user.window.files().path().isEmpty());
    }

    void anExportThatLosesSomethingSaysWhat() {
        Driver user("tickets");
        user.answer("Export");
        QVERIFY(user.window.files().exportTo(user.path("tickets.csv"), {}));
        QVERIFY(user.said.contains("laws") && QFile::exists(user.path("tickets.csv")));
        QVERIFY(user.window.files().exportTo(user.path("report.html"), {}));
    }

    void workLeftByAKillIsOffered() {
        const QTemporaryDir aside;
        {
            Driver user("triangle");
            recoveryFolder().removeRecursively();
            makeAnEdit(user);
            QTRY_COMPARE(recoveryFolder().entryList({"*.hmatch"}).size(), 1);
            QVERIFY(Autosave::leftovers().empty()); // its program is still running
            QVERIFY(QFile::copy(recoveryFolder().entryInfoList({"*.hmatch"})[0].filePath(), aside.filePath("copy")));
        }
        QVERIFY(recoveryFolder().isEmpty());
        QVERIFY(QFile::copy(aside.filePath("copy"), recoveryFolder().filePath("killed.hmatch")));
        Driver user;
        user.answer("Recover");
        QVERIFY(user.window.files().offerRecovery());
        QVERIFY(user.rate("a") == 9 && user.window.isWindowModified() && Autosave::leftovers().empty());
    }
};

const Suite<FileSessionTest> fileSessionSuite("file_session_test");
#include "file_session_test.moc"

#include "engine/base/system/atomic_file.h"
#include "engine/formats/parsing/encodings.h"
#include "tests/support/window_driver.h"
#include "widgets/common/encoding_choice.h"
#include "widgets/common/text.h"

#include <QClipboard>
#include <QTableWidget>

using namespace hm;
using namespace hm::testing;

namespace {

void chooseIn(QWidget& dialog, const QString& name, const QString& item) {
    auto* box = static_cast<QComboBox*>(Driver::find(dialog, name));
    box->setCurrentText(item);
    emit box->activated(box->currentIndex());
}

QString notesIn(QWidget& dialog, const QString& name) {
    return static_cast<QTextBrowser*>(Driver::find(dialog, name))->toPlainText();
}

} // namespace

class OwnDataTest : public QObject {
    Q_OBJECT

private slots:
    void theImportDialogShowsItsGuessAndTakesAnother() {
        Driver user;
        writeFile(user.path("list.csv").toStdString(), "bike,wheel,2\nbike,frame,1\n");
        Driver::whenAsked([](QWidget& dialog) {
            QTRY_VERIFY(notesIn(dialog, "What was read").startsWith("No arrivals"));
            QVERIFY(notesIn(dialog, "What was read").contains("in doubt"));
            chooseIn(dialog, "Shape", "a bill of materials");
            QTRY_VERIFY(notesIn(dialog, "What was read").contains("leave when made: bike"));
            chooseIn(dialog, "Quantity", "(none)");
            QTRY_VERIFY(Driver::find(dialog, "Import")->isEnabled());
            QTest::mouseClick(Driver::find(dialog, "Import"), Qt::LeftButton);
        });
        QVERIFY(user.window.files().open(user.path("list.csv")));
        QCOMPARE(user.weight("make bike", "wheel"), std::string("1"));
        QCOMPARE(user.verdict(), "no arrivals");
    }

    void aRefusalEndsInOneStop() {
        QCOMPARE(sentence("it is empty"), "It is empty.");
        for (const char* ended : {"No parameter is called z.", "Did you mean x?"}) QCOMPARE(sentence(ended), ended);
    }

    void aTableThatIsNotUnderstoodIsSettledInTheDialog() {
        Driver user;
        writeFile(user.path("list.csv").toStdString(), "Lager,Oben,Unten,Stk\nA,stool,leg,3\nB,stool,seat,1\n");
        Driver::whenAsked([](QWidget& dialog) {
            QTRY_VERIFY(notesIn(dialog, "What was read").contains("not understood"));
            QVERIFY(!notesIn(dialog, "What was read").contains("--"));
            for (const auto& [control, item] :
                 {std::pair{"Shape", "a bill of materials"}, {"Child", "Unten"}, {"Parent", "Oben"}}) {
                chooseIn(dialog, control, item);
                QTRY_VERIFY(Driver::find(dialog, "Import")->isEnabled() ||
                            notesIn(dialog, "What was read").contains("⚠"));
            }
            QTRY_VERIFY(notesIn(dialog, "What was read").contains("leave when made: stool"));
            QTest::mouseClick(Driver::find(dialog, "Import"), Qt::LeftButton);
        });
        QVERIFY(user.window.files().open(user.path("list.csv")));
        QCOMPARE(user.weight("make stool", "leg"), std::string("3"));
    }

    void anEncodingIsAskedForWithAPreview_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::newRow("parts.csv") << QByteArray("class,e\n\xEE\xF1\xFC,1\n");
        QTest::newRow("model.hmatch") << QByteArray("{\"format\": \"hypermatch\", \"version\": 1, \"hyperedges\": [],\n"
                                                    "\"classes\": [{\"name\": \"\xEE\xF1\xFC\"}]}");
    }
    void anEncodingIsAskedForWithAPreview() {
        QFETCH(const QByteArray, bytes);
        Driver user;
        writeFile(user.path(QTest::currentDataTag()).toStdString(), bytes.toStdString());
        Driver::whenAsked([](QWidget& dialog) {
            QTRY_VERIFY(notesIn(dialog, "What was read").contains("name its encoding (under Encoding)"));
            QVERIFY(notesIn(dialog, "What was read").contains("Line 2 reads"));
            QVERIFY(!Driver::find(dialog, "Import")->isEnabled());
            chooseIn(dialog, "Encoding", "Western: windows-1252");
            QTRY_VERIFY(notesIn(dialog, "What was read").contains("îñü"));
            chooseIn(dialog, "Encoding", "Cyrillic: windows-1251");
            QTRY_VERIFY(notesIn(dialog, "What was read").contains("ось"));
            QTest::mouseClick(Driver::find(dialog, "Import"), Qt::LeftButton);
        });
        QVERIFY(user.window.files().open(user.path(QTest::currentDataTag())));
        QCOMPARE(user.model().classes.at(0).name, std::string("ось"));
    }

    void everyEncodingOnOfferIsKnown() {
        for (int k = 1; k < count(encodingTitles()); ++k) QCOMPARE(decodeText("", encodingAt(k)), std::string());
    }

    void aLogsEncodingIsAskedForWithAPreview() {
        Driver user;
        writeFile(user.path("log.csv").toStdString(), "time,class\n1,tea\n2,caf\xE9\n3,tea\n");
        Driver::whenAsked([&](QWidget& files) {
            Driver::whenAsked([](QWidget& dialog) {
                QTRY_VERIFY(notesIn(dialog, "What the log holds").contains("Line 3 reads: 2,caf\uFFFD"));
                chooseIn(dialog, "Encoding", "Western: windows-1252");
                QTRY_VERIFY(notesIn(dialog, "What the log holds").contains("Line 3 reads: 2,café"));
                QTest::mouseClick(Driver::find(dialog, "Use as the arrivals"), Qt::LeftButton);
            });
            Driver::enterFile(files, user.path("log.csv"));
        });
        user.key(Qt::Key_L, Qt::ControlModifier | Qt::ShiftModifier);
        QVERIFY(findByName(user.model().classes, "café"));
    }

    void rulesAreTypedWithCompletionAndPasted() {
        Driver user("bicycles");
        user.key(Qt::Key_T, Qt::ControlModifier);
        auto* field = user.widget<QLineEdit>("Rule");
        QTest::keyClicks(field, "scrap: 2 sp");
        QTest::keyClick(field, Qt::Key_Tab);
        QTest::keyClicks(field, " + -> ");
        QTest::keyClick(field, Qt::Key_Return);
        QVERIFY(field->text() == "scrap: 2 spoke + -> " &&
                user.document().undoStack().count() == 0); // kept, to be mended
        field->setText("scrap: 2 spoke -> metal");
        QTest::keyClick(field, Qt::Key_Return);
        QVERIFY(user.weight("scrap", "metal") == "-1" && field->text().isEmpty());
        user.window.canvas().setFocus();
        QApplication::clipboard()->setText("sell: metal ->\r\n-> spoke @ 30\r\n");
        user.key(Qt::Key_V, Qt::ControlModifier);
        QVERIFY(user.model().classes.size() == 5 && user.rate("spoke") == 30 &&
                user.document().undoStack().count() == 2);
        QCOMPARE(user.verdict(), "stabilisable");
    }

    void aLogIsFittedAndReplayed() {
        Driver user("triangle");
        writeFile(user.path("log.csv").toStdString(),
                  "date,class\n01/02/2025,a\n02/02/2025,B\n03/02/2025,c\n05/02/2025,a\n");
        Driver::whenAsked([&](QWidget& files) {
            Driver::whenAsked([](QWidget& dialog) {
                QTRY_VERIFY(std::ranges::any_of(dialog.findChildren<QLabel*>(), [](const QLabel* label) {
                    return label->text().contains("Say which (under Dates)");
                }));
                chooseIn(dialog, "Rates per", "day");
                chooseIn(dialog, "Dates", "day first");
                QTRY_VERIFY(notesIn(dialog, "What the log holds").contains("no class called \"B\""));
                static_cast<QTableWidget*>(Driver::find(dialog, "Classes of the log"))->item(1, 1)->setText("b");
                QTRY_VERIFY(notesIn(dialog, "What the log holds").contains("Too short to tell"));
                QTest::mouseClick(Driver::find(dialog, "Use, and replay the log"), Qt::LeftButton);
            });
            Driver::enterFile(files, user.path("log.csv"));
        });
        user.key(Qt::Key_L, Qt::ControlModifier | Qt::ShiftModifier);
        QVERIFY(user.rate("a") == Rational(1, 2) && user.rate("b") == Rational(1, 4) &&
                user.document().undoStack().count() == 1);
        user.press("Play");
        QTRY_VERIFY(user.widget("The last step")->accessibleDescription().contains("log.csv, which has ended"));
        QCOMPARE(user.liveRun().frame()->result().arrived, (std::vector<double>{2, 1, 1}));
        user.action("Stop replaying the log")->trigger();
        QVERIFY(!user.document().runChoice().replay);
    }
};

const Suite<OwnDataTest> ownDataSuite("own_data_test");
#include "own_data_test.moc"

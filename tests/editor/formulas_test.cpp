#include "tests/support/window_driver.h"
#include "widgets/inspector/field.h"
#include "widgets/window/run_controls.h"

#include <QApplication>

using namespace hm;
using namespace hm::testing;

namespace {

std::string whenOf(Driver& user, int e) {
    return user.model().hyperedges[e].when.value_or(Number{""}).text;
}

Field* startTypingWhen(Driver& user, const std::string& edge) {
    user.click(user.at(edge));
    auto* field = user.widget<Field>("When");
    field->setFocus();
    return field;
}

/// As a keyboard does: to the list of names while that is open.
void typeInto(Field* field, const QString& text) {
    for (const QChar letter : text) {
        QWidget* target = QApplication::activePopupWidget() ? QApplication::activePopupWidget() : field;
        letter == '\n' ? QTest::keyClick(target, Qt::Key_Return) : QTest::keyClick(target, letter.toLatin1());
    }
}

} // namespace

class FormulasTest : public QObject {
    Q_OBJECT

private slots:
    void aFormulaIsTypedWithItsNamesCompleted() {
        Driver user("spare-driver");
        Field* field = startTypingWhen(user, "short hop");
        typeInto(field, "dr\n > 2 and ro\n >= 1\n");
        QCOMPARE(whenOf(user, 1), std::string("driver > 2 and [round the corner] >= 1"));
        QCOMPARE(user.document().policy(), std::string("custom"));
        const Diagram drawing(user.model(), user.document().problem());
        QVERIFY(drawing.find(user.id("short hop"))->caption.contains("own rule"));
        QVERIFY(drawing.find(user.id("short hop"))->hasFormula && !drawing.find(user.id("airport trip"))->hasFormula);
        user.document().undoStack().undo();
        QCOMPARE(whenOf(user, 1), std::string());
    }

    void aMistakeIsShownWhereItIsAndChangesNothing() {
        Driver user("spare-driver");
        typeInto(startTypingWhen(user, "short hop"), "1 < drivr + 2\n");
        const QString shown = user.widget<QLabel>("Mistake in When")->text();
        QVERIFY2(shown.contains("1 &lt; <b><u") && shown.contains(">drivr</u>") && shown.contains("Did you mean"),
                 qPrintable(shown));
        QCOMPARE(whenOf(user, 1), std::string());
    }

    void aPolicyTurnsIntoRulesInOneUndoStep() {
        Driver user("triangle");
        choosePolicy(user.document(), "planner");
        QVERIFY(!user.action("Turn into editable rules")->isEnabled());
        choosePolicy(user.document(), "longest");
        user.action("Turn into editable rules")->trigger();
        QCOMPARE(user.widget<Field>("Score")->text(), "a + b");
        QCOMPARE(user.document().runChoice().policy, std::string("custom"));
        user.document().undoStack().undo();
        QVERIFY(user.document().problem().formulas.empty());
    }
};

const Suite<FormulasTest> formulasSuite("formulas_test");
#include "formulas_test.moc"

#include "engine/analysis/factor.h"
#include "tests/support/window_driver.h"
#include "widgets/window/run_controls.h"

#include <QDialog>

using namespace hm;
using namespace hm::testing;

namespace {

bool anyLabelSays(const QWidget& root, const QString& words) {
    return std::ranges::any_of(root.findChildren<QLabel*>(), [&](const QLabel* label) {
        return label->isVisible() && label->text().contains(words);
    });
}

} // namespace

class BestPolicyTest : public QObject {
    Q_OBJECT

private slots:
    void oneButtonFindsItAndOneClickAdoptsIt() {
        Driver user("spare-driver");
        QCOMPARE(user.widget<QComboBox>("Objective")->currentText(), "Seek most value");
        user.choose("Policy", "maxweight");
        QString advice;
        Driver::whenAsked([&](QWidget& dialog) {
            std::ignore = QTest::qWaitFor([&] { return anyLabelSays(dialog, "played no part in the search"); }, 120000);
            advice = static_cast<QLabel*>(Driver::find(dialog, "Recommendation"))->text();
            QTest::mouseClick(Driver::find(dialog, "Adopt"), Qt::LeftButton);
        });
        user.press("Find the best policy");
        const RunChoice adopted = user.document().runChoice();
        QVERIFY2(advice.contains("The best policy found is " + qs(adopted.policy)), qPrintable(advice));
        QVERIFY2(advice.contains("more than under the present policy, maxweight"), qPrintable(advice));
        QCOMPARE(adopted.objective, std::string("value"));
        QCOMPARE(user.widget<QComboBox>("Policy")->itemText(1), qs(adopted.policy));
        user.key(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(user.document().runChoice() == RunChoice{.policy = "maxweight"});
    }

    void closingItChangesNothing() {
        Driver user("factory");
        const RunChoice before = user.document().runChoice();
        Driver::whenAsked([](QWidget& dialog) { QTest::keyClick(&dialog, Qt::Key_Escape); });
        user.key(Qt::Key_B, Qt::ControlModifier);
        QVERIFY(user.document().runChoice() == before && !QApplication::activeModalWidget());
    }

    void theDefaultPolicyFollowsTheModelUntilOneIsChosen() {
        Driver user("candy");
        QCOMPARE(user.widget<QComboBox>("Policy")->currentText(), "maxweight");
        user.document().apply("Edit", [](Model& model) { model.classes[0].cost = Number{"5"}; });
        QCOMPARE(user.widget<QComboBox>("Policy")->currentText(), "prices");
        user.choose("Policy", "maxweight");
        QCOMPARE(readHmatch(writeHmatch(user.document().modelToSave())).model.run.policy, std::string("maxweight"));
    }

    void thePricesArePlottedBesideTheirRules() {
        Driver user("spare-driver");
        user.document().apply("Edit", [](Model& model) { Factor::named(model, "driver").set(model, 2); });
        user.window.pages().show(Page::Optimum);
        user.choose("What to show", "Prices");
        const auto rules = [&] {
            return user.widget<QTextBrowser>("Rules that follow from the prices")->toPlainText();
        };
        QTRY_VERIFY_WITH_TIMEOUT(rules().contains("only when the queue of driver is over"), 60000);
        QVERIFY(findByName(user.window.pages().plotInView()->figure().series, "driver"));
        user.choose("Objective", "Seek least cost"); // a waiting driver then only costs
        QTRY_VERIFY_WITH_TIMEOUT(rules().contains("whenever it can") && !rules().contains("only when"), 60000);
    }
};

const Suite<BestPolicyTest> bestPolicySuite("best_policy_test");
#include "best_policy_test.moc"

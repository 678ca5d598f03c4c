#include "engine/formats/parsing/json.h"
#include "tests/support/models.h"
#include "tests/support/programs.h"

using namespace hm;
using namespace hm::testing;

/// What the command line answers when it is given no flags.
class DefaultsTest : public QObject {
    Q_OBJECT

    static Ending cli(const QString& line) {
        return runProgram("hypermatch-cli", QProcess::splitCommand(line + " --json"), casePath("").c_str());
    }
    /// At a place such as "rows/0/policy".
    static std::string entry(const QString& line, const std::string& place) {
        const Ending ending = cli(line);
        if (ending.status != 0) return ending.errors;
        Json found = parseJson(ending.output);
        for (const std::string& key : split(place, '/')) {
            const Json* next = found.kind == Json::Kind::Array ? &found.children.at(std::stoi(key)) : found.find(key);
            found = next ? Json(*next) : Json("absent");
        }
        return found.text;
    }

private slots:
    void theFileAndTheModelChoose_data() {
        QTest::addColumn<QString>("place");
        QTest::addColumn<QString>("expected");
        const auto row = [](const QString& line, const char* place, const char* expected) {
            QTest::newRow(qPrintable(line + " → " + place)) << place << expected;
        };
        const QString saved = " pitfalls/saved-run.hmatch";
        row("simulate" + saved, "policy", "longest");
        row("simulate --policy fcfm" + saved, "seed", "7");
        row("simulate --seed 3" + saved, "policy", "longest");
        row("simulate --seed 3" + saved, "seed", "3");
        row("compare --policies saved" + saved, "policies/0/policy", "longest");
        row("sweep --vary c=4:5:2" + saved, "seed", "7");
        row("simulate example:rush-hour --policy saved --steps 10", "policy", "longest");
        row("simulate example:tablets --time 20", "steps", "20");
        row("simulate example:tablets --time 20 --review 2", "steps", "10");
        row("simulate triangle.hmatch --steps 10", "policy", "maxweight");
        row("simulate example:spare-driver --steps 10", "policy", "prices");
        row("simulate known/taxi-stand.hmatch --steps 10", "policy", "prices");
        row("simulate ../../docs/samples/reserve.hmatch --steps 10", "policy", "custom");
        row("compare markets/reserve.hmatch --policies longest --steps 10", "ranked_by", "value_rate");
        row("compare markets/reserve.hmatch --policies longest --steps 10 --objective cost", "ranked_by", "total_cost");
        row("check example:kanban", "needs_more_stock", "false");
        row("check example:kanban", "verdict_as_it_stands", "stabilisable");
        row("check pitfalls/no-pallets.hmatch", "verdict", "stabilisable");
        row("check pitfalls/no-pallets.hmatch", "needs_more_stock", "true");
        row("check pitfalls/no-pallets.hmatch", "verdict_as_it_stands", "overloaded");
        row("fit ../../docs/samples/rides.csv", "schedules/0/pattern", "hours");
        row("fit ../../docs/samples/rides.csv --schedules none", "schedules/0/pattern", "none");
    }
    void theFileAndTheModelChoose() {
        QFETCH(const QString, place);
        QFETCH(const QString, expected);
        QCOMPARE(entry(QString(QTest::currentDataTag()).section(" → ", 0, 0), place.toStdString()),
                 expected.toStdString());
    }

    void theWarmUpOfTheFileIsLeftOut_data() {
        QTest::addColumn<bool>("unused");
        for (const char* flags : {" ", "--time 10000", "--policy fcfm", "--policy saved"}) QTest::newRow(flags) << true;
    }
    void theWarmUpOfTheFileIsLeftOut() { // 2.3 is the product form's
        const QString line = QString("simulate pitfalls/saved-run.hmatch ") + QTest::currentDataTag();
        VERIFY_NEAR(std::stod(entry(line, "mean_total_queue")), 2.3, 0.25);
    }

    void aRunThatIsShorterThanThatWarmUpIsRefused() {
        QVERIFY(cli("simulate pitfalls/saved-run.hmatch --steps 100").errors.find("--warm-up") != std::string::npos);
        QCOMPARE(cli("simulate pitfalls/saved-run.hmatch --steps 100 --warm-up 0").status, 0);
        QCOMPARE(cli("compare pitfalls/saved-run.hmatch --time 10 --finite").status, 0);
    }

    void theOptionsOfTheFileHoldUntilAFlagGivesOthers() {
        const auto reward = [](const QString& command, const QString& flags) {
            return entry(command + " example:rewards --steps 5000 " + flags,
                         command == "simulate" ? "reward_rate" : "policies/0/reward_rate");
        };
        QCOMPARE(reward("simulate", ""), reward("simulate", "--option beta=1"));
        QVERIFY(reward("simulate", "") != reward("simulate", "--option beta=0.01"));
        QCOMPARE(reward("compare", "--policies maxweight,virtual-queue"), reward("compare", "--option beta=1"));
    }

    void solveSeeksTheValue() {
        double most = 0;
        for (int kept = 0; kept < 20; ++kept) most = std::max(most, valueOfKeeping(kept));
        VERIFY_NEAR(std::stod(entry("solve markets/reserve.hmatch", "value_rate")), most, 1e-3);
    }

    void eachClassHasItsLossesAtAHorizon() {
        const QString line =
            "compare known/taxi-stand.hmatch --policy longest --finite --time 50 --measure lost.passenger";
        VERIFY_NEAR(std::stod(entry(line, "policies/0/lost_by_class/passenger")),
                    50 * std::stod(entry(line, "policies/0/loss_rates/passenger")), 1e-6);
    }
};

const Suite<DefaultsTest> defaultsSuite("defaults_test");
#include "defaults_test.moc"

#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/formats/parsing/json.h"
#include "tests/support/models.h"
#include "tests/support/programs.h"
#include "widgets/common/text.h"

#include <QImage>
#include <QRegularExpression>
#include <QTemporaryDir>

#include <csignal>
#include <filesystem>

using namespace hm;
using namespace hm::testing;

class ProgramsTest : public QObject {
    Q_OBJECT

    Ending run(const QString& program, const QStringList& arguments) {
        return runProgram(program, arguments, folder_.path());
    }
    Ending cli(const QString& line) { return run("hypermatch-cli", QProcess::splitCommand(line)); }

    QTemporaryDir folder_;

private slots:
    /// Qt cannot remove a file whose name is not UTF-8.
    void cleanupTestCase() { std::filesystem::remove_all(folder_.path().toStdString()); }

    void theExamplesInTheHelpRun() {
        for (const char* command : {"check", "analyse", "simulate", "compare", "sweep", "recommend", "report",
                                    "convert", "examples", "policies"}) {
            const QString example =
                qs(cli(QString(command) + " --help").output).section("hypermatch-cli ", -1).trimmed();
            QVERIFY(example.startsWith(command));
            QCOMPARE(cli(example).status, 0);
        }
    }

    void badInputExitsWithTwo_data() {
        QTest::addColumn<QString>("words");
        QTest::newRow("check absent.hmatch") << "absent.hmatch: it cannot be opened";
        QTest::newRow("analyze example:candy") << "\"analyse\"?";
        QTest::newRow("check example:tablets --set laod=1") << "\"load\"?";
        QTest::newRow("check example:tablets --set load=-1") << "negative";
        QTest::newRow("check example:triangle --set c=") << "needs a value";
        QTest::newRow("check example:triangle --set c=-1") << "negative";
        QTest::newRow("simulate example:candy --steps 1.5") << "whole number";
        QTest::newRow("simulate example:candy --review 2") << "continuous";
        QTest::newRow("simulate example:candy --plot x.gif") << ".pdf";
        QTest::newRow("simulate example:candy --trace= --json") << "--trace needs a value";
        QTest::newRow("simulate example:candy --trace --json") << "--trace needs a value";
        QTest::newRow("simulate example:candy --precision 5") << "share of the mean";
        QTest::newRow("simulate example:candy --bogus") << "--bogus";
        QTest::newRow("simulate example:candy --objective money") << "--objective must be cost or value";
        QTest::newRow("simulate example:candy --steps 5 --time 5") << "--time cannot go with --steps";
        QTest::newRow("simulate example:candy --option beta") << "--option needs KEY=VALUE";
        QTest::newRow("compare example:candy --points 5") << "--points needs --finite";
        QTest::newRow("solve example:triangle --map a,b") << "--map needs --plot";
        QTest::newRow("analyse example:triangle --region a") << "not two classes";
        QTest::newRow("sweep example:candy") << "--vary is required";
        QTest::newRow("sweep example:candy --vary d=0:1:3 --shard 4/3") << "--shard";
        QTest::newRow("sweep example:triangle --vary a=1:2:200 --vary c=1:2:200") << "the limit";
        QTest::newRow("sweep example:triangle --vary a=1:2:3:lg") << ":log";
        QTest::newRow("compare example:triangle --against absent.hmatch") << "absent.hmatch";
        QTest::newRow("compare example:triangle --measure queues") << "no measure is called";
        QTest::newRow("compare example:triangle --measure queue") << "--finite";
        QTest::newRow("recommend example:triangle --effort 0") << "from 0.01 to 100";
        QTest::newRow("report example:triangle --out x.doc") << ".html or .pdf";
        QTest::newRow("convert example:candy x.doc") << "names no format";
    }
    void badInputExitsWithTwo() {
        QFETCH(const QString, words);
        const Ending ending = cli(QTest::currentDataTag());
        QCOMPARE(ending.status, 2);
        QVERIFY2(qs(ending.errors).contains(words) && ending.output.empty(), ending.errors.c_str());
    }

    void aFailedWriteExitsWithOne() { QCOMPARE(cli("convert example:candy absent/x.csv").status, 1); }

    void filesAreWrittenWhereTheyAreAskedFor_data() {
        QTest::addColumn<QString>("script");
        QTest::newRow("a stream that is appended to")
            << "echo earlier >log; hypermatch-cli simulate example:candy --steps 3 --trace /dev/stdout >>log; "
               "head -1 log | grep earlier; grep ^step,time log; grep 'Mean total' log";
        QTest::newRow("a relative link in a linked folder")
            << "mkdir -p far/deep; ln -s far/deep near; ln -s ../real.csv far/deep/out.csv; "
               "hypermatch-cli convert example:candy near/out.csv; test -s far/real.csv -a ! -e real.csv -a -L "
               "near/out.csv";
        QTest::newRow("permissions are kept") << "touch own.csv; chmod 600 own.csv; hypermatch-cli convert "
                                                 "example:candy own.csv; stat -c %a own.csv | grep 600";
        for (const char* name : {"$'caf\\xe9.hmatch'", ":colon.hmatch"})
            QTest::newRow(name) << QString(
                                       "hypermatch-cli convert example:candy %1; test -s %1; hypermatch-cli check %1; "
                                       "hypermatch %1 --screenshot %1.png; test -s %1.png")
                                       .arg(name);
    }
    void filesAreWrittenWhereTheyAreAskedFor() {
        SKIP_WITHOUT_A_SHELL();
        QFETCH(const QString, script);
        const Ending ending = run("bash", {"-e", "-c", script});
        QVERIFY2(ending.status == 0, ending.errors.c_str());
    }

    void namesOutsideAsciiReachBothPrograms() {
        const QString folder = "données 轮子 🚲";
        QVERIFY(QDir(folder_.path()).mkdir(folder));
        const auto pathOf = [&](const QString& name) { return folder_.filePath(folder + "/" + name); };
        writeFile(pathOf("表.csv").toStdString(), "class,e,rate\n\xC2\xD6\xD7\xD3,1,1\n");
        for (const char* name : {"é.hmatch", "é.hmatch", "é.png", "é.pdf"}) // the second replaces the first
            QCOMPARE(run("hypermatch-cli", {"convert", pathOf("表.csv"), pathOf(name), "--encoding", "GBK"}).status, 0);
        const Ending checked = run("hypermatch-cli", {"check", folder + "/é.hmatch", "--set", "轮子=7", "--json"});
        QCOMPARE(parseJson(checked.output).find("arrival_rates")->dump(), std::string(R"({"轮子": "7"})"));
        QCOMPARE(run("hypermatch", {pathOf("é.hmatch"), "--screenshot", pathOf("窗.png")}).status, 0);
        QVERIFY(!QImage(pathOf("é.png")).isNull() && !QImage(pathOf("窗.png")).isNull());
        // A PDF ends with the place of its index, which a changed line end would move.
        const QByteArray pdf = QByteArray::fromStdString(readFile(pathOf("é.pdf").toStdString()));
        QVERIFY(
            pdf.mid(pdf.mid(pdf.lastIndexOf("startxref")).split('\n').value(1).trimmed().toInt()).startsWith("xref"));
        QCOMPARE(QDir(pathOf("")).entryList(QDir::Files | QDir::Hidden).size(), 5);
    }

    void whatIsPrintedIsWhatIsWritten() {
        QCOMPARE(cli("sweep example:triangle --vary c=4:5:2 --steps 100 --out table.csv").status, 0);
        QCOMPARE(cli("merge table.csv").output, readFile(folder_.filePath("table.csv").toStdString()));
    }

    void aMissingHilbertBasisHasItsReason() {
        const Json answer = parseJson(cli("analyse example:bicycles --json").output);
        const bool found = answer.find("hilbert_basis")->kind == Json::Kind::Array;
        QCOMPARE(found, HYPERMATCH_NORMALIZ == 1);
        QCOMPARE(qs(answer.find("hilbert_basis_note")->text).contains("lacks Normaliz"), !found);
        QVERIFY(!answer.find("generators")->children.empty());
    }

    void theUsualPoliciesHaveAName() {
        const Ending usual = cli("compare example:triangle --policies usual,fcfm --steps 100 --json");
        QCOMPARE(count(parseJson(usual.output).find("policies")->children), 6);
        QVERIFY(cli("compare example:triangle --steps 100").errors.find("--policies usual") != std::string::npos);
    }

    void anInterruptKeepsTheFinishedPoints() {
#ifdef Q_OS_LINUX
        // Processor time is counted in ticks, so that the sweep has done as much on a busy machine.
        constexpr int ownTicks = 13, childrensTicks = 15; // their places in /proc/PID/stat
        const auto ticks = [](qint64 id, int place) {
            QFile status(QString("/proc/%1/stat").arg(id));
            return status.open(QIODevice::ReadOnly) ? status.readAll().split(' ').value(place).toInt() : 0;
        };
        const QString sweep = "sweep example:triangle --vary c=1:2:999 --steps 3e5 --threads 1";

        // The first point is run alone to learn what it takes, which is far more under the sanitisers.
        const int ticksBefore = ticks(QCoreApplication::applicationPid(), childrensTicks);
        QCOMPARE(cli(sweep + " --shard 1/999").status, 0);
        const int ticksForOnePoint = ticks(QCoreApplication::applicationPid(), childrensTicks) - ticksBefore;

        QProcess process;
        process.setWorkingDirectory(folder_.path());
        process.start(qEnvironmentVariable("HYPERMATCH_BIN") + "/hypermatch-cli",
                      QProcess::splitCommand(sweep + " --out part.csv"));
        QVERIFY(process.waitForStarted());
        const int enough = 50 + 4 * ticksForOnePoint;
        QVERIFY(QTest::qWaitFor([&] { return ticks(process.processId(), ownTicks) > enough; }, 120000));
        kill(static_cast<pid_t>(process.processId()), SIGINT);
        QVERIFY(process.waitForFinished(120000) && process.exitStatus() == QProcess::NormalExit);
        QCOMPARE(process.exitCode(), 1);
        QVERIFY(process.readAllStandardError().contains("interrupted"));
        const QString table = qs(readFile(folder_.filePath("part.csv").toStdString()));
        const auto rows = table.count(",longest,");
        QVERIFY2(rows > 0 && rows < 999 && table.endsWith('\n'), qPrintable(table));
#else
        QSKIP("It reads /proc.");
#endif
    }

    void notesOpenNoFile() {
        SKIP_WITHOUT_A_SHELL();
        Model model = caseModel("triangle");
        model.notes = format("![x](pipe) ![y]({0}) ![z](file://{0})", folder_.filePath("pipe").toStdString());
        writeFile(folder_.filePath("notes.hmatch").toStdString(), writeHmatch(model));
        // Opening the pipe would wait for ever.
        const Ending ending =
            run("bash", {"-e", "-c", "mkfifo pipe; timeout 200 hypermatch notes.hmatch --screenshot notes.png"});
        QCOMPARE(ending.status, 0);
        QCOMPARE(ending.errors, std::string());
    }

    void theRateOfAClassCanBeSet() {
        const Json answer = parseJson(cli("check example:triangle --set c=15/2 --json").output);
        QCOMPARE(answer.find("growth_rate")->text, std::string("1/2")); // a and b can take 3 + 4
        QCOMPARE(parseJson(cli("check example:triangle --set c=sqrt(2) --json").output).find("exact")->text,
                 std::string("false"));
    }

    void theBestPolicyIsSaved() {
        const Json best = parseJson(cli("recommend example:spare-driver --out best.hmatch --json").output);
        const Json run = parseJson(cli("simulate best.hmatch --json").output);
        QCOMPARE(best.find("objective")->text, std::string("value"));
        QCOMPARE(run.find("policy")->text, best.find("policy")->text);
        QVERIFY(std::stod(run.find("value_rate")->text) > 8); // twice what the first rider to come pays
    }

    void aStudyHasItsKeysAndItsPlotIsDressed() {
        const Json changed =
            parseJson(cli("compare example:triangle --set c=6 --against example:triangle --json").output);
        const Json& policy = changed.find("policies")->children[0];
        QVERIFY(std::stod(policy.find("change")->find("mean_total_queue")->find("mean")->text) > 1);
        QVERIFY(changed.find("edits")->children.size() == 1 && changed.find("against")->children.size() == 1);
        for (const char* key : {"mean_queue_margin", "matching_rates_margin", "mean_wait", "mean_delay", "exact"})
            QVERIFY2(policy.find(key), key);
        const Json grid =
            parseJson(cli("sweep example:triangle --vary a=3:4:2 --vary load=1:100:3:log --steps 100 --json "
                          "--measure matching_rates.ab --plot grid.svg --preset slide --title Mine --no-source")
                          .output);
        QCOMPARE(grid.find("rows")->children[4].find("values")->dump(), std::string(R"({"a": 4, "load": 10})"));
        const QString svg = qs(readFile(folder_.filePath("grid.svg").toStdString()));
        QVERIFY(svg.contains("viewBox=\"0 0 960 540\"") && svg.contains(">Mine<") &&
                svg.contains("matching rate of ab") && svg.count("seed 1") == 1);
    }

    void aRunGoesOnUntilItIsPrecise() {
        const Json answer = parseJson(cli("simulate example:triangle --steps 100 --precision 2% --json").output);
        const auto number = [&](const char* key) { return qs(answer.find(key)->text).toDouble(); };
        QCOMPARE(answer.find("settled")->text, std::string("true"));
        QVERIFY(number("mean_total_queue_margin") <= 0.02 * number("mean_total_queue"));
    }

    void theTraceHasEveryStep() {
        const Json answer = parseJson(cli("simulate example:triangle --steps 2500 --trace trace.csv --json").output);
        const Strings lines = split(trimmed(readFile(folder_.filePath("trace.csv").toStdString())), '\n');
        QCOMPARE(lines.size(), 2501U);
        double total = 0;
        for (const std::string& line : std::span(lines).subspan(1)) total += qs(split(line, ',')[4]).toDouble();
        QCOMPARE(total / 2500, qs(answer.find("mean_queue")->find("c")->text).toDouble());
    }

    void theWindowTakesItsOwnPictureWithNoDisplay() {
        QCOMPARE(run("hypermatch", {"example:bicycles", "--play", "--screenshot", "window.png"}).status, 0);
        QCOMPARE(QImage(folder_.filePath("window.png")).size(), QSize(1366, 768));
        QCOMPARE(run("hypermatch", {qs(casePath("bad/empty.hmatch")), "--screenshot", "none.png"}).status, 2);
    }
};

const Suite<ProgramsTest> programsSuite("programs_test");
#include "programs_test.moc"

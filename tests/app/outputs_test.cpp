#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "tests/support/models.h"
#include "tests/support/programs.h"

#include <QTemporaryDir>

#include <filesystem>

#ifdef Q_OS_LINUX
#include <sys/stat.h>
#include <unistd.h>
#endif

using namespace hm;
using namespace hm::testing;

/// No command destroys what it was given, or loses what it has found.
class OutputsTest : public QObject {
    Q_OBJECT

    Ending cli(const QString& line) {
        return runProgram("hypermatch-cli", QProcess::splitCommand(line), folder_->path());
    }
    [[nodiscard]] std::string path(const QString& name) const { return folder_->filePath(name).toStdString(); }
    [[nodiscard]] Options contents() const {
        Options files;
        for (const QString& name : QDir(folder_->path()).entryList(QDir::Files | QDir::Hidden))
            files[name.toStdString()] = readFile(path(name));
        return files;
    }

    std::optional<QTemporaryDir> folder_;

private slots:
    void init() {
        folder_.emplace();
        for (const auto& [name, source] : Options{{"m.hmatch", "triangle.hmatch"},
                                                  {"other.hmatch", "released/saved/bicycles.hmatch"},
                                                  {"m.csv", "released/saved/bicycles.csv"},
                                                  {"log.csv", "released/log.csv"},
                                                  {"part.csv", "released/shard-1.csv"}})
            writeFile(path(name.c_str()), readFile(casePath(source)));
        std::filesystem::create_hard_link(path("log.csv"), path("link.csv"));
    }

    void nothingIsReplaced_data() {
        QTest::addColumn<QString>("words");
        for (const char* line :
             {"fit log.csv --plot log.csv", "fit log.csv --out ./log.csv", "fit log.csv --plot link.csv",
              "fit log.csv --out other.hmatch", "fit log.csv --out m.csv", "fit log.csv --model m.csv --out m.csv",
              "convert m.csv m.csv", "simulate m.csv --trace m.csv", "solve m.csv --plot m.csv",
              "simulate other.hmatch --replay log.csv --trace log.csv", "compare m.hmatch --against m.csv --plot m.csv",
              "sweep m.hmatch --vary c=4:5:2 --out m.hmatch",
              "sweep m.hmatch --vary c=4:5:2 --out a.csv --plot ./a.csv", "merge part.csv --out part.csv",
              "report m.hmatch --out m.hmatch"})
            QTest::newRow(line) << "would replace";
        QTest::newRow("sweep m.hmatch --vary c=4:5:2 --out other.hmatch") << "writes no model";
        QTest::newRow("recommend m.hmatch --out best.csv") << "cannot hold a policy";
    }
    void nothingIsReplaced() {
        QFETCH(const QString, words);
        const Options before = contents();
        const Ending ending = cli(QTest::currentDataTag());
        QCOMPARE(ending.status, 2);
        QVERIFY2(ending.errors.find(words.toStdString()) != std::string::npos, ending.errors.c_str());
        QVERIFY(contents() == before);
    }

    void aModelFileIsUpdatedInPlace() {
        QCOMPARE(cli("convert m.hmatch m.hmatch --set c=6").status, 0);
        QCOMPARE(compile(loadModel(path("m.hmatch")).model).rates[2], Rational(6));
        QCOMPARE(cli("fit log.csv --model other.hmatch --out other.hmatch").status, 0);
        QVERIFY(!loadModel(path("other.hmatch")).model.hyperedges.empty());
    }

    void aFitCanBeMadeAgain() {
        QCOMPARE(cli("fit log.csv --out fitted.hmatch").status, 0);
        QCOMPARE(cli("fit log.csv --out fitted.hmatch").status, 0);
    }

    void anOutputThatCannotBeWrittenIsFoundBeforeTheWork() { // this search would take hours
        const Ending ending = cli("recommend example:factory --effort 100 --out absent/best.hmatch");
        QVERIFY2(ending.errors.find("could not be written") != std::string::npos, ending.errors.c_str());
    }

    void aSaveKeepsTheGroupAndThePermissions() {
#ifdef Q_OS_LINUX
        std::vector<gid_t> groups(1024);
        groups.resize(getgroups(count(groups), groups.data()));
        if (geteuid() == 0) groups.push_back(getegid() + 1);
        std::erase(groups, getegid());
        if (groups.empty()) QSKIP("This user has only one group.");
        const std::string file = path("m.hmatch");
        QVERIFY(chown(file.c_str(), geteuid(), groups[0]) == 0 && chmod(file.c_str(), 0640) == 0);
        writeFile(file, "new");
        struct stat now{};
        stat(file.c_str(), &now);
        QCOMPARE(now.st_gid, groups[0]);
        QCOMPARE(now.st_mode & 0777U, 0640U);
#else
        QSKIP("It needs POSIX groups.");
#endif
    }
};

const Suite<OutputsTest> outputsSuite("outputs_test");
#include "outputs_test.moc"

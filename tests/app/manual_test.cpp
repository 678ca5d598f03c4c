#include "engine/base/system/files.h"
#include "tests/support/models.h"
#include "tests/support/programs.h"
#include "widgets/common/text.h"

#include <QDirIterator>
#include <QRegularExpression>
#include <QTemporaryDir>

using namespace hm;
using namespace hm::testing;

namespace {

QString textOfPage(const QString& path) {
    return qs(readFile(path.toStdString()));
}

/// Spaces at the ends of lines do not count, nor does the way that a long line is wrapped. A line that is only "…"
/// stands for any lines that the manual leaves out.
bool showsOutput(const QString& shown, const QString& printed) {
    QStringList parts;
    for (const QString& part : shown.split(QRegularExpression("^ *…$", QRegularExpression::MultilineOption)))
        parts.append(QRegularExpression::escape(part.simplified()));
    return QRegularExpression(QRegularExpression::anchoredPattern(parts.join(".*")))
        .match(printed.simplified())
        .hasMatch();
}

} // namespace

class ManualTest : public QObject {
    Q_OBJECT

    static void addPages() {
        QTest::addColumn<QString>("path");
        QTest::newRow("README.md") << HYPERMATCH_SOURCE_DIR "/README.md";
        for (QDirIterator pages(HYPERMATCH_SOURCE_DIR "/docs", {"*.md"}, QDir::Files, QDirIterator::Subdirectories);
             pages.hasNext();) {
            const QString path = pages.next();
            QTest::newRow(qPrintable(pages.fileName())) << path;
        }
    }

private slots:
    void theComparisonSeesAChange() {
        QVERIFY(showsOutput("a\n  b\n…\nd", "a b\nc\nd\n"));
        QVERIFY(!showsOutput("a\n…\nd", "a\nc\nd\ne"));
        QVERIFY(!showsOutput("1.5", "125"));
    }

    /// In a block fenced as `console`, a line that starts with $ is a command, and its output follows. A block fenced
    /// as `sh` need only succeed. Those fenced as `bash` install, build or need a cluster, and are not run.
    void commandsPrintWhatIsShown_data() { addPages(); }
    void commandsPrintWhatIsShown() {
        SKIP_WITHOUT_A_SHELL();
        QFETCH(const QString, path);
        const QTemporaryDir folder;
        for (const QFileInfo& sample : QDir(HYPERMATCH_SOURCE_DIR "/docs/samples").entryInfoList(QDir::Files))
            QVERIFY(QFile::copy(sample.filePath(), folder.filePath(sample.fileName())));
        const QRegularExpression fence("```(sh|console)\n(.*?)```", QRegularExpression::DotMatchesEverythingOption);
        const QRegularExpression prompt("^\\$ ", QRegularExpression::MultilineOption);
        for (const auto& block : fence.globalMatch(textOfPage(path))) {
            const bool withOutput = block.captured(1) == "console";
            for (const QString& turn : block.captured(2).split(prompt, Qt::SkipEmptyParts)) {
                const QString command = withOutput ? turn.section('\n', 0, 0) : turn;
                const Ending ending = runProgram("bash", {"-e", "-c", "exec 2>&1\n" + command}, folder.path());
                QVERIFY2(ending.status == 0 && (!withOutput || showsOutput(turn.section('\n', 1), qs(ending.output))),
                         qPrintable(command + " printed:\n" + qs(ending.output)));
            }
        }
    }

    void everyLinkLeadsSomewhere_data() { addPages(); }
    void everyLinkLeadsSomewhere() {
        QFETCH(const QString, path);
        for (const auto& link :
             QRegularExpression(R"(\w\.?\]\((?!<|https:)([^)#]*)#?([^)]*)\))").globalMatch(textOfPage(path))) {
            const QString target = link.captured(1).isEmpty() ? path : QFileInfo(path).dir().filePath(link.captured(1));
            QVERIFY2(QFile::exists(target), qPrintable(link.captured()));
            if (link.captured(2).isEmpty()) continue;
            const QString headings = textOfPage(target).toLower().remove(',').replace(' ', '-');
            QVERIFY2(headings.contains("#-" + link.captured(2) + "\n"), qPrintable(link.captured()));
        }
    }
};

const Suite<ManualTest> manualSuite("manual_test");
#include "manual_test.moc"

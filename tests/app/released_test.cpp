#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/formats/parsing/json.h"
#include "tests/support/models.h"
#include "tests/support/programs.h"

#include <QTemporaryDir>

#include <set>

using namespace hm;
using namespace hm::testing;

namespace {

/// Keys that must stay, though their words may get better. The solver may also do more or less work for its answer.
bool mayChange(const std::string& key) {
    static const std::set<std::string> keys{"explanation", "warnings", "read_as",     "note",   "findings",
                                            "text",        "title",    "description", "states", "error"};
    return keys.contains(key);
}

/// Lists what `now` has lost or changed of what `was` held. It may have more keys, and a list of names more entries.
void noteBreaks(const Json& was, const Json& now, const std::string& place, double tolerance, Strings& breaks) {
    const auto changed = [&] {
        breaks.push_back(format("{} was {}, and is {}", place, inQuotes(was.dump()), inQuotes(now.dump())));
    };
    const auto number = [](const Json& value) { return QByteArray::fromStdString(value.text).toDouble(); };
    if (was.kind != now.kind) return changed();
    if (mayChange(was.key)) return;
    if (was.kind == Json::Kind::Number) {
        if (std::abs(number(was) - number(now)) > tolerance * (1 + std::abs(number(was)))) changed();
        return;
    }
    if (was.text != now.text) return changed();
    for (int k = 0; k < count(was.children); ++k) {
        const Json& child = was.children[k];
        const Json* name = child.kind == Json::Kind::Object ? child.find("name") : nullptr;
        const Json* match = was.kind == Json::Kind::Object ? now.find(child.key)
                            : k < count(now.children)      ? &now.children[k]
                                                           : nullptr;
        for (const Json& other : now.children)
            if (name && was.kind == Json::Kind::Array && other.find("name") && other.find("name")->text == name->text)
                match = &other;
        const std::string inner =
            format("{}/{}", place, was.kind == Json::Kind::Object ? child.key : std::to_string(k));
        if (match)
            noteBreaks(child, *match, inner, tolerance, breaks);
        else
            breaks.push_back(inner + " is missing");
    }
    if (was.kind == Json::Kind::Array && now.children.size() > was.children.size() &&
        (was.children.empty() || !was.children[0].find("name")))
        changed();
}

Strings breaksOf(const std::string& was, const std::string& now, double tolerance = 0) {
    Strings breaks;
    noteBreaks(parseJson(was), parseJson(now), "", tolerance, breaks);
    return breaks;
}

/// Where a format holds no positions they come from Graphviz, whose versions differ.
std::string withoutLayout(Model model, bool hasPositions) {
    for (ItemClass& item : model.classes)
        if (!hasPositions) item.position.reset();
    for (Hyperedge& edge : model.hyperedges)
        if (!hasPositions) edge.position.reset();
    return writeHmatch(model);
}

} // namespace

/// What a release answered and saved, which every later one must keep to. See "Releases" in docs/architecture.md.
class ReleasedTest : public QObject {
    Q_OBJECT

    static std::string answersPath() { return casePath("released/answers.txt"); }

    /// In the command, OUT stands for a folder that may be written to.
    Ending answerTo(const QString& command) {
        QStringList words = QProcess::splitCommand(command + " --json");
        Ending ending =
            runProgram("hypermatch-cli", words.replaceInStrings("OUT/", folder_.path() + "/"), casePath("").c_str());
        ending.output = replaced(ending.output, folder_.path().toStdString(), "OUT");
        return ending;
    }

    QTemporaryDir folder_;

private slots:
    /// Each line is a command, a tab and its answer. HYPERMATCH_RECORD fills in the answers that are missing.
    void initTestCase() {
        if (!qEnvironmentVariableIsSet("HYPERMATCH_RECORD")) return;
        Strings lines = split(trimmed(readFile(answersPath())), '\n');
        for (std::string& line : lines)
            if (line.find('\t') == std::string::npos) line += "\t" + parseJson(answerTo(line.c_str()).output).dump();
        writeFile(answersPath(), join(lines, "\n") + "\n");
    }

    void aBreakIsNoticed() {
        const std::string was = R"({"a": {"b": [1, 2]}, "note": "old"})";
        QCOMPARE(breaksOf(was, R"({"new": 0, "a": {"b": [1, 2]}, "note": "new"})"), Strings());
        for (const char* now :
             {R"({"a": {"b": [1, 3]}, "note": ""})", R"({"a": {"b": [1, 2, 3]}, "note": ""})",
              R"({"a": {"b": [1, "2"]}, "note": ""})", R"({"a": {}, "note": ""})", R"({"a": {"b": [1, 2]}})"})
            QCOMPARE(count(breaksOf(was, now)), 1);
    }

    void everyKeyKeepsItsValue_data() {
        QTest::addColumn<QString>("answer");
        for (const std::string& line : split(trimmed(readFile(answersPath())), '\n'))
            QTest::newRow(split(line, '\t')[0].c_str()) << QString::fromStdString(split(line, '\t').at(1));
    }
    void everyKeyKeepsItsValue() {
        QFETCH(const QString, answer);
        const QString command = QTest::currentDataTag();
        for (const char* model : {"bicycles", "recycling"}) // their analyses hold a Hilbert basis
            if (command.startsWith(QString("analyse ") + model)) SKIP_WITHOUT_NORMALIZ();
        const Ending ending = answerTo(command);
        QVERIFY2(ending.status == 0, ending.errors.c_str());
        // The solver promises five digits. The last digits of an interval may differ between versions of libraries.
        const Strings breaks = breaksOf(answer.toStdString(), ending.output, command.startsWith("solve") ? 1e-5 : 1e-9);
        QVERIFY2(breaks.empty(), join(breaks, "\n").c_str());
    }

    /// Each file in saved/ was written by release 2, and its namesake in opened/ is the model that release 2 read from
    /// it.
    void savedFilesOpenAsTheyDid_data() {
        QTest::addColumn<bool>("hasPositions");
        for (const QFileInfo& file : QDir(casePath("released/saved").c_str()).entryInfoList(QDir::Files))
            QTest::newRow(qPrintable(file.fileName())) << (file.suffix() == "hmatch" || file.suffix() == "pnml");
    }
    void savedFilesOpenAsTheyDid() {
        QFETCH(const bool, hasPositions);
        const std::string name = QTest::currentDataTag();
        const std::string path = casePath("released/saved/" + name);
        const std::string whole = casePath(format("released/saved/{}.hmatch", split(name, '.')[0]));
        const std::string opened = hasPositions ? whole : casePath(format("released/opened/{}.hmatch", name));
        QCOMPARE(withoutLayout(loadModel(path).model, hasPositions),
                 hasPositions ? readFile(opened) : withoutLayout(loadModel(opened).model, false));
    }
};

const Suite<ReleasedTest> releasedSuite("released_test");
#include "released_test.moc"

#include "engine/base/system/atomic_file.h"
#include "engine/base/system/digest.h"
#include "engine/base/system/files.h"
#include "engine/formats/logs/log_reader.h"
#include "engine/formats/parsing/json.h"
#include "engine/formats/tables/matrix_paste.h"
#include "tests/support/models.h"

#include <QDir>
#include <QStringEncoder>
#include <QTemporaryDir>

#ifdef Q_OS_UNIX
#include <csignal>
#ifdef Q_OS_UNIX
#include <sys/resource.h>
#endif
#endif

using namespace hm;
using namespace hm::testing;

namespace {

std::string encoded(const QString& text, const char* encoding, bool mark) {
    return QByteArray(
               QStringEncoder(encoding, mark ? QStringEncoder::Flag::WriteBom : QStringEncoder::Flag::Default)(text))
        .toStdString();
}

std::string net(const std::string& body) {
    return "<pnml><net id='n'>" + body + "</net></pnml>";
}

void addRefusals(const std::vector<std::pair<std::string, const char*>>& rows) {
    QTest::addColumn<QByteArray>("bytes");
    QTest::addColumn<QString>("words");
    for (int k = 0; k < count(rows); ++k)
        QTest::addRow("%d %s", k, rows[k].second) << QByteArray::fromStdString(rows[k].first) << rows[k].second;
}

void verifyRefusal(const std::string& fileName) {
    QFETCH(const QByteArray, bytes);
    QFETCH(const QString, words);
    VERIFY_REFUSED(readModel(fileName, bytes.toStdString()), words.toStdString());
}

std::string repeated(int times, const std::string& pattern) {
    std::string text;
    for (int k = 0; k < times; ++k) text += replaced(pattern, "#", std::to_string(k));
    return text;
}

} // namespace

class FormatsTest : public QObject {
    Q_OBJECT

private slots:
    void everyCaseComesBack() {
        std::vector<Model> models{awkwardModel(), Model()};
        for (const QFileInfo& file : QDir(QString::fromStdString(casePath(""))).entryInfoList({"*.hmatch"}))
            models.push_back(caseModel(file.baseName().toStdString()));
        QVERIFY(models.size() > 25);
        for (const Model& model : models) {
            const std::string text = writeHmatch(model);
            QCOMPARE(writeHmatch(readHmatch(text).model), text);
            QCOMPARE(writeHmatch(readPnml(writePnml(model).bytes).model), text);
            for (const char delimiter : {',', '\t'})
                QCOMPARE(matrixText(compile(readMatrix(writeMatrix(model, delimiter).bytes).model)),
                         matrixText(compile(model)));
        }
    }

    void aVersionOneFileOpensWholeAndSavesInTheNewest() { // every key of the format, and some unknown ones
        const std::string text = readFile(casePath("released/version-1.hmatch"));
        const Loaded loaded = readHmatch(text);
        QCOMPARE(writeHmatch(loaded.model), inNewestVersion(text));
        QCOMPARE(loaded.warnings.size(), 5U);
    }

    void aVersionTwoFileOpensWholeAndSavesInTheNewest() {
        const std::string text = readFile(casePath("released/version-2.hmatch"));
        const Model model = readHmatch(text).model;
        QCOMPARE(writeHmatch(model), inNewestVersion(text));
        QCOMPARE(writeHmatch(readPnml(writePnml(model).bytes).model), inNewestVersion(text));
        const Problem problem = compile(model);
        for (const char delimiter : {',', '\t'}) {
            const Written table = writeMatrix(model, delimiter);
            const Problem back = compile(readTable(table.bytes).model);
            QVERIFY(back.costs == problem.costs && back.capacities == problem.capacities &&
                    back.penalties == problem.penalties && back.continuous);
            for (int v = 0; v < problem.classes(); ++v)
                QCOMPARE(back.patiences[v].value_or(Distribution()).variance,
                         problem.patiences[v].value_or(Distribution()).variance);
            QVERIFY(join(table.dropped, "").find("capacities") == std::string::npos);
        }
        for (const Written& written : {writeRules(model), writeHif(model), writePeerScript(model)})
            QVERIFY(join(written.dropped, "").find("the costs, the patiences, the capacities, the penalties") !=
                    std::string::npos);
    }

    void anOlderFilesUnknownKeyTakesOnNoMeaning_data() {
        QTest::addColumn<int>("version");
        QTest::addColumn<QString>("members");
        QTest::addColumn<QString>("kept");
        QTest::newRow("a class") << 1 << R"("classes": [{"name": "a", "cost": "£5", "capacity": 2}], "hyperedges": [])"
                                 << R"({"name": "a", "unused": {"cost": "£5", "capacity": 2}})";
        QTest::newRow("the model") << 2
                                   << R"("unit": "kg", "studies": 7, "scenarios": 1, "classes": [], "hyperedges": [])"
                                   << R"("unit": "kg")";
        QTest::newRow("a hyperedge")
            << 2 << R"("classes": [], "hyperedges": [{"name": "e", "weights": {}, "when": "Mondays"}])"
            << R"("unused": {"when": "Mondays"})";
        QTest::newRow("a source")
            << 2
            << R"("classes": [{"name": "a"}], "hyperedges": [], "arrivals": [{"rate": 1, "items": {"a": 1}, "schedule": [1.10]}])"
            << R"("unused": {"schedule": [1.10]})";
        QTest::newRow("unused is taken")
            << 1 << R"("classes": [{"name": "a", "unused": true, "penalty": 2}], "hyperedges": [])"
            << R"({"name": "a", "unused": {"penalty": 2, "unused": true}})";
        QTest::newRow("in a scenario")
            << 3 << R"("classes": [], "hyperedges": [], "scenarios": [{"name": "x"}, {"name": "y", "model":
            {"format": "hypermatch", "version": 1, "classes": [{"name": "a", "cost": 2}], "hyperedges": []}}])"
            << R"({"name": "a", "unused": {"cost": 2}})";
    }
    void anOlderFilesUnknownKeyTakesOnNoMeaning() {
        QFETCH(const int, version);
        QFETCH(const QString, members);
        QFETCH(const QString, kept);
        const Loaded old =
            readHmatch(format(R"({{"format": "hypermatch", "version": {}, {}}})", version, members.toStdString()));
        const Problem problem = compile(old.model);
        QVERIFY(!problem.priced() && !problem.leaky() && old.model.unit.empty());
        QVERIFY(old.warnings.at(0).text.find("kept under \"unused\"") != std::string::npos);
        const std::string saved = writeHmatch(old.model);
        QVERIFY2(saved.find(kept.toStdString()) != std::string::npos, saved.c_str());
        const Loaded again = readHmatch(saved);
        QVERIFY(again.warnings.empty());
        QCOMPARE(writeHmatch(again.model), saved);
    }

    void aSettingThatDidNotFitIsKeptWhenOneIsChosen() {
        Model model = modelOf(R"("classes": [], "hyperedges": [], "run": {"objective": "win"})", 2);
        model.run.objective = "cost";
        QVERIFY(writeHmatch(model).find(R"({"objective": "cost", "unused": {"objective": "win"}})") !=
                std::string::npos);
    }

    void aDigestIsFnv1a() { // the published values for 128 bits
        QCOMPARE(digestOf("a", 16), std::string("d228cb696f1a8caf78912b704e4a8964"));
        QCOMPARE(digestOf("foobar", 5), std::string("343e166279"));
    }

    void aSeparatorCutsNoLetterInTwo() { VERIFY_REFUSED(readTable("sep=þ\nclassþe\néþ1\n"), "line 1: the separator"); }

    void tablesHoldCostsAndLosses() {
        const Problem problem = compile(readTable("class;ride;Rate;Capacity;Patience (min);holding "
                                                  "cost\ntaxi;1;1;inf;Exponential(2,5);0\nrider;1;2;0;4;\n")
                                            .model);
        QVERIFY(problem.edges() == 1 && problem.continuous && problem.costs == Vector({0, 1}) &&
                !problem.capacities[0] && problem.capacities[1] == 0);
        QCOMPARE(problem.patiences[0].value_or(Distribution()).mean, Rational(5, 2));
        // The first release wrote its hyperedges before the rates, whatever they were called.
        const Loaded old = readTable("class,cost,capacity,rate\na,1,2,3\n");
        QVERIFY(old.model.hyperedges.size() == 2 && old.warnings.size() == 2);
        VERIFY_REFUSED(readTable("class,e,rate,capacity\na,1,1,-2\n"), "line 2");
        VERIFY_REFUSED(readTable("class,e,rate,patience\na,1,1,gamma(2)\n"), "gamma(mean; variance)");
        VERIFY_REFUSED(
            readHmatch(
                R"({"format": "hypermatch", "version": 2, "classes": [{"name": "a", "patience": 1}], "hyperedges": []})"),
            "patience: it needs continuous time");
    }

    void badFilesAreRefusedWithTheirCause() {
        for (const Json& entry : parseJson(readFile(casePath("bad/expected.json"))).children) {
            const std::string bytes = readFile(casePath("bad/" + entry.key));
            VERIFY_REFUSED(readHmatch(bytes), entry.text);
            if (!bytes.empty()) VERIFY_REFUSED(readHmatch(bytes), "line ");
        }
    }

    void nearMisses_data() {
        const std::string start = "{\"format\": \"hypermatch\", \"version\": 1,\n";
        addRefusals({{start + "\"classes\": [{\"name\": \"a\"},\n], \"hyperedges\": []}", "trailing comma, on line 2"},
                     {start + "\"clases\": [], \"hyperedges\": []}",
                      "line 2: the model has no \"classes\", but has \"clases\""},
                     {start + "'classes': []}", "double quotes"},
                     {start + "// note\n}", "no comments"},
                     {start + "\"classes\": [] \"hyperedges\": []}", "line 2, column 26: a comma"},
                     {start + "\"x\": 1/2}", "goes in quotes"},
                     {start + "\"x\": 0,5}", "decimals with a point"},
                     {start + "\"x\": 1e999}", "200 digits"},
                     {start + "\"x\": " + std::string(40, '['), "nested more than 32"},
                     {start + "\"time\": \"continous\", \"classes\": [], \"hyperedges\": []}", "\"continuous\"?"},
                     {start + "\"classes\": [" + repeated(2001, "{\"name\": \"#\"},"), "2,000 classes"},
                     {start + "\"hyperedges\": [" + repeated(20001, "{},"), "20,000 hyperedges"},
                     {start + "\"classes\": [{\"name\": \"\"}], \"hyperedges\": []}", "empty name"},
                     {"[]", "must be an object"}});
    }
    void nearMisses() { verifyRefusal("m.hmatch"); }

    void everyFormatIsUtf8UnlessAnEncodingIsNamed() {
        const Model model = readTable("class,e,rate\ncafé,1,1").model;
        for (const char* name : {"m.hmatch", "m.csv", "m.tsv", "m.rules", "m.txt", "m.hif", "m.pnml"}) {
            const QString text = QString::fromStdString(writerFor(dataFormats(), name).write(model, {}).bytes)
                                     .remove(QChar::ByteOrderMark);
            for (const bool mark : {false, true}) {
                QCOMPARE(readModel(name, encoded(text, "UTF-8", mark)).model.classes[0].name, std::string("café"));
                for (const char* encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "ISO-8859-1"}) {
                    const std::string bytes = encoded(text, encoding, mark);
                    const auto line = encoding[0] == 'U' ? 1 : text.left(text.indexOf("é")).count('\n') + 1;
                    VERIFY_REFUSED(readModel(name, bytes), format("line {}: this is not UTF-8", line));
                    QCOMPARE(readModel(name, bytes, {.encoding = encoding}).model.classes[0].name, std::string("café"));
                }
            }
        }
        // A command has one encoding for its model and its log.
        QCOMPARE(readModel("m.hmatch", writeHmatch(model), {.encoding = "windows-1251"}).model.classes[0].name,
                 std::string("café"));
    }

    void bytesThatAreNotTextAreRefusedWithTheirLine() {
        // A surrogate, a letter past Unicode, one that is too long, and one that is cut off.
        for (const std::string bytes : {"\xED\xA0\x80", "\xF4\x90\x80\x80", "\xC0\xAF", "\xE8\xBD"})
            for (const char* encoding : {"", "UTF-8"})
                VERIFY_REFUSED(readTable("class,e\r\na,1\r" + bytes, {.encoding = encoding}),
                               "line 3: this is not UTF-8");
        VERIFY_REFUSED(readTable("class,e\na,1\n\x81,1\nb,1", {.encoding = "GBK"}), "line 3: this is not GBK");
    }

    void theLastLetterIsKept_data() { // a converter may hold it back, in case an accent follows
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("name");
        QTest::newRow("windows-1255") << QByteArray("\xE2\xEC\xE2\xEC") << "גלגל";
        QTest::newRow("windows-1258") << QByteArray("b\xE1nh xe") << "bánh xe";
        QTest::newRow("windows-1252") << QByteArray("\x80 caf\xE9") << "€ café";
    }
    void theLastLetterIsKept() {
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, name);
        const char* const encoding = QTest::currentDataTag();
        QCOMPARE(readTable("e,class\n1," + bytes.toStdString(), {.encoding = encoding}).model.classes[0].name,
                 name.toStdString());
        const QTemporaryDir folder;
        const std::string path = folder.filePath("log.csv").toStdString();
        writeFile(path, "time,class\n1,tea\n2," + bytes.toStdString());
        QCOMPARE(readLog(path, {.encoding = encoding}).log.names().back(), name.toStdString());
        VERIFY_REFUSED(readLog(path, {}), "line 3: this is not UTF-8");
    }

    void matricesAsPeopleSaveThem_data() {
        QTest::addColumn<QString>("text");
        QTest::newRow("clean") << "class,mix,sell,rate\nrim,1.5,,4\nwheel,-1,2,\nreward,,3,\n";
        QTest::newRow("semicolons") << ";mix;sell;Rate\r\nrim;1,5;;4\r\nwheel;-1;2;\r\nREWARD;;3;\r\n";
        QTest::newRow("sep line") << "sep=|\rclass|mix|sell|rate\rrim|3/2||4\rwheel|−1|2\rreward||3";
        QTest::newRow("title and gaps") << "Bicycles, 2026\n,,,,,\n,class,mix,,sell,rate\n\n, rim , 1 1/2 "
                                           ",,0,4\n,wheel,\"-1\",,2.0,0\n,reward,,,3,\n,,,,,\n";
        QTest::newRow("names last, and remarks")
            << "rate,mix,sell,Notes,class\n4,1.5,,steel,rim\n,-1,2,,wheel\n,,3,,reward\n";
        QTest::newRow("tabs") << "\tmix\tsell\trate\nrim\t1,50\t\t4E0\nwheel\t–1\t200%\t\nreward\t\t3\t\n";
    }
    void matricesAsPeopleSaveThem() {
        QFETCH(const QString, text);
        for (const char* encoding : {"UTF-8", "UTF-16LE"})
            QCOMPARE(matrixText(compile(readMatrix(encoded(text, encoding, true), {.encoding = encoding}).model)),
                     std::string("rim,wheel|mix,sell 3/2 -1 0 2;4;0;0;0;0;3"));
    }

    void bareAndTransposedMatrices() {
        for (const char* text : {"1,0,2\n1,1,0\n", "1 0 2\n1  1 0", "My matrix\n1;;2\n1;1;\n"})
            QCOMPARE(matrixText(compile(readMatrix(text).model)),
                     std::string("a,b|e1,e2,e3 1 1 0 1 2 0;0;0;0;0;0;0;0"));
        QCOMPARE(matrixText(compile(readMatrix(",a,b,reward\nab,1,2,7\nrate,3,4,", {.transpose = true}).model)),
                 std::string("a,b|ab 1 2;3;4;0;0;7"));
    }

    void doubtfulMatrices_data() {
        addRefusals({{",e\na,\"1,234\"", "ambiguous"},
                     {";e\na;1.234", "ambiguous"},
                     {",e,f\na,1,5,2", "line 2, column 4: \"2\" has no heading"},
                     {",e\na,01/02/2026", "date"},
                     {",e\na,02-Jan", "date"},
                     {",e\na,(1)", "negative"},
                     {",e\na,1\nTotal,1", "may not be a class"},
                     {"a,1,0\nb,1,1", "header row"},
                     {"e,f\n1,0\n2,1\n3,1", "first column"},
                     {",a,b\nab,1,1\nrate,1,2", "Transpose"},
                     {",e\na,1\na,2", "taken"},
                     {",e,rate\na,1,-2", "negative"},
                     {",e\na,\"1", "never closed"},
                     {",e\na,x\nb,1", "line 2, column 2"},
                     {"PK\x03\x04", "workbook"},
                     {"\n\n", "empty"},
                     {repeated(2001, "1\n"), "2,000 classes"}});
    }
    void doubtfulMatrices() { verifyRefusal("m.csv"); }

    void cellsThatASpreadsheetWouldRunAreGuarded() {
        const Written written = writeMatrix(awkwardModel(), ',');
        QVERIFY(written.bytes.find("\n'=SUM(A1),") != std::string::npos &&
                written.bytes.find(",=") == std::string::npos);
        QVERIFY(join(writeMatrix(caseModel("tickets"), ',').dropped, "").find("laws") != std::string::npos);
    }

    void blocksArePastedIntoTheMatrix() {
        Model model = caseModel("triangle");
        pasteBlock(model, 1, 2, "2\t7\r\n\t0,5\r\n");
        QCOMPARE(matrixText(compile(model)), std::string("a,b,c|ab,ac,bc 1 1 0 1 0 1 0 2 0;3;7;1/2;0;0;0;0;0;0"));
        pasteBlock(model, 0, 0, "\tab\tnew\na\t5\t\nz\t\t1\n");
        QCOMPARE(join(namesOf(model.hyperedges), ",") + model.hyperedges[0].arcs[0].weight.text + model.classes[3].name,
                 std::string("ab,ac,bc,new5z"));
        Model empty;
        pasteBlock(empty, 0, 0, "1\t0\n1\t2\n");
        QCOMPARE(matrixText(compile(empty)), std::string("a,b|e1,e2 1 1 0 2;0;0;0;0;0;0"));
    }

    void dialects_data() {
        QTest::addColumn<QString>("body");
        QTest::newRow("pages, references and parallel arcs")
            << R"(<page id='1'><place id='p 1'><name><text>P</text></name><initialMarking><text>3</text></initialMarking>
            <graphics><position x='10' y='20'/></graphics></place><page id='2'><referencePlace id='r' ref='r2'/><referencePlace id='r2' ref='p 1'/><transition id='T'/>
            <arc id='a' source='r' target='T'/></page><arc id='b' source='p 1' target='T'/></page><finalmarkings><marking><place idref='p 1'/></marking></finalmarkings>)";
        QTest::newRow("PIPE")
            << R"(<place id='P'><initialMarking><value>Default,3</value></initialMarking><graphics><position x='10.0' y='20.0'/></graphics></place><transition id='T'/>
            <arc id='P to T' source='P' target='T'><inscription><value>Default,2,Red,0</value></inscription><type value='normal'/></arc>)";
        QTest::newRow("TAPAAL")
            << R"j(<place id='x' name='P' initialMarking='3' positionX='10' positionY='20'/><transition id='y' name='T'/><arc source='x' target='y' type='timed' inscription='[0,inf)' weight='2'/>)j";
        QTest::newRow("a loop")
            << R"(<place id='P' initialMarking='3' positionX='10' positionY='20'/><transition id='T'/><arc source='P' target='T' weight='3'/><arc source='T' target='P'/>)";
    }
    void dialects() {
        QFETCH(const QString, body);
        const Loaded loaded = readPnml(net(body.toStdString()));
        QCOMPARE(matrixText(compile(loaded.model)), std::string("P|T 2;0;3;0"));
        QVERIFY(loaded.model.classes[0].position == Point({10, 20}));
        QCOMPARE(loaded.warnings.size(), 0U);
    }

    void transitionsWithNoInputAreSources() {
        const Loaded loaded =
            readPnml(net("<place id='p'/><transition id='s'><rate><value>2.5</value></rate></transition><transition "
                         "id='t'/><arc source='s' target='p' weight='2'/><arc source='t' target='p'/>"));
        QCOMPARE(compile(loaded.model).rates[0], Rational(6));
        QCOMPARE(loaded.warnings.size(), 1U);
    }

    void aNetEditedElsewhereIsNotOverriddenByOurBlock() {
        const Loaded loaded =
            readPnml(replaced(writePnml(caseModel("bicycles")).bytes, "<text>5</text>", "<text>6</text>"));
        QCOMPARE(compile(loaded.model).columns[3][1].value, Rational(6));
        QVERIFY(loaded.warnings[0].text.find("edited") != std::string::npos);
    }

    void meaninglessNets_data() {
        const std::string nodes = "<place id='p'/><transition id='t'/>";
        addRefusals(
            {{net(nodes + "<arc id='x' source='p' target='t'><type value='inhibitor'/></arc>"),
              "arc \"x\" is an inhibitor"},
             {net(nodes + "<transportArc source='p' target='t'/>"), "transport"},
             {net(nodes + "<arc id='x' source='p' target='t'><arctype><text>reset</text></arctype></arc>"), "reset"},
             {net(nodes + "<arc source='p' target='t' weight='Red,1,Blue,1'/>"), "colours"},
             {net(nodes + "<arc source='p' target='q'/>"), "\"q\", which is not in the net"},
             {net(nodes + "<referencePlace id='r' ref='r'/><arc source='r' target='t'/>"), "circle"},
             {"<!DOCTYPE x [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]>" + net("&b;"), "entities"},
             {"<!DOCTYPE x SYSTEM 'absent.dtd'>" + net("&b;"), "never fetched"},
             {net("<place " + repeated(100000, "a#='>' ") + "/>"), "100 attributes"},
             {"<!DOCTYPE x [<!ATTLIST place a CDATA 'b'>]>" + net(nodes), "default attributes"},
             {net(repeated(40, "<page>")), "nested"},
             {net("<place id='p'>"), "well-formed"},
             {"<svg/>", "no Petri net"},
             {net(repeated(2001, "<place id='#'/>")), "2,000 classes"}});
    }
    void meaninglessNets() { verifyRefusal("m.pnml"); }

    void aFileOverTheLimitIsRefusedUnread() {
        const QTemporaryDir folder;
        QFile file(folder.filePath("huge.hmatch"));
        QVERIFY(file.open(QIODevice::WriteOnly) && file.resize(33 << 20));
        VERIFY_REFUSED(loadModel(file.fileName().toStdString()), "32 MB");
    }

    void aFailedWriteLeavesTheOldFile() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("model.hmatch").toStdString();
        writeFile(path, "old");
        AtomicFile(path).write("never committed");
        QVERIFY_THROWS_EXCEPTION(std::runtime_error,
                                 writeFile(folder.filePath("absent/model.hmatch").toStdString(), "new"));
#ifdef Q_OS_UNIX // a limit on the size of files stands in for a full disk
        rlimit limit{};
        getrlimit(RLIMIT_FSIZE, &limit);
        const rlimit full{10, limit.rlim_max};
        std::signal(SIGXFSZ, SIG_IGN);
        int failures = 0;
        setrlimit(RLIMIT_FSIZE, &full);
        for (const std::size_t size : {100, 1000000}) try {
                writeFile(path, std::string(size, 'x'));
            } catch (const std::runtime_error&) {
                ++failures;
            }
        setrlimit(RLIMIT_FSIZE, &limit);
        QCOMPARE(failures, 2);
#endif
        QCOMPARE(readFile(path), std::string("old"));
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden).size(), 1);
    }

    void aNameThatLooksLikeACommentComesBack() {
        for (const char* name : {"% fat", "%", "# of parts", "%ile"}) {
            Model model = caseModel("triangle");
            model.classes[1].name = name;
            QCOMPARE(compile(readMatrix(writeMatrix(model, ',').bytes).model).classNames, compile(model).classNames);
        }
    }
};

const Suite<FormatsTest> formatsSuite("formats_test");
#include "formats_test.moc"

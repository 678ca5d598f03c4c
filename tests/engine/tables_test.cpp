#include "engine/formats/examples.h"
#include "engine/formats/formats.h"
#include "engine/formats/rules.h"
#include "tests/support/models.h"
#include "tests/support/production_lines.h"
#include "tests/support/workbooks.h"

using namespace hm;
using namespace hm::testing;

namespace {

/// The hyperedges and rates by name, in no particular order: "ab: 1 a, 2 b; a@3".
std::string contentsOf(const Model& model) {
    const Problem problem = compile(model);
    Strings parts;
    for (int e = 0; e < problem.edges(); ++e) {
        std::map<std::string, std::string> byName;
        for (const auto& [v, weight] : problem.columns[e]) byName[problem.classNames[v]] = weight.get_str();
        Strings arcs;
        for (const auto& [name, weight] : byName) arcs.push_back(format("{} {}", weight, name));
        parts.push_back(problem.edgeNames[e] + ": " + join(arcs, ", "));
    }
    std::set<std::string> classes;
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v) || problem.initial[v] != 0)
            classes.insert(problem.classNames[v] + "@" + problem.rates[v].get_str() +
                           (problem.initial[v] == 0 ? "" : "+" + problem.initial[v].get_str()));
    parts.insert(parts.end(), classes.begin(), classes.end());
    return join(parts, "; ");
}

std::string warningsOf(const Loaded& loaded) {
    std::string text;
    for (const Warning& warning : loaded.warnings) text += warning.text;
    return text;
}

} // namespace

class TablesTest : public QObject {
    Q_OBJECT

private slots:
    void aWeightOfMinusZeroIsSavedAsItWasRead() {
        const std::string saved = writeHmatch(readTable("a -> 0 b", {.shape = "rules"}).model);
        QCOMPARE(writeHmatch(readHmatch(saved).model), saved);
    }

    void shapes_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("contents");
        QTest::addColumn<QString>("warning");
        const auto add = [](const char* name, const char* text, const char* contents, const char* warning = "") {
            QTest::newRow(name) << QByteArray(text) << contents << warning;
        };
        for (const char* heading : {"arrival rate", "lambda", "λ", "mu", "Rate (per h)", "arrival_rate", "ArrivalRate"})
            add(heading, format("class,e,{}\na,1,3", heading).c_str(), "e: 1 a; a@3", "arrival rates");
        add("beside a true rate", "class,mu,rate\na,2,3", "mu: 2 a; a@3");
        add("ours, with awkward names", "class,parent,child,level,on hand,rate\na,1,2,3,4,5",
            "parent: 1 a; child: 2 a; level: 3 a; on hand: 4 a; a@5");
        add("numpy", "# ab,rate\n1,3\n2,4", "ab: 1 a, 2 b; a@3; b@4");
        add("numpy with spaces", "# made today\n# ab rate\n1.0e+00 3.0e+00\n2.0e+00 4.0e+00", "ab: 1 a, 2 b; a@3; b@4");
        add("pandas", "0,1,2\n1,1,0\n0,1,1", "0: 1 a; 1: 1 a, 1 b; 2: 1 b", "header");
        add("R", "\"x\" \"y\"\n\"p\" 1 0\n\"q\" 1 2", "x: 1 p, 1 q; y: 2 q", "as R");
        add("no names", "x,y\n1,0\n1,2", "x: 1 a, 1 b; y: 2 b");
        add("edge list", "Node;Edge ID;Qty\na;x;1,5\nb;x;2", "x: 3/2 a, 2 b");
        add("directions", "reaction,species,role,note\nr,a,in,hot\nr,b,out,", "r: 1 a, -1 b", "left out");
        add("listed twice", "hyperedge,class\nx,a\nx,a", "x: 2 a", "added up");
        add("no heading", "x,a,1\nx,b,2", "x: 1 a, 2 b", "in doubt");
        add("two spellings", "hyperedge,class\nx,Rim\nx,rim", "x: 1 Rim, 1 rim", "spelt in two ways");
        add("ragged", "1 2\n1 3 4", "e1: 1 1, 1 2; e2: 1 1, 1 3, 1 4");
        add("not ragged", "1 2\n2 3", "e1: 1 a, 2 b; e2: 2 a, 3 b", "in doubt");
        add("named members", "x: a b\ny: b c d", "x: 1 a, 1 b; y: 1 b, 1 c, 1 d");
        add("graph", "source,target\n1,2\n2,3", "e1: 1 1, 1 2; e2: 1 2, 1 3");
        add("parents", "Parent Item,Component,Qty per\nbike,wheel,2\nwheel,spoke,32",
            "make bike: 2 wheel; make wheel: 32 spoke, -1 wheel");
        add("levels", "Level,Part No.,Qty\n0,bike,\n.1,front,1\n..2,wheel,1\n...3,spoke,32\n.1,wheel,1\n..2,spoke,32",
            "make bike: 1 front, 1 wheel; make front: -1 front, 1 wheel; make wheel: 32 spoke, -1 wheel");
        add("outline", "level,item,qty\n1,frame,1\n2,wheel,2\n2.1,spoke,32",
            "make product: 1 frame, 2 wheel; make wheel: 32 spoke, -1 wheel", "level 0");
        add("rules",
            "# note\n-> rim @ 4\nlace: rim + 3 spoke → 0.9*wheel # why\n1/2 \"a + b\" + 3D print ->\nspoke = 6",
            "lace: 1 rim, 3 spoke, -9/10 wheel; a + b + 3D print: 1 3D print, 1/2 a + b; rim@4; spoke@0+6");
        add("chemistry", "species,burn,rate\nH2,-2,2\nH2O,2,0", "burn: -2 H2, 2 H2O; H2@2", "flip");
        add("HIF",
            R"({"incidences": [{"edge": 1, "node": "a", "weight": 2}, {"edge": 1, "node": 7, "direction": "head"}]})",
            "1: -1 7, 2 a");
    }

    void shapes() {
        QFETCH(const QByteArray, text);
        QFETCH(const QString, contents);
        QFETCH(const QString, warning);
        const Loaded loaded = readModel("file.txt", text.toStdString());
        QCOMPARE(contentsOf(loaded.model), contents.toStdString());
        const std::string said = warningsOf(loaded);
        QVERIFY2(warning.isEmpty() ? said.empty() : said.find(warning.toStdString()) != std::string::npos,
                 said.c_str());
        QVERIFY(loaded.reading.starts_with("Read as"));
    }

    void doubtsAreRefusedByName() {
        for (const auto& [text, words] : std::vector<std::pair<const char*, const char*>>{
                 {"class,e,lambda,mu\na,1,2,3", "either"},
                 {"part,x\n101,1\n102,1\n103,2", "first column"},
                 {"parent,child,qty\nbike,frame,1\n,wheel,2", "line 3, column 1: the parent is missing"},
                 {"parent,child,qty\nbike,bike,1", "part of itself"},
                 {"part,level\nbike,0\nspoke,2", "line 3"},
                 {"part,level,qty\nb,0,1\nw,1,1\ns,2,32\nw,1,2\ns,2,64", "other parts here than on line 4"},
                 {"hyperedge,class,weight\nx,a,1,5", "no heading"},
                 {"when,kind,n\n2025-03-14,a,1\n2025-03-15,b,1", "log of arrivals"},
                 {"a -> b\nb -> c\nc + d", "line 3"},
                 {"a <-> b", "two rules"},
                 {"a -> b @ 2", "only a source"},
                 {"x: a ->\nx: b ->", "taken"},
                 {R"({"incidences": [{"edge": 1}]})", "\"node\" is missing"},
                 {R"({"incidences": [{"edge": 1, "node": 2, "wieght": 3}]})", "\"weight\"?"},
                 {"<project><gspn/></project>", "PNML"},
                 {"<net><place id='a'/><transition id='t'/><arc source='a' "
                  "target='t'><inscription><inhibitor/></inscription></arc></net>",
                  "inhibitor"}})
            VERIFY_REFUSED(readModel("file.txt", text), words);
    }

    void theUserMayOverruleEveryGuess() {
        QCOMPARE(contentsOf(readTable("1 2\n2 3", {.shape = "members"}).model),
                 std::string("e1: 1 1, 1 2; e2: 1 2, 1 3"));
        QCOMPARE(contentsOf(readTable("0,1,2\n1,0,0", {.shape = "numbers"}).model),
                 std::string("e1: 1 b; e2: 1 a; e3: 2 a"));
        QCOMPARE(contentsOf(readTable("n,k,p\n2,wheel,bike",
                                      {.shape = "bom", .columns = {{"parent", "p"}, {"child", "k"}, {"quantity", "1"}}})
                                .model),
                 std::string("make bike: 2 wheel"));
        QCOMPARE(contentsOf(readModel("m.csv", "class,burn\nH2,-2", {.flipSigns = true}).model),
                 std::string("burn: 2 H2"));
        QCOMPARE(readTable("class,e\n\xC2\xD6\xD7\xD3,1", {.encoding = "GBK"}).model.classes[0].name,
                 std::string("轮子"));
        QCOMPARE(readTable("class,e\n\xEE\xF1\xFC,1", {.encoding = "windows-1251"}).model.classes[0].name,
                 std::string("ось"));
        VERIFY_REFUSED(readTable("a,1", {.encoding = "klingon"}), "no encoding");
    }

    void rulesAndHifComeBack() {
        for (std::uint64_t seed = 0; seed < 60; ++seed) {
            Random random = randomStream(seed, 0);
            Model model = randomLine(random);
            static const Strings awkward{"a + b", "2 b", "x -> y", "say \"hi\"", "# 1",         "轮子",
                                         "(",     "0",   "x y",    "6\" pipe",   "a: b @ c = d"};
            model.classes[0].name = model.hyperedges[0].name = awkward[seed % awkward.size()];
            QCOMPARE(contentsOf(readModel("m.rules", writeRules(model).bytes).model), contentsOf(model));
            QCOMPARE(contentsOf(readModel("m.json", writeHif(model).bytes).model), contentsOf(model));
        }
        const Model ours = exampleNamed("bicycles").model();
        QCOMPARE(readModel("m.json", writeHmatch(ours)).model.title, ours.title);
    }

    void rulesMergeIntoAModelByName() {
        Model model = exampleNamed("triangle").model();
        addRules(model, "ab: a + 2 b -> d\n-> c @ 6");
        QCOMPARE(contentsOf(model), std::string("ab: 1 a, 2 b, -1 d; ac: 1 a, 1 c; bc: 1 b, 1 c; a@3; b@4; c@6"));
    }

    void workbooks() {
        const std::string table =
            R"(<row r="3"><c r="B3" t="s"><v>0</v></c><c t="inlineStr"><is><t>e</t></is></c><c t="str"><f>A1</f><v>rate</v></c></row>)"
            R"(<row><c r="B4" t="s"><v>1</v></c><c><v>2</v></c>{}</row>)";
        const auto with = [&](const char* cell) {
            return workbookOf({"<row><c t='s'><v>1</v></c></row>", replaced(table, "{}", cell)});
        };
        const Loaded loaded = readModel("m.xlsx", with("<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>"));
        QCOMPARE(contentsOf(loaded.model), std::string("e: 2 rear wheel; rear wheel@3/10"));
        QVERIFY(loaded.reading.find("Sheet2") != std::string::npos);
        VERIFY_REFUSED(readModel("m.xlsx", with("<c r='D4'><f>1+2</f></c>")), "cell D4 has no saved value");
        VERIFY_REFUSED(readModel("m.xlsx", with("<c r='D4' t='e'><v>#DIV/0!</v></c>")), "#DIV/0!");
        VERIFY_REFUSED(readModel("m.xlsx", with("<c s='1'><v>45659</v></c>")), "\"2025-01-02\" looks like a date");
        VERIFY_REFUSED(readModel("m.xlsx", with(""), {.sheet = "Sheet3"}), "no sheet");
        VERIFY_REFUSED(readModel("m.xlsx", with("").substr(0, 200)), "damaged");
        const std::string bomb = workbookOf({std::string(std::size_t{40} << 20, ' ')});
        QVERIFY(bomb.size() < 100000);
        VERIFY_REFUSED(readModel("m.xlsx", bomb), "unpacks to more than 32 MB");
    }

    void aSubprocessIsOpenedUpAndStackedNodesAreParted() {
        QCOMPARE(
            contentsOf(
                readPnml(
                    "<net><place id='i'/><place id='o'/><transition id='job'/><arc source='i' target='job'/><arc "
                    "source='job' target='o'/>"
                    "<page id='job'><net><place id='i'/><place id='o'/><transition id='t'/><arc source='i' target='t'/>"
                    "<arc source='t' target='o'/></net></page></net>")
                    .model),
            std::string("t: 1 i, -1 o"));
        const auto place = [](const char* id, int x) {
            return format("<place id='{}'><graphics><position x='{}' y='0'/></graphics></place>", id, x);
        };
        const Model model = readPnml("<net>" + place("a", 1) + place("b", 1) + place("c", 200) + "</net>").model;
        QVERIFY(model.classes[0].position && !model.classes[1].position && model.classes[2].position);
    }
};

const Suite<TablesTest> tablesSuite("tables_test");
#include "tables_test.moc"

#include "app/commands/remedies.h"
#include "engine/formats/examples.h"
#include "engine/formats/formats.h"
#include "engine/formats/parsing/number_format.h"
#include "engine/formats/tables/rules.h"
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
    for (const Warning& warning : loaded.warnings) text += commands::withFlag(warning);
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
        add("positions that start again", "Level,Item,Component,Qty\n1,10,frame,1\n1,20,wheel,2\n2,10,spoke,32",
            "make product: 1 frame, 2 wheel; make wheel: 32 spoke, -1 wheel", "left out: \"Item\"");
        for (const char* heading : {"Qty per 100", "Qty/batch", "Quantity (%)"})
            add(heading, format("parent,child,{}\nstool,leg,30", heading).c_str(), "make stool: 30 leg", "divide it");
        add("UoM", "parent,child,qty,UoM\nloaf,flour,1,kg\nbun,flour,50,g", "make loaf: 1 flour; make bun: 50 flour",
            "not converted");
        add("a cost or a price", "Part,Qty,Cost\nleg,3,2\nseat,1,8", "Qty: 3 leg, 1 seat", "prices in a parts list");
        add("a diagonal of crosses", ",a,b,c\na,X,1,1\nb,1,X,0\nc,1,0,X", "a + b: 1 a, 1 b; a + c: 1 a, 1 c",
            "on the diagonal");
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
        add("a tight weight", "-> A @ 2\n2A + B ->", "A + B: 2 A, 1 B; A@2", "2 A");
        add("a name with a digit", "-> 2A @ 2\n2A + A ->", "2A + A: 1 2A, 1 A; 2A@2", "one name");
        add("no-break spaces", "e:\u00A0a\u00A0+\u00A02\u00A0b\u00A0->\u00A0c", "e: 1 a, 2 b, -1 c");
        add("R's print", "     [,1] [,2]\n[1,]    1    2\n[2,]    0   -1\n     [,3]\n[1,]    5\n[2,]    6",
            "e1: 1 a; e2: 2 a, -1 b; e3: 5 a, 6 b");
        add("R's print with columns", "     x y\n[1,] 1 0\n[2,] 1 2", "x: 1 a, 1 b; y: 2 b");
        add("R's print with rows", "  [,1] [,2]\np    1    0\nq    1    2", "e1: 1 p, 1 q; e2: 2 q");
        add("ticks", "part,x,y\na,x,\nb,yes,✓", "x: 1 a, 1 b; y: 1 b");

        // A heading alone does not make a list.
        for (const char* word : {"kit", "bundle", "set", "product", "parent", "level", "tier", "assembly", "recipe"})
            for (const char* corner : {"class", "item", "part"})
                add(format("a hyperedge called {} beside {}", word, corner).c_str(),
                    format("Week 12,,,\n{},{},repair,rate\nbolt,2,1,7\nnut,1,0,3", corner, word).c_str(),
                    format("{}: 2 bolt, 1 nut; repair: 1 bolt; bolt@7; nut@3", word).c_str(), "above the table");
        add("numbered edges", "node,edge\na,0\nb,0\nc,1", "0: 1 a, 1 b; 1: 1 c");
        add("numbered kits", "part,kit,qty\na,101,2\nb,101,1", "101: 2 a, 1 b");
        add("one kit, or two", "item,kit\na,1\nb,1\nc,2", "kit: 1 a, 1 b, 2 c", "in doubt");
        add("a quantity for each product", "Part,Qty stool,Qty table\nleg,3,4\ntop,0,1",
            "Qty stool: 3 leg; Qty table: 4 leg, 1 top");

        // One stool, as many systems export it.
        const auto stool = [&](const char* name, const std::string& text, const char* warning = "") {
            add(name, text.c_str(), "make stool: 3 leg, 1 seat; make seat: 2 board, -1 seat, 8 tack", warning);
        };
        const std::string rows = "\nstool,leg,3\nstool,seat,1\nseat,board,2\nseat,tack,8";
        for (const char* heading : {"Quantity Required", "Req. Qty", "QTY/ASSY", "No. off", "Units per parent",
                                    "Component quantity", "Einsatzmenge", "用量", "QPA"})
            stool(heading, format("Parent,Component,{}{}", heading, rows));
        stool("codes", "Product Code,Material Code,Qty" + rows);
        stool("the parent once",
              "Product,BoM Lines/Component,BoM Lines/Quantity\nstool,leg,3\n,seat,1\nseat,board,2\n,tack,8");
        stool("the parent on its own row", "parent,child,qty\nstool,,\n,leg,3\n,seat,1\nseat,,\n,board,2\n,tack,8");
        for (const char* none : {"NULL", "\\N", "", "0", "None"})
            stool(format("a parent of '{}'", none).c_str(), format("parent,child,qty\n{},stool,1{}", none, rows));
        stool("ids", "id,parent_id,part,qty\n1,,stool,1\n2,1.0,leg,3\n3,1.0,seat,1\n4,3.0,board,2\n5,3.0,tack,8");
        stool("names beside codes",
              "Product Name,Component ID,Component "
              "Name,Qty\nstool,C1,leg,3\nstool,C2,seat,1\nseat,C3,board,2\nseat,C4,tack,8",
              "left out");
        stool("for a batch",
              "Product,Quantity,Component,Component "
              "Quantity\nstool,10,leg,30\nstool,10,seat,10\nseat,2,board,4\nseat,2,tack,16",
              "--column makes=");
        add("a part that looks like a comment", "Part,Qty,Cost\nleg,3,2\n# 8 screw,12,1\nseat,1,8\nTotal,16,26",
            "make product: 3 leg, 1 seat", "(line 3)");
        add("prices with a total", "Part,Qty,Cost\nleg,3,2\nseat,1,8\nTotal,4,14", "make product: 3 leg, 1 seat",
            "total");
        stool("a parent called the material",
              "Material,Base "
              "quantity,Component,Quantity\nstool,1,leg,3\nstool,1,seat,1\nseat,10,board,20\nseat,10,tack,80",
              "divided");
        stool("a parent called the item", "Item,Component,Qty\nstool,leg,3\nstool,seat,1\nseat,board,2\nseat,tack,8");
        add("a material that is one", "Material,Component,Qty\noak,leg,3\noak,seat,1", "make product: 3 leg, 1 seat",
            "one product");
        stool("a mass too",
              "parent,child,weight,Qty Needed\nstool,leg,0.4,3\nstool,seat,2,1\nseat,board,1,2\nseat,tack,0.01,8",
              "left out");
        stool("negative",
              replaced("parent,child,qty\nstool,leg,?3\nstool,seat,?1\nseat,board,?2\nseat,tack,?8", "?", "-"),
              "consumed");
        stool("a total and a second header",
              "parent,child,qty\nstool,leg,3\nstool,seat,1\nparent,child,qty\nseat,board,2\nseat,tack,8\nTotal,,14",
              "total");
        stool("spaces", "Part,Qty\nstool,1\n  leg,3\n  seat,1\n    board,2\n    tack,8");
        stool("a drawn tree", "Part,Qty\nstool,\n├─ leg,3\n└─ seat,1\n   ├─ board,2\n   └─ tack,8");
        stool("dots and levels", "Level,Part,Qty\n0,stool,1\n1,.leg,3\n1,.seat,1\n2,..board,2\n2,..tack,8");
        stool("CAD", "ITEM NO.,PART NUMBER,QTY.\n1,stool,1\n1.1,leg,3\n1.2,seat,1\n1.2.1,board,2\n1.2.2,tack,8");
        stool("level by level", "level,parent,part,qty\n1,stool,seat,1\n1,stool,leg,3\n2,seat,board,2\n2,seat,tack,8");
        add("x.0", "Level,Part,Qty\n1.0,leg,3\n1.1,rod,1\n2.0,seat,1",
            "make product: 3 leg, 1 seat; make leg: -1 leg, 1 rod", "level 0");
        add("flat", "Item,Part,Qty,Price\n1,leg,3,4.5\n2,seat,1,9", "make product: 3 leg, 1 seat", "one product");
        add("an unknown quantity", "parent,child,xyz\nstool,leg,3", "make stool: 1 leg",
            "Every quantity was taken as 1, though the column \"xyz\" holds numbers");
        add("two quantities", "parent,child,Qty per,Quantity\nstool,leg,3,30", "make stool: 3 leg",
            "--column quantity");
        add("two units", "parent,child,qty,uom\nloaf,flour,1,kg\nroll,flour,50,g",
            "make loaf: 1 flour; make roll: 50 flour", "not converted");
        add("two recipes", "parent,version,child\nstool,A,leg\nstool,B,rod", "make stool: 1 leg, 1 rod",
            "alternatives");
        add("input and output", "recipe,item,amount,type\nsmelt,ore,2,input\n,plate,1,output",
            "smelt: 2 ore, -1 plate");
        add("signs with them", "recipe,item,amount,io\nsmelt,ore,-2,in\nsmelt,plate,1,out", "smelt: 2 ore, -1 plate");
        add("signs alone", "recipe,item,amount\nsmelt,ore,-2\nsmelt,plate,1", "smelt: -2 ore, 1 plate", "--flip-signs");
        add("lists in cells", "name,ingredients\nplain,\"dough, 2 x tomato\"\nwhite,dough + cheese",
            "plain: 1 dough, 2 tomato; white: 1 cheese, 1 dough");

        // One path, a – b – c, as people write a graph.
        const auto path = [&](const char* name, const char* text, const char* warning = "") {
            add(name, text, "a + b: 1 a, 1 b; b + c: 1 b, 1 c", warning);
        };
        path("adjacency", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0");
        path("with a title and ticks", "Who can swap\nwith,a,b,c\na,-,x,\nb,x,-,x\nc,,x,-", "above the table");
        path("rows in another order", ",a,b,c\nc,0,1,0\na,0,1,0\nb,1,0,1");
        path("one half", ",a,b,c\na,,,\nb,1,,\nc,0,1,", "adjacency");
        path("from R", "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0", "as R");
        path("neighbours", "a: b\nb: a c\nc: b");
        add("a diagonal and rates", ",a,b,rate\na,1,1,3\nb,1,0,1", "a + a: 2 a; a + b: 1 a, 1 b; a@3; b@1");
        add("bare and symmetric", "0 1 0\n1 0 1\n0 1 0", "e1: 1 b; e2: 1 a, 1 c; e3: 1 b", "adjacency");
        add("stages named after their products", ",a,b\na,-1,2\nb,0,-1", "a: -1 a; b: 2 a, -1 b", "flip");
        add("pairs both ways", "Class 1,Class 2\na,b\nb,a\nb,b", "e1: 1 a, 1 b; e2: 2 b");
        add("pairs with weights", "source,target,weight\na,b,3", "e1: 1 a, 1 b", "--column reward");
        add("R's default names", ",V1,V2\na,1,0\nb,1,2", "V1: 1 a, 1 b; V2: 2 b");
        add("hyperedges called source and target", ",source,target\na,1,0\nb,1,1", "source: 1 a, 1 b; target: 1 b");
        add("what goes into what", ",bike,wheel\nbike,0,0\nwheel,2,0", "bike: 2 wheel; wheel: ", "in doubt");
        add("half a square", ",b,c,d\na,1,1,0\nb,,1,0\nc,,,1", "b: 1 a; c: 1 a, 1 b; d: 1 c", "adjacency");
        add("numbered pairs with weights", "1 2 0.5\n2 3 1", "e1: 1 a, 2 b; e2: 2 a, 3 b; e3: 1/2 a, 1 b", "in doubt");
        add("three ends", "node1,node2,node3\na,b,c", "e1: 1 a, 1 b, 1 c");
        add("pairs that are not allowed", "from,to,compatible\na,b,TRUE\nb,c,FALSE", "e1: 1 a, 1 b; e2: 1 b, 1 c",
            "whether it counts");
        add("Python's lists", "edge,members\nx,\"['a', 'b']\"", "x: 1 a, 1 b");
        path("neighbours in a cell", "node,neighbors\na,b\nb,\"a, c\"");
        stool("Markdown",
              "|parent|child|qty|\n|---|---|---|\n|stool|leg|3|\n|stool|seat|1|\n|seat|board|2|\n|seat|tack|8|");
        add("a parent spelt in two ways", "parent,child\nbike,wheel\nWheel,spoke",
            "make bike: 1 wheel; make Wheel: 1 spoke", "spelt in two ways");
        add("NetworkX", "a b {}\nb c {}", "e1: 1 a, 1 b; e2: 1 b, 1 c");
        add("an adjacency list", "a b c\nb c\nc", "e1: 1 a, 1 b, 1 c; e2: 1 b, 1 c; e3: 1 c", "adjacency list");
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

    void aTriangleOfAnAdjacencyTableIsReadByItsNames() {
        for (const char* text : {",a,b\nb,1,\nc,0,1", ",b,c\na,1,0\nb,,1"}) {
            Strings pairs;
            const Model model = readModel("file.csv", text, {.shape = "adjacency"}).model;
            for (const Hyperedge& edge : model.hyperedges) {
                const auto [first, last] = std::minmax(edge.name.front(), edge.name.back());
                pairs.push_back({first, last});
            }
            QCOMPARE(join(pairs, " "), std::string("ab bc"));
        }
    }

    void doubtsAreRefusedByName() {
        for (const auto& [text, words] : std::vector<std::pair<const char*, const char*>>{
                 {"class,e,lambda,mu\na,1,2,3", "either"},
                 {"part,x\n101,1\n102,1\n103,2", "first column"},
                 {"parent,child,qty\nbike,frame,1\nbike,bell,1\n,wheel,2", "line 4, column 1: the parent is missing"},
                 {"parent,child,qty\nbike,#N/A,1", "cell B2 holds the error"},
                 {"Oben,Unten,Lager,Stk\nstool,leg,A,3\nstool,seat,B,1",
                  "headings are \"Oben\", \"Unten\", \"Lager\" and \"Stk\". Say which shape it has and which column is "
                  "which (--shape and --column"},
                 {"Product,Component 1,Component 2\nstool,leg,seat\ntable,leg,top", "not understood"},
                 {"Level 0,Level 1,Qty\nstool,,1\n,leg,3", "not understood"},
                 {"part,qty\nstool,1\n    leg,3\n  seat,1", "lines up with no row"},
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
        QCOMPARE(contentsOf(readTable("x,y,z\n1,0,0\n0,0,1\n0,1,0", {.shape = "adjacency"}).model),
                 std::string("x + x: 2 x; y + z: 1 y, 1 z"));
        QCOMPARE(contentsOf(readTable(",O,A\nO,1,1\nA,0,1", {.shape = "two-sided"}).model),
                 std::string("O (column) + O: 1 O, 1 O (column); A (column) + O: 1 A (column), 1 O; A (column) + A: 1 "
                             "A, 1 A (column)"));
        QCOMPARE(contentsOf(readTable("Oben,Unten,Lager,Stk\nstool,leg,A,3",
                                      {.columns = {{"parent", "Oben"}, {"child", "Unten"}}})
                                .model),
                 std::string("make stool: 3 leg"));
        QCOMPARE(contentsOf(readModel("m.csv", "parent,child,qty\nstool,seat,-1\nseat,tack,-8\nseat,dust,1",
                                      {.flipSigns = true})
                                .model),
                 std::string("make stool: 1 seat; make seat: -1 dust, -1 seat, 8 tack"));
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

    void workbooksAsPeopleKeepThem_data() {
        QTest::addColumn<QByteArray>("rows");
        QTest::addColumn<QByteArray>("after");
        QTest::addColumn<QString>("contents");
        QTest::addColumn<QString>("warning");
        const auto add = [](const char* name, const Strings& rows, const char* contents, const char* warning = "",
                            const char* after = "") {
            QTest::newRow(name) << QByteArray::fromStdString(worksheetRows(rows)) << QByteArray(after) << contents
                                << warning;
        };
        add("a merged parent", {"parent|child|qty", "stool|leg|3", "|seat|1", "table|leg|4", "table|top|1"},
            "make stool: 3 leg, 1 seat; make table: 4 leg, 1 top", "",
            "<mergeCells><mergeCell ref='A2:A3'/></mergeCells>");
        add("a row of two lines", {"parent|child|qty|note", "stool|leg|3|oak", "|||turned"}, "make stool: 3 leg",
            "left out",
            "<mergeCells><mergeCell ref='A2:A3'/><mergeCell ref='B2:B3'/><mergeCell ref='C2:C3'/></mergeCells>");
        add("a merged title and rate", {"Week 12", "class|e|rate", "a|1|3", "b|1"}, "e: 1 a, 1 b; a@3; b@3", "C3:C4",
            "<mergeCells><mergeCell ref='A1:C1'/><mergeCell ref='C3:C4'/></mergeCells>");
        add("faults that are not used",
            {"parent|child|qty|price", "bike|wheel|2|<c t='e'><v>#N/A</v></c>", "bike|bell|1|<c><f>1+1</f></c>"},
            "make bike: 1 bell, 2 wheel", "left out");
        add("a hidden column", {"class|e|old", "a|1|2"}, "e: 1 a; old: 2 a", "hidden column 3",
            "<cols><col min='3' max='3' hidden='1'/></cols>");
        add("a number beside a decimal comma", {"parent|child|qty|note", "bike|paint|1.125|2,5"},
            "make bike: 9/8 paint", "left out");
        add("padded", {"class|e", "a|<c s='2'><v>2</v></c>"}, "e: 2 a");
        add("leading zeros",
            {"parent|child|qty", "bike|<c s='3'><v>12</v></c>|2",
             "<c t='str'><v>00012</v></c>|<c s='4'><v>7</v></c>|<c s='3'><v>32</v></c>"},
            "make bike: 2 00012; make 00012: -1 00012, 32 P-007");
        add("escapes", {"class|e", "a_x0020_b_x000D_|1", "_x005F_x0041_|1", "_x8F6E__xD83D__xDEB2_|1"},
            "e: 1 _x0041_, 1 a b, 1 轮🚲");
        add("indented cells", {"part|qty", "stool|1", "<c s='5' t='str'><v>leg</v></c>|3"}, "make stool: 3 leg");
    }

    void workbooksAsPeopleKeepThem() {
        QFETCH(const QByteArray, rows);
        QFETCH(const QByteArray, after);
        QFETCH(const QString, contents);
        QFETCH(const QString, warning);
        const Loaded loaded = readModel("m.xlsx", workbookOf({rows.toStdString()}, after.toStdString()));
        QCOMPARE(contentsOf(loaded.model), contents.toStdString());
        const std::string said = warningsOf(loaded);
        QVERIFY2(warning.isEmpty() ? said.empty() : said.find(warning.toStdString()) != std::string::npos,
                 said.c_str());
    }

    void hiddenRowsAreNamedAndCanBeLeftOut() {
        const std::string bytes = workbookOf({worksheetRows({"parent|child", "bike|wheel"}) +
                                              replaced(worksheetRows({"bike|old"}), "<row", "<row hidden='1'")});
        QVERIFY(warningsOf(readTable(bytes)).find("hidden row 3 was read") != std::string::npos);
        QCOMPARE(contentsOf(readTable(bytes, {.skipHidden = true}).model), std::string("make bike: 1 wheel"));
    }

    void numberFormats() { // day 45730 is 14 March 2025
        for (const auto& [code, shown] :
             std::vector<std::pair<const char*, const char*>>{{"General", "45730.5"},
                                                              {"_-* #,##0.00\\ _D_M_-", "45730.5"},
                                                              {"0.0 \"m\"", "45730.5"},
                                                              {"[Red]0.00", "45730.5"},
                                                              {"yyyy\"年\"m\"月\"d\"日\"", "2025-03-14 12:00:00.000"},
                                                              {"[$-411]ge.m.d", "2025-03-14 12:00:00.000"},
                                                              {"hh:mm:ss.000", "2025-03-14 12:00:00.000"},
                                                              {"[h]:mm", "1097532:00:00.000"}})
            QCOMPARE(NumberFormat(code).show(45730.5, false).text, std::string(shown));
        for (const int id : {14, 22, 31, 55, 58})
            QCOMPARE(NumberFormat::builtIn(id).show(45730, false).text, std::string("2025-03-14"));
        QCOMPARE(NumberFormat::builtIn(46).show(1.5, false).text, std::string("36:00:00.000"));
    }

    /// Each stage needs two of the one before, so the last is made 2¹⁹⁹⁸ times less often than the first.
    void aVeryDeepListIsAnswered() {
        std::string text = "parent,child,quantity\n";
        for (int k = 0; k < 1999; ++k) text += format("p{},p{},2\n", k, k + 1);
        Model model = readTable(text).model;
        addRules(model, "-> p1999 @ 2");
        const Verdict verdict = decide(compile(model));
        QVERIFY(verdict.stabilisable() && verdict.matchingRates[0] == fraction(1, Integer(1) << 1998U));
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

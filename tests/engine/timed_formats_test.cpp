#include "engine/formats/scenarios.h"
#include "engine/formats/tables/rules.h"
#include "engine/formats/unit_change.h"
#include "engine/model/edits.h"
#include "engine/model/laws.h"
#include "tests/support/models.h"

#include <QDir>

using namespace hm;
using namespace hm::testing;

namespace timed_formats {
namespace {

std::string amountsText(const Problem& problem, const SparseVector& amounts) {
    Strings terms;
    for (const auto& [v, amount] : amounts) terms.push_back(amount.get_str() + " " + problem.classNames[v]);
    return "[" + join(terms, ", ") + "]";
}

/// Its name, mean and variance.
std::string lawText(const Distribution& law) {
    if (!law.random()) return law.mean.get_str();
    return format("{} {:.6g} {:.6g}", law.law->name, toDouble(law.mean), toDouble(law.variance.value_or(-1)));
}

std::string processText(const Problem& problem, const Process& process, bool withRewards) {
    std::string text = amountsText(problem, process.takes);
    if (!process.holds.empty()) text += " holds " + amountsText(problem, process.holds);
    if (process.lasts()) text += " for " + lawText(process.duration);
    for (const Process::Ending& ending : process.endings) {
        if (process.endings.size() > 1) text += format(" | {} {}", ending.name, ending.chance.get_str());
        text += " makes " + amountsText(problem, ending.makes);
        if (withRewards && ending.reward != 0) text += " earns " + ending.reward.get_str();
    }
    return text;
}

/// The hyperedges, the sources and the initial amounts.
std::string described(const Model& model, bool withRewards = true) {
    const Problem problem = compile(model);
    Strings parts;
    for (int e = 0; e < problem.edges(); ++e) {
        const Process* process = problem.process(e);
        parts.push_back(
            problem.edgeNames[e] + ": " +
            (process ? processText(problem, *process, withRewards) : amountsText(problem, problem.columns[e])));
        if (withRewards && problem.rewards[e] != 0) parts.back() += " worth " + problem.rewards[e].get_str();
    }
    for (const Stream& stream : problem.streams) {
        SparseVector sizes;
        for (const auto& [v, size] : stream.items) sizes.push_back({v, size.mean});
        parts.push_back(amountsText(problem, sizes) + " at " + stream.rate.get_str());
        if (stream.gaps) parts.back() += stream.regular() ? " regular" : " " + lawText(*stream.gaps);
    }
    if (!isZero(problem.initial)) parts.push_back("from " + amountsText(problem, toSparse(problem.initial)));
    return join(parts, "; ");
}

Model fromRules(const std::string& text) {
    return readModel("m.rules", text).model;
}

void addCases(const std::vector<std::array<std::string, 3>>& rows) {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("expected");
    for (const auto& [name, text, expected] : rows)
        QTest::newRow(name.c_str()) << QString::fromStdString(text) << QString::fromStdString(expected);
}

std::pair<std::string, std::string> thisCase() {
    QFETCH(const QString, text);
    QFETCH(const QString, expected);
    return {text.toStdString(), expected.toStdString()};
}

void addTimedModels() {
    QTest::addColumn<QString>("name");
    for (const QFileInfo& file : QDir(casePath("timed").c_str()).entryInfoList({"*.hmatch"}))
        QTest::newRow(qPrintable(file.baseName())) << "timed/" + file.baseName();
}

Model thisModel() {
    QFETCH(const QString, name);
    return caseModel(name.toStdString());
}

std::string place(const std::string& name, int marking = 0, int capacity = 0) {
    return format("<place id='{}'><initialMarking><value>Default,{}</value></initialMarking>"
                  "<capacity><value>{}</value></capacity></place>",
                  name, marking, capacity);
}

/// Each letter of `from` and `to` is an arc of weight 1 to the place of that name.
std::string transition(const std::string& name, const std::string& from, const std::string& to,
                       const std::string& labels = {}) {
    std::string text = format("<transition id='{}'>{}</transition>", name, labels);
    for (const char input : from) text += format("<arc source='{}' target='{}'/>", input, name);
    for (const char output : to) text += format("<arc source='{}' target='{}'/>", name, output);
    return text;
}

std::string pipeTimed(const std::string& rate, bool infinite = false) {
    return format("<rate><value>{}</value></rate><timed><value>true</value></timed>"
                  "<infiniteServer><value>{}</value></infiniteServer>",
                  rate, infinite);
}

std::string pipeImmediate(int weight, int priority = 1) {
    return format("<rate><value>{}</value></rate><timed><value>false</value></timed>"
                  "<priority><value>{}</value></priority>",
                  weight, priority);
}

std::string promBlock(const Options& properties) {
    std::string text = "<toolspecific tool='StochasticPetriNet' version='0.2'>";
    for (const auto& [key, value] : properties) text += format("<property key='{}'>{}</property>", key, value);
    return text + "</toolspecific>";
}

std::string promTimed(const std::string& law, const std::string& parameters) {
    return promBlock({{"distributionType", law}, {"distributionParameters", parameters}});
}

Loaded fromNet(const std::string& body) {
    return readPnml("<pnml><net id='n'>" + body + "</net></pnml>");
}

Id idOf(const Model& model, std::string_view name) {
    const ItemClass* item = findByName(model.classes, name);
    return item ? item->id : findByName(model.hyperedges, name)->id;
}

Model modelWithFormula() {
    Model model = fromRules("unit: hour\nbuy: truck -> truck after 30 min | 50% -> 2 part\nuse: part ->\ntruck = 1");
    model.hyperedges[0].when = Number::typed("coming(part) + running(buy) < 3");
    return model;
}

std::string formulaOf(const Hyperedge& edge) {
    return edge.when.value_or(Number()).text;
}

} // namespace

class TimedFormatsTest : public QObject {
    Q_OBJECT

private slots:
    void rules_data() {
        addCases({
            {"both sides", "e: a + tool -> b + tool", "e: [1 a] holds [1 tool] makes [1 b]"},
            {"more taken", "e: 3 a -> a", "e: [2 a] holds [1 a] makes []"},
            {"more made", "e: a -> 3 a", "e: [] holds [1 a] makes [2 a]"},
            {"named twice", "e: a + a -> a + a + a", "e: [] holds [2 a] makes [1 a]"},
            {"fractions", "e: 1/3 a -> 1/2 a", "e: [] holds [1/3 a] makes [1/6 a]"},
            {"a number", "e: a -> b after 2.5", "e: [1 a] for 5/2 makes [1 b]"},
            {"no product", "e: a -> after 1/3", "e: [1 a] for 1/3 makes []"},
            {"a purchase", "-> motor after 5 days", "motor: [] for 5 makes [1 motor]"},
            {"a unit", "e: a ->, after 20 min\nunit: hours", "e: [1 a] for 1/3 makes []"},
            {"a law", "e: a -> after gamma(4; 2)", "e: [1 a] for gamma 4 2 makes []"},
            {"a law with a unit", "unit: hour\ne: a -> after exponential(30 min)",
             "e: [1 a] for exponential 0.5 0.25 makes []"},
            {"a table", "e: a -> after table(1 3; 1 1)", "e: [1 a] for table 2 1 makes []"},
            {"outcomes", "e: a -> c | pass: 90% -> 2 b | scrap: 1/20 reward -20",
             "e: [1 a] | pass 9/10 makes [1 c, 2 b] | scrap 1/20 makes [1 c] earns -20 | otherwise 1/20 makes [1 c] "
             "worth -1"},
            {"an outcome gives back", "e: a -> | 0.25 -> a",
             "e: [1 a] | outcome 1 1/4 makes [1 a] | otherwise 3/4 makes []"},
            {"a reward", "e: a -> b after 1 reward 4", "e: [1 a] for 1 makes [1 b] worth 4"},
            {"a reward first", "e: a -> b, reward 4, after 1", "e: [1 a] for 1 makes [1 b] worth 4"},
            {"regular gaps", "-> 20 a @ 1/7 gaps regular", "[20 a] at 1/7 regular"},
            {"a law of gaps", "-> a @ 2 gaps uniform(1; 4)", "[1 a] at 2 uniform 2.5 0.75"},
            {"after in a name", "e: a -> care after surgery", "e: [1 a, -1 care after surgery]"},
            {"within a word", "e: a -> rafter 2", "e: [1 a, -1 rafter 2]"},
            {"a bar in a name", "e: a -> b | c", "e: [1 a, -1 b | c]"},
            {"in quotes", "e: a -> \"b after 5 days\"", "e: [1 a, -1 b after 5 days]"},
            {"a name that is taken", "e: a -> b after 5 days\nf: b after 5 days ->",
             "e: [1 a, -1 b after 5 days]; f: [1 b after 5 days]"},
        });
    }
    void rules() {
        const auto [text, expected] = thisCase();
        QCOMPARE(described(fromRules(text)), expected);
    }

    void badRules_data() {
        addCases({
            {"no number", "a -> b after five days", "line 1: \"five days\" is not a duration"},
            {"no unit", "a -> b after 5 dayz", "\"5 dayz\" is not a duration"},
            {"no law", "a -> b after exponental(2)", "\"exponental(2)\" is not a duration"},
            {"too few arguments", "a -> after gamma(2)", "gamma(mean; variance)"},
            {"negative", "e: a -> after -1", "hyperedge \"e\", duration: it cannot be negative"},
            {"before the arrow", "a after 5 -> b", "a duration goes at the end"},
            {"after an outcome", "a -> | 50% -> b after 2", "before the outcomes"},
            {"on a source", "-> a after 5 @ 2", "a source has no duration"},
            {"no arrow in an outcome", "a -> | 90% b", "is not a chance"},
            {"over 1", "e: a -> | 70% | 60%", "hyperedge \"e\", outcomes: their chances add up to 1.3"},
            {"two arrows", "a -> b after 2 -> c", "two arrows"},
            {"gaps", "-> a @ 1 gaps 7", "gaps are regular"},
            {"a unit", "a -> b\nunit: fortnight", "line 2: \"fortnight\" is not a unit of time"},
            {"two units", "unit: day\nunit: hour\na ->", "already the day"},
        });
    }
    void badRules() {
        const auto [text, expected] = thisCase();
        VERIFY_REFUSED(fromRules(text), expected);
    }

    void guessesInRulesAreSaid_data() {
        addCases({{"the unit", "-> a @ 1\na -> after 5 min", "its rates are now per minute"},
                  {"a name", "a -> b after lead", "\"b after lead\" was taken for a name"}});
    }
    void guessesInRulesAreSaid() {
        const auto [text, expected] = thisCase();
        QVERIFY(readModel("m.rules", text).warnings.at(0).text.find(expected) != std::string::npos);
    }

    void aRuleMayUseParameters() {
        Model model = modelOf(R"("parameters": [{"name": "k", "value": 2}, {"name": "p", "value": 0.25}],
                                 "classes": [], "hyperedges": [])");
        addRules(model, "e: a + k crew -> k crew after k / 4 | ok: 1 - p -> b | lost: p");
        model.parameters[0].value = {"3"};
        QCOMPARE(described(model),
                 std::string("e: [1 a] holds [3 crew] for 3/4 | ok 3/4 makes [1 b] | lost 1/4 makes []"));
    }

    void aRuleReplacesAllOfItsNamesake() {
        Model model = fromRules("e: a + saw -> saw after 1 | 50% -> b");
        addRules(model, "e: a -> b");
        QCOMPARE(described(model), std::string("e: [1 a, -1 b]"));
    }

    void aNameThatReadsLikeAClauseComesBack() {
        for (const char* name :
             {"b after 5", "b after", "after 2 days", "reward 3", "reward", "b | 5%", "b, c", "b,"}) {
            Model model = fromRules("classes: b, a\ne: a -> b after 1 reward 2 | x: 50% -> b reward 1");
            model.classes[0].name = model.hyperedges[0].outcomes[0].name = name;
            QCOMPARE(described(fromRules(writeRules(model).bytes)), described(model));
        }
    }

    void tablesHoldWhatIsOnBothSides_data() {
        addCases({{"an edge list", "hyperedge,class,weight,direction\ne,a,1,in\ne,saw,2,in\ne,saw,1,out",
                   "e: [1 a, 1 saw] holds [1 saw] makes []"},
                  {"HIF", R"({"incidences": [{"edge": "e", "node": "saw", "direction": "tail"},
                              {"edge": "e", "node": "saw", "direction": "head"}, {"edge": "e", "node": "a"}]})",
                   "e: [1 a] holds [1 saw] makes []"}});
    }
    void tablesHoldWhatIsOnBothSides() {
        const auto [text, expected] = thisCase();
        QCOMPARE(described(readModel("m.txt", text).model), expected);
    }

    void wholeModelsComeBack_data() { addTimedModels(); }
    void wholeModelsComeBack() {
        const Model model = thisModel();
        QVERIFY(readHmatch(writeHmatch(model)).model == model);
        QVERIFY(readPnml(writePnml(model).bytes).model == model);
    }

    void rulesComeBack_data() { addTimedModels(); }
    void rulesComeBack() {
        const Model model = thisModel();
        const Model back = fromRules(writeRules(model).bytes);
        QCOMPARE(described(back), described(model));
        QCOMPARE(namesOf(back.classes), namesOf(model.classes));
        QCOMPARE(back.unit, model.unit);
    }

    /// As another tool would see it. There, a purchase is a source.
    void aNetComesBackWithoutOurBlock_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"rework", "tables", "three-workers", "regular-arrivals", "fixed-time", "fleet"})
            QTest::newRow(name) << QString("timed/") + name;
    }
    void aNetComesBackWithoutOurBlock() {
        const Model model = thisModel();
        const Loaded back = readPnml(replaced(writePnml(model).bytes, "tool=\"Hypermatch\"", "tool=\"other\""));
        QCOMPARE(described(back.model), described(model, false));
    }

    void aTimeThatWasEditedElsewhereWins() {
        const std::string written = writePnml(fromRules("e: a -> after exponential(0.5)")).bytes;
        QCOMPARE(described(readPnml(replaced(written, "<rate><value>2<", "<rate><value>4<")).model),
                 std::string("e: [1 a] for exponential 0.25 0.0625 makes []"));
    }

    void otherFormatsSayWhatTheyLose_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("words");
        for (const char* file : {"m.csv", "m.tsv", "m.hif", "m.py"})
            for (const char* words : {"durations are lost", "hold is lost", "outcomes are lost", "the gaps"})
                QTest::addRow("%s %s", file, words) << file << words;
    }
    void otherFormatsSayWhatTheyLose() {
        QFETCH(const QString, file);
        QFETCH(const QString, words);
        const Model model = fromRules("-> a @ 1 gaps regular\ne: a + saw -> saw after 1 | 50% -> a\nsaw = 3");
        const Written written = writerFor(dataFormats(), file.toStdString()).write(model, {});
        QVERIFY(join(written.dropped, " ").find(words.toStdString()) != std::string::npos);
    }

    void rulesLoseNoneOfIt() {
        const Model model =
            fromRules("unit: day\n-> a @ 1 gaps regular\ne: a + saw -> saw after 1 | 50% -> a reward 2");
        QCOMPARE(join(writeRules(model).dropped, " "), std::string());
    }

    void aMatrixHoldsTheMeanOutcome() {
        const Model model = caseModel("timed/rework");
        const std::string means =
            "cut: [1 blank, -1 cut part]; test: [-1/5 blank, 1 cut part] worth 8; [1 blank] at 1; "
            "from [1 saw, 1 tester]";
        QCOMPARE(described(readModel("m.csv", writeMatrix(model, ',').bytes).model), means);
        QCOMPARE(described(readModel("m.hif", writeHif(model).bytes).model), means);
    }

    void aDrawingShowsIt() {
        const std::string drawing = writeDot(caseModel("timed/rework")).bytes;
        for (const char* part :
             {"cut\\nafter exponential(0.5)", "c3 -> e1 [label=\"\", dir=both]", "e2 -> c1 [label=\"1 (20 %)\""})
            QVERIFY2(drawing.find(part) != std::string::npos, part);
    }

    void nets_data() {
        const std::string abc = place("a") + place("b") + place("c");
        const std::string prom = promBlock({{"timeUnit", "minutes"}});
        const auto served = [](const std::string& law) {
            return "t: [1 a] holds [1 server of t] for " + law + " makes []; from [1 server of t]";
        };
        const auto alone = [&](const std::string& labels) { return place("a") + transition("t", "a", "", labels); };
        addCases({
            {"one server", abc + transition("s", "", "a", pipeTimed("3")) + transition("t", "a", "", pipeTimed("1")),
             "t: [1 a] holds [1 server of t] for exponential 1 1 makes []; [1 a] at 3; from [1 server of t]"},
            {"infinite servers", alone(pipeTimed("4", true)), "t: [1 a] for exponential 0.25 0.0625 makes []"},
            {"a named rate", "<definition name='mu' expression='2'/>" + alone(pipeTimed("mu")),
             served("exponential 0.5 0.25")},
            {"ProM's exponential", prom + alone(promTimed("EXPONENTIAL", "4")), served("exponential 4 16")},
            {"pm4py's exponential", alone(promTimed("EXPONENTIAL", "4")), served("exponential 0.25 0.0625")},
            {"ProM's uniform", prom + alone(promTimed("UNIFORM", "1;4")), served("uniform 2.5 0.75")},
            {"pm4py's uniform", alone(promTimed("UNIFORM", "1;3")), served("uniform 2.5 0.75")},
            {"deterministic", alone(promTimed("DETERMINISTIC", "1.5")), served("3/2")},
            {"gamma", alone(promTimed("GAMMA", "2;3")), served("gamma 6 18")},
            {"lognormal", alone(promTimed("LOGNORMAL", "0;1")), served("lognormal 1.64872 4.67077")}, // √e and e² − e
            {"a regular source", place("a") + transition("s", "", "a", promTimed("DETERMINISTIC", "4")),
             "[1 a] at 1/4 regular"},
            {"a self-loop", abc + transition("t", "abb", "bc"), "t: [1 a, 1 b] holds [1 b] makes [1 c]"},
            {"a capacity", place("a") + place("b", 1, 3) + transition("t", "a", "b") + transition("u", "b", ""),
             "t: [1 a, -1 b, 1 free places in b]; u: [1 b, -1 free places in b]; from [1 b, 2 free places in b]"},
            {"a source waits for room", place("a", 0, 2) + transition("s", "", "a", pipeTimed("2")),
             "s: [1 free places in a] holds [1 server of s] for exponential 0.5 0.25 makes [1 a]; "
             "from [2 free places in a, 1 server of s]"},
            {"a race with the same inputs",
             abc + transition("t", "a", "b", pipeTimed("1", true)) + transition("u", "a", "c", pipeTimed("3", true)),
             "t or u: [1 a] for exponential 0.25 0.0625 | t 1/4 makes [1 b] | u 3/4 makes [1 c]"},
            {"a weighted choice",
             abc + transition("t", "a", "b", pipeImmediate(1)) + transition("u", "a", "c", pipeImmediate(4)),
             "t or u: [1 a] | t 1/5 makes [1 b] | u 4/5 makes [1 c]"},
            {"a choice in a net with no chance in it",
             abc + transition("t", "a", "b", pipeImmediate(1)) + transition("u", "a", "c", pipeImmediate(1)),
             "t: [1 a, -1 b]; u: [1 a, -1 c]"},
            {"seize and release",
             abc + place("m", 2) + transition("t", "am", "b") + transition("u", "b", "cm", pipeTimed("1", true)),
             "t: [1 a] holds [1 m] for exponential 1 1 makes [1 c]; from [2 m]"},
            {"a queue is no step", abc + transition("u", "b", "a") + transition("t", "a", "", pipeTimed("1")),
             "u: [-1 a, 1 b]; " + served("exponential 1 1")},
        });
    }
    void nets() {
        const auto [text, expected] = thisCase();
        QCOMPARE(described(fromNet(text).model), expected);
    }

    void aNetKeepsItsUnitAndItsPriorities() {
        const Model model =
            fromNet(promBlock({{"timeUnit", "minutes"}}) + place("a") + transition("t", "a", "", pipeImmediate(1, 2)) +
                    transition("u", "a", "", pipeImmediate(1)))
                .model;
        QCOMPARE(model.unit, std::string("minute"));
        QCOMPARE(compile(model).priorities, (Vector{2, 1}));
    }

    void transitionsThatShareAToolTakeTurns() {
        const Loaded loaded =
            fromNet(place("a") + place("b") + place("m", 1) + transition("t", "am", "m", pipeTimed("1")) +
                    transition("u", "bm", "m", pipeTimed("1")));
        QVERIFY(loaded.warnings.at(0).text.find("take turns") != std::string::npos);
    }

    void badNets_data() {
        const std::string ab = place("a") + place("b");
        const auto alone = [&](const std::string& labels) { return ab + transition("t", "a", "", labels); };
        const std::string race = "the transitions \"t\" and \"u\" race for the tokens of \"a\"";
        addCases({
            {"other inputs", alone(pipeTimed("1")) + transition("u", "ab", "", pipeTimed("1")), race},
            {"an immediate rival", alone(pipeTimed("1")) + transition("u", "ab", ""), race},
            {"other servers", alone(pipeTimed("1")) + transition("u", "a", "", pipeTimed("1", true)), race},
            {"a time-out", alone(pipeTimed("1")) + transition("u", "a", "", promTimed("DETERMINISTIC", "2")), race},
            {"the marking", alone(pipeTimed("2*#(a)")), "transition \"t\": its rate \"2*#(a)\" depends on the marking"},
            {"no rate", alone(pipeTimed("0")), "transition \"t\": its rate is 0"},
            {"a law", alone(promTimed("NORMAL", "5;1")), "transition \"t\": its time has the law \"NORMAL\""},
            {"a shift", alone(promTimed("GAMMA", "2;1;3")), "shifted"},
            {"parameters", alone(promTimed("UNIFORM", "2")), "cannot have the parameters"},
            {"too long", alone(promTimed("LOGNORMAL", "900;1")), "too long"},
            {"a negative time", alone(promTimed("DETERMINISTIC", "-2")), "its time is negative"},
            {"preselection", promBlock({{"executionPolicy", "global preselection"}}) + alone(pipeTimed("1")),
             "preselection"},
            {"overfull", place("a", 3, 2), "place \"a\" has more tokens than its capacity"},
            {"room", place("a") + place("b", 0, 1) + transition("t", "a", "b", pipeTimed("1", true)),
             "race for the room"},
            {"ages", ab + "<transition id='t'/><arc source='a' target='t' inscription='[2,5]'/>", "the ages [2,5]"},
        });
    }
    void badNets() {
        const auto [text, expected] = thisCase();
        VERIFY_REFUSED(fromNet(text), expected);
    }

    void aVersionThreeKeyTakesOnNoMeaning() {
        const Model model = modelOf(R"("time": "continuous", "classes": [{"name": "a"}], "hyperedges": [{"name": "e",
            "weights": {"a": 1}, "duration": 2, "holds": {"a": 1}, "outcomes": "good", "cost": 5}],
            "arrivals": [{"rate": 1, "items": {"a": 1}, "gaps": "regular"}])",
                                    3);
        QCOMPARE(described(model), std::string("e: [1 a]; [1 a] at 1"));
        for (const char* kept : {R"("unused": {"duration": 2, "holds": {"a": 1}, "outcomes": "good", "cost": 5})",
                                 R"("unused": {"gaps": "regular"})"})
            QVERIFY2(writeHmatch(model).find(kept) != std::string::npos, kept);
    }

    void badHyperedges_data() {
        addCases({{"a negative duration", R"("duration": -1)", "hyperedge \"e\", duration: it cannot be negative"},
                  {"discrete time", R"("duration": 1)", "hyperedge \"e\", duration: it needs continuous time"},
                  {"a negative hold", R"("holds": {"a": -1})",
                   "hyperedge \"e\", held amount of \"a\": it cannot be negative"},
                  {"a negative chance", R"("outcomes": [{"chance": -1}])", "hyperedge \"e\", outcome 1, chance"},
                  {"chances over 1", R"("outcomes": [{"chance": 0.7}, {"chance": 0.6}])",
                   "hyperedge \"e\", outcomes: their chances add up to 1.3"}});
    }
    void badHyperedges() {
        const auto [text, expected] = thisCase();
        VERIFY_REFUSED(
            modelOf(R"("classes": [{"name": "a"}], "hyperedges": [{"name": "e", "weights": {"a": 1}, )" + text + "}]",
                    4),
            expected);
    }

    void anotherUnitConvertsDurations() {
        Model model = fromRules("unit: day\ne: a -> after 2\nf: a -> after gamma(1; 0.5)\ng: a -> after 30 min\n"
                                "-> a @ 48 gaps regular");
        convertToUnit(model, "hour");
        QCOMPARE(described(model), std::string("e: [1 a] for 48 makes []; f: [1 a] for gamma 24 288 makes []; "
                                               "g: [1 a] for 1/2 makes []; [1 a] at 2 regular"));
    }

    void anotherUnitConvertsCostsInProgress() {
        Model model = fromRules("unit: day\ne: a + saw -> saw after 2\nf: 2 a -> after 1");
        model.hyperedges[0].cost = Number{"48"};
        convertToUnit(model, "hour");
        const Problem problem = compile(model);
        QCOMPARE(problem.processes.at(0).cost, Rational(2));
        QCOMPARE(problem.processes.at(1).cost, Rational(1, 12));
        QCOMPARE(problem.costs, (Vector{Rational(1, 24), 0}));
    }

    void anotherUnitKeepsAClockInTheOldOne() {
        Model model = fromRules("unit: day\ne: a ->");
        model.hyperedges[0].when = Number::typed("clock((3 + 4)) < min(a, 5)");
        convertToUnit(model, "hour");
        QCOMPARE(formulaOf(model.hyperedges[0]), std::string("(clock(24 * ((3 + 4))) / (24)) < min(a, 5)"));
        QVERIFY(compile(model).formulas.contains(0));
    }

    void formulasFollowNewNames() {
        Model model = modelWithFormula();
        renamePart(model, idOf(model, "part"), "rim");
        renamePart(model, idOf(model, "buy"), "order");
        QCOMPARE(formulaOf(model.hyperedges[0]), std::string("coming(rim) + running(order) < 3"));
    }

    void aRemovedClassLeavesHoldsAndOutcomes() {
        Model model = fromRules("e: a + saw + rig -> saw + rig | 50% -> b + c");
        removeParts(model, {idOf(model, "saw"), idOf(model, "b")});
        QCOMPARE(described(model),
                 std::string("e: [1 a] holds [1 rig] | outcome 1 1/2 makes [1 c] | otherwise 1/2 makes []"));
    }

    void aRemovedPartCountsAsNothingInAFormula() {
        Model model = modelWithFormula();
        model.hyperedges[0].when = Number::typed("coming(part) + running(use) < 3");
        removeParts(model, {idOf(model, "part")});
        QCOMPARE(formulaOf(model.hyperedges[0]), std::string("0 + 0 < 3"));
    }

    void aCopyBringsWhatItHoldsAndMakes() {
        const Model model = modelWithFormula();
        const Model part = extract(model, {idOf(model, "buy")});
        QCOMPARE(described(part),
                 std::string("buy: [] holds [1 truck] for 1/2 | outcome 1 1/2 makes [2 part] | otherwise "
                             "1/2 makes []; from [1 truck]"));
    }

    void aPastedCopyUsesItsOwnParts() {
        Model model = modelWithFormula();
        insert(model, extract(model, {idOf(model, "buy")}), {});
        const Hyperedge& copy = model.hyperedges.back();
        QCOMPARE(copy.holds.at(0).item, idOf(model, "truck 2"));
        QCOMPARE(copy.outcomes.at(0).makes.at(0).item, idOf(model, "part 2"));
        QCOMPARE(formulaOf(copy), std::string("coming([part 2]) + running([buy 2]) < 3"));
    }

    void aScenarioKeepsWhatItHoldsAndMakes() {
        Model model = fromRules("-> a @ 1\ne: a + saw -> saw after 1 | 50% -> b");
        const std::string before = described(model);
        pinScenario(model);
        removeParts(model, {idOf(model, "saw")});
        drawScenario(model, "before");
        QCOMPARE(described(model), before);
    }
};

const Suite<TimedFormatsTest> timedFormatsSuite("timed_formats_test");

} // namespace timed_formats

#include "timed_formats_test.moc"

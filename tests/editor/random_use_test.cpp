#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/formats/examples.h"
#include "engine/model/joint.h"
#include "engine/model/laws.h"
#include "engine/model/source_edits.h"
#include "engine/policies/registry.h"
#include "tests/support/window_driver.h"
#include "widgets/arrivals/sources_page.h"
#include "widgets/canvas/editing.h"
#include "widgets/window/run_controls.h"

#include <QTabWidget>

using namespace hm;
using namespace hm::testing;

namespace {

/// Some of these are refused, as a user's would be.
void editAtRandom(Driver& user, Random& random) {
    Document& document = user.document();
    const auto pick = [&](const auto& list) { return list.empty() ? 0 : list[below(random, count(list))].id; };
    const Id item = pick(user.model().classes);
    const Id other = pick(user.model().classes);
    const Id edge = pick(user.model().hyperedges);
    const Id source = pick(user.model().sources);
    const Strings numbers{"2", "-1", "1/3", "0", "load", "1/0", "0.25", "3"};
    const Number number = Number::typed(numbers[below(random, count(numbers))]);
    const bool crowded = user.model().classes.size() > 7 || user.model().hyperedges.size() > 9;
    if (item == 0) {
        document.apply("Add class", [](Model& model) { addClass(model, std::nullopt); });
        return;
    }
    document.select({{item, edge == 0 || below(random, 2) == 0 ? other : edge}, {}});
    const std::vector<std::function<void()>> commands{
        [&] { editing::join(document); },
        [&] { editing::remove(document); },
        [&] { editing::duplicate(user.window.canvas()); },
        [&] { editing::align(document, editing::Alignment::Row); },
        [&] { addSource(document, static_cast<SourceKind>(below(random, 4))); },
        [&] { document.undoStack().undo(); },
        [&] { document.undoStack().redo(); }};
    const std::vector<Edit> edits{
        [&](Model& model) { addClass(model, std::nullopt); },
        [&](Model& model) { setArc(model, edge, item, number); },
        [&](Model& model) { reverseArc(model, edge, item); },
        [&](Model& model) { setRate(model, item, number); },
        [&](Model& model) { renamePart(model, item, awkwardNames()[below(random, count(awkwardNames()))]); },
        [&](Model& model) { removeParts(model, {source, below(random, 20) == 0 ? pick(model.parameters) : 0}); },
        [&](Model& model) { moveParts(model, {{item, {500 * uniform(random), 300 * uniform(random)}}}); },
        [&](Model& model) { byId(model.classes, item).initial = number; },
        [&](Model& model) {
            byId(model.classes, item).*
                std::array{&ItemClass::cost, &ItemClass::capacity, &ItemClass::penalty}[below(random, 3)] = number;
        },
        [&](Model& model) { setMeanTime(model, {.item = item}, below(random, 2) == 0 ? number : Number{""}); },
        [&](Model& model) { setLaw(model, {0, item}, &laws()[below(random, count(laws()))]); },
        [&](Model& model) {
            if (edge != 0) setMeanTime(model, {.edge = edge}, below(random, 2) == 0 ? number : Number{""});
        },
        [&](Model& model) { switchHold(model, {edge, item, below(random, 2) == 0 ? ArcId::holds : ArcId::weights}); },
        [&](Model& model) { holdClass(model, edge, item, number); },
        [&](Model& model) { makeByOutcome(model, {edge, item, addOutcome(model, edge).list}); },
        [&](Model& model) { removeArc(model, {edge, 0, 0}); },
        [&](Model& model) { model.continuous = !model.continuous; },
        [&](Model& model) {
            if (item != other) setJointRates(model, item, other, {{{1, 2}, 1}});
        },
        [&](Model& model) {
            for (Delivery& delivery : byId(model.sources, source).items)
                delivery.size = defaultSize(laws()[below(random, count(laws()))]);
        }};
    const int choice = crowded ? 1 : below(random, count(commands) + count(edits));
    if (choice < count(commands))
        commands[choice]();
    else
        document.apply("Edit", edits[choice - count(commands)]);
}

/// As the window's own loop would. Qt searches the waiting events at every edit, so a backlog slows the test down.
void deliverEvents() {
    QCoreApplication::sendPostedEvents();
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

} // namespace

class RandomUseTest : public QObject {
    Q_OBJECT

private slots:
    void thousandsOfEditsAreAllUndone() {
        Driver user;
        const std::string original = readFile(casePath("tablets.hmatch"));
        writeFile(user.path("model.hmatch").toStdString(), original);
        QVERIFY(user.window.files().open(user.path("model.hmatch")));
        const std::string opened = writeHmatch(user.model());
        Random random = randomStream(11, 0);
        QUndoStack& stack = user.document().undoStack();
        while (stack.index() < 2000) {
            editAtRandom(user, random);
            if (below(random, 20) > 0) continue;
            deliverEvents();
            const std::string saved = writeHmatch(user.model());
            QCOMPARE(writeHmatch(readHmatch(saved).model), saved);
        }
        QVERIFY(user.window.files().saveTo(user.path("model.hmatch")) &&
                readFile(user.path("model.hmatch").toStdString()) != original);
        while (stack.canUndo()) {
            stack.undo();
            if (stack.index() % 20 == 0) deliverEvents();
        }
        QCOMPARE(writeHmatch(user.model()), opened);
        QVERIFY(user.window.files().save());
        QCOMPARE(readFile(user.path("model.hmatch").toStdString()), original);
    }

    void editsOpensAndClosesWhileJobsAreUnderWay() {
        Random random = randomStream(12, 0);
        for (int window = 0; window < 6; ++window) {
            Driver user(qs(examples()[below(random, count(examples()))].name));
            Workspace& workspace = user.window.workspace();
            const auto anyPolicy = [&] { return policies()[below(random, count(policies()))].name; };
            const auto anyTab = [&](QTabWidget& tabs) { tabs.setCurrentIndex(below(random, tabs.count())); };
            const auto anyPixel = [&] {
                return QPoint(below(random, user.window.canvas().width()),
                              below(random, user.window.canvas().height()));
            };
            const std::vector<std::function<void()>> doings{
                [&] { user.liveRun().setPlaying(true); },
                [&] { changeSpeed(user.liveRun(), below(random, 13) - 6); },
                [&] { user.liveRun().stepBack(); },
                [&] { user.liveRun().setRivals({anyPolicy()}); },
                [&] { choosePolicy(user.document(), anyPolicy()); },
                [&] { user.window.pages().showNext(below(random, 14)); },
                [&] { user.window.pages().setSideBySide(below(random, 2) == 0); },
                [&] { user.window.setPageEnlarged(below(random, 5) == 0); },
                [&] { anyTab(user.window.pages().sideTabs()); },
                [&] { workspace.spotlight.setShowingWhy(below(random, 2) == 0); },
                [&] { workspace.spotlight.setShowingReduced(below(random, 4) == 0); },
                [&] { user.drag(anyPixel(), anyPixel()); },
                [&] { user.window.findChild<QListWidget*>("topics")->setCurrentRow(below(random, 5)); },
                [&] { workspace.spotlight.showCondition(1 + below(random, 3)); },
                [&] { below(random, 2) == 0 ? user.window.lesson().back() : user.window.pages().setFolded(true); },
                [&] {
                    for (QPushButton* button : user.window.findChildren<QPushButton*>())
                        if (button->isVisible() && button->accessibleName().startsWith("S"))
                            button->click(); // Start or Solve
                },
                [&] {
                    user.window.pages().show(below(random, 2) == 0 ? Page::Optimum : Page::Distribution);
                    for (QComboBox* box : user.window.pages().area().findChildren<QComboBox*>())
                        if (box->isVisible() && box->count() > 0) {
                            box->setCurrentIndex(below(random, box->count()));
                            emit box->activated(box->currentIndex());
                        }
                },
                [&] {
                    const Example& example = examples()[below(random, count(examples()))];
                    user.window.files().adopt({example.model(), {}}, {}, {});
                }};
            for (int turn = 0; turn < 250; ++turn) {
                if (below(random, 2) == 0)
                    editAtRandom(user, random);
                else
                    doings[below(random, count(doings))]();
                QTest::qWait(below(random, 8));
                QCOMPARE(workspace.analyser.fault(), QString());
                if (const Frame* frame = user.liveRun().frame())
                    QCOMPARE(frame->result().finalQueue.size(), user.model().classes.size());
            }
            const QString shown = user.verdict();
            const Problem& problem = user.document().problem();
            QCOMPARE(workspace.analyser.current()->verdict.stability, decide(problem).stability);
            if (!problem.leaky() && !isZero(problem.rates)) QCOMPARE(shown, qs(nameOf(decide(problem).stability)));
            user.liveRun().setPlaying(true);
            workspace.analyser.restart();
        }
    }
};

const Suite<RandomUseTest> randomUseSuite("random_use_test");
#include "random_use_test.moc"

// Takes the manual's pictures from the real window, into the folder that it is given. ./run pictures starts it.

#include "engine/base/system/atomic_file.h"
#include "tests/support/window_driver.h"
#include "widgets/export/gif_writer.h"
#include "widgets/window/lesson_instructions.h"

#include <QApplication>
#include <QDialog>
#include <QDir>
#include <QProgressBar>

#include <clocale>

namespace {

using namespace hm;
using namespace hm::testing;

QString outputPath(const QString& name) {
    return QDir(QApplication::arguments().value(1)).filePath(name);
}

QString samplePath(const QString& name) {
    return HYPERMATCH_SOURCE_DIR "/docs/samples/" + name;
}

void savePicture(QWidget& widget, const QString& name) {
    QTest::qWait(900); // for the pages that work in the background
    ensure(widget.grab().save(outputPath(name + ".png")), "the picture can be written");
}

/// A window on one model.
class Scene : public Driver {
public:
    /// An example's name, or a file in docs/samples.
    explicit Scene(const QString& source) {
        window.resize(1100, 660);
        window.resetLayout();
        Loaded loaded = loadModel((source.contains('.') ? samplePath(source) : "example:" + source).toStdString());
        loaded.model.notes.clear();
        window.files().adopt(std::move(loaded), source, {});
        awaitAnalysis();
    }

    /// In the words of a lesson's step.
    void perform(const std::string& step) {
        follow(window, instructionsIn(step));
        awaitAnalysis();
    }
    void runFor(std::int64_t steps) {
        liveRun().setSpeed(static_cast<double>(steps));
        liveRun().setPlaying(true);
        awaitSteps(steps);
        liveRun().setPlaying(false);
    }
    void startStudy() {
        press("Start");
        awaitExperiment();
    }
    void awaitExperiment() {
        ensure(QTest::qWaitFor([this] { return window.workspace().studies.running().empty(); }, 120000),
               "the study ends");
    }
    void saveWindow(const QString& name) { savePicture(*window.centralWidget(), name); }
    void savePage(const QString& title, const QString& name) {
        window.resize(title == "What if" ? 1300 : 1100, 820);
        showTab(title);
        savePicture(window.pages().area(), name);
    }
    /// Takes the next dialog, and then presses its button.
    static void saveDialog(const QString& name, const QString& button) {
        whenAsked([=](QWidget& dialog) {
            savePicture(dialog, name);
            QTest::mouseClick(find(dialog, button), Qt::LeftButton);
        });
    }
};

void openingAnimation() {
    Scene candy("candy");
    candy.window.resize(1140, 720);
    candy.perform("speed 1000; race longest; play");
    QWidget* view = candy.window.findChild<QWidget*>("down")->parentWidget();
    QTest::qWait(300);
    GifWriter gif(view->size());
    for (int frame = 0; frame < 14; ++frame) {
        QTest::qWait(300);
        gif.add(view->grab().toImage(), frame == 13 ? 200 : 35);
    }
    writeFile(outputPath("run.gif").toStdString(), gif.finish());
}

void tutorial() {
    Scene triangle("triangle");
    triangle.perform("set a=1; set b=1; set c=3; why");
    triangle.window.resize(1100, 440);
    triangle.saveWindow("why");
    triangle.key(Qt::Key_Escape);
    triangle.window.resize(1100, 660);
    triangle.perform("set c=1");
    triangle.runFor(150);
    triangle.saveWindow("queues");
}

void ownRules() {
    Scene stand("reserve.hmatch");
    stand.window.resize(1100, 460);
    stand.perform("select short hop");
    stand.saveWindow("own-rules");
}

void impatientCustomers() {
    Scene bank("bank.csv");
    bank.perform("select O patient; policy priority");
    bank.saveWindow("patience");
    bank.runFor(100000);
    bank.savePage("Measures", "measures");
    bank.perform("waits");
    bank.savePage("Distribution", "waits");
}

void productionLine() {
    Scene line("line.rules");
    line.showTab("Classes");
    line.saveWindow("bottleneck");
    line.runFor(20000);
    line.savePage("Rates", "rates");
}

void ownData() {
    Scene bikes("bank.csv");
    Scene::saveDialog("import", "Import");
    bikes.window.files().open(samplePath("parts.csv"));
    bikes.savePage("Matrix", "matrix");
    Driver::whenAsked([](QWidget& files) {
        Scene::saveDialog("log", "Use as the arrivals");
        Driver::enterFile(files, samplePath("deliveries.csv"));
    });
    bikes.action("Arrivals from a log")->trigger();
}

void rushHours() {
    Scene rides("rides.hmatch");
    Driver::whenAsked([](QWidget& files) {
        Driver::whenAsked([](QWidget& dialog) {
            QTest::qWait(2900);
            QTest::mouseClick(Driver::find(dialog, "Use as the arrivals"), Qt::LeftButton);
        });
        Driver::enterFile(files, samplePath("rides.csv"));
    });
    rides.action("Arrivals from a log")->trigger();
    rides.perform("hours");
    rides.choose("View of the queues", "Waits by hour");
    rides.runFor(200000);
    rides.savePage("Queues", "waits-by-hour");

    Scene day("rush-hour");
    day.showTab("What if");
    day.choose("How long to run", "until a fixed time");
    QTest::keyClicks(day.widget("Level to pass"), "60");
    day.startStudy();
    day.savePage("What if", "horizon");
}

void jointDistribution() {
    Scene("correlated").savePage("Joint distribution", "joint");
}

void choosingAPolicy() {
    Scene candy("candy");
    candy.perform("race longest");
    candy.runFor(5000);
    candy.savePage("Race", "race");
    candy.perform("compare");
    candy.awaitExperiment();
    candy.savePage("What if", "compare");
}

void bestPolicy() {
    Scene shop("safety-stock");
    Driver::whenAsked([](QWidget& dialog) {
        const auto finished = [&] {
            return std::ranges::none_of(dialog.findChildren<QProgressBar*>(), &QWidget::isVisible);
        };
        ensure(QTest::qWaitFor(finished, 120000), "the search ends");
        savePicture(dialog, "best-policy");
        QTest::mouseClick(Driver::find(dialog, "Adopt"), Qt::LeftButton);
    });
    shop.action("Find the best policy")->trigger();
    shop.perform("prices");
    QTest::qWait(2000);
    shop.savePage("Optimum", "prices");
}

void optimum() {
    Scene triangle("triangle");
    triangle.perform("set b=3; policy longest; map a=b");
    QTest::qWait(2000);
    triangle.savePage("Optimum", "optimum");
}

void changingRates() {
    Scene triangle("triangle");
    triangle.savePage("Region", "region");
    triangle.perform("sweep c");
    triangle.awaitExperiment();
    triangle.savePage("What if", "sweep");
    triangle.choose("What to vary (second)", "rate of a");
    triangle.startStudy();
    triangle.savePage("What if", "grid");
}

void beforeAndAfter() {
    Scene factory("factory");
    factory.window.resize(1366, 860);
    factory.perform("pin; set bolt=24; changes");
    factory.awaitExperiment();
    factory.saveWindow("what-it-buys");
    Scene braess("braess");
    braess.window.resize(1366, 860);
    braess.perform("pin");
    braess.click(braess.at("ab"));
    braess.key(Qt::Key_Delete);
    braess.perform("changes");
    braess.awaitExperiment();
    braess.saveWindow("braess");
}

void regretAgainstDelay() {
    Scene diamond("diamond-rewards.hmatch");
    diamond.showTab("What if");
    diamond.choose("What to vary", "option filter");
    diamond.startStudy();
    diamond.choose("Measure", "rate of rematching regret");
    diamond.choose("Against", "mean delay");
    diamond.savePage("What if", "trade-off");
    Driver::whenAsked([](QWidget& dialog) {
        QTest::keyClick(Driver::find(dialog, "Size"), Qt::Key_Up);
        savePicture(dialog, "export");
        dialog.close();
    });
    diamond.window.pages().plotInView()->askToSave();
}

void theTheorem() {
    Scene theorem("theorem");
    theorem.perform("condition 1; support sandwich/bread, platter/bread");
    savePicture(*theorem.window.findChild<QWidget*>("down"), "conditions");
}

void pathOfTwoQueues() {
    Scene tickets("tickets");
    tickets.perform("set schools=0.85");
    tickets.showTab("Path");
    tickets.runFor(3000);
    tickets.savePage("Path", "path");
}

} // namespace

int main(int argc, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    std::setlocale(LC_NUMERIC, "C");
    try {
        for (const auto take : {openingAnimation, tutorial, impatientCustomers, productionLine, ownData,
                                jointDistribution, choosingAPolicy, bestPolicy, optimum, changingRates, beforeAndAfter,
                                regretAgainstDelay, theTheorem, pathOfTwoQueues, ownRules, rushHours})
            take();
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}\n", error.what());
        return 1;
    }
    return 0;
}

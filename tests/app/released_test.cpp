#include "engine/base/system/files.h"
#include "tests/support/models.h"

#include <QDir>

using namespace hm;
using namespace hm::testing;

namespace {

/// Where a format holds no positions they come from Graphviz, whose versions differ.
std::string withoutLayout(Model model, bool hasPositions) {
    for (ItemClass& item : model.classes)
        if (!hasPositions) item.position.reset();
    for (Hyperedge& edge : model.hyperedges)
        if (!hasPositions) edge.position.reset();
    return writeHmatch(model);
}

} // namespace

/// What earlier releases saved, which every later one must open. See "Releases" in docs/architecture.md.
class ReleasedTest : public QObject {
    Q_OBJECT

private slots:
    /// Each file in saved/ was written by a release, and its namesake in opened/ is the model that the same release
    /// read from it.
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
                 hasPositions ? inNewestVersion(readFile(opened)) : withoutLayout(loadModel(opened).model, false));
    }
};

const Suite<ReleasedTest> releasedSuite("released_test");
#include "released_test.moc"

#include "tests/support/suite.h"

#include <QApplication>
#include <QTest>

#include <iostream>

int main(int argc, char** argv) {
    const auto& suites = hm::testing::suites();
    if (argc < 2 || !suites.contains(argv[1])) {
        std::cerr << "Usage: tests SUITE [flags of Qt Test]. The suites are:\n";
        for (const auto& [name, make] : suites) std::cerr << "  " << name << "\n";
        return 2;
    }
    const QApplication application(argc, argv);
    QApplication::setApplicationName(argv[1]); // so that suites that run together share no files
    QApplication::setAttribute(Qt::AA_Use96Dpi);
    return QTest::qExec(suites.at(argv[1])().get(), argc - 1, argv + 1);
}

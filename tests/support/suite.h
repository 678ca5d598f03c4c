#pragma once

#include <QObject>

#include <functional>
#include <map>
#include <memory>
#include <string>

// All the tests are one program, which builds several times faster than one for each file.
namespace hm::testing {

inline auto& suites() {
    static std::map<std::string, std::function<std::unique_ptr<QObject>()>> byName;
    return byName;
}

/// Each test file ends with one of these, under the file's name.
template <class Test>
struct Suite {
    explicit Suite(const char* name) {
        suites()[name] = [] { return std::make_unique<Test>(); };
    }
};

} // namespace hm::testing

#ifdef Q_OS_WIN
#define SKIP_WITHOUT_A_SHELL() QSKIP("It needs a POSIX shell.")
#else
#define SKIP_WITHOUT_A_SHELL() (void)0
#endif
#define SKIP_WITHOUT_NORMALIZ()                                                                                        \
    if (HYPERMATCH_NORMALIZ == 0) QSKIP("This build lacks Normaliz.")

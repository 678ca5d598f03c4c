#include "app/cli/terminal.h"
#include "app/commands/remedies.h"
#include "engine/base/system/terminal.h"

#include <QCoreApplication>

#include <iostream>

namespace {

int fail(const std::string& message, int status) {
    std::cerr << "hypermatch-cli: " << message << '\n';
    return status;
}

int run(const hm::Strings& words) {
    using namespace hm::commands;
    try {
        if (auto arguments = parseArguments(words)) Terminal(std::move(*arguments)).runCommand();
        return 0;
    } catch (const hm::InputError& error) {
        return fail(withFlag(error.reason()), 2);
    } catch (const std::bad_alloc&) {
        return fail("there is not enough memory", 1);
    } catch (const std::exception& error) {
        return fail(error.what(), 1);
    }
}

} // namespace

int main(int argc, char** argv) {
    const hm::Utf8Streams streams;
    const int status = run(hm::wordsGiven(argc, argv));
    delete QCoreApplication::instance();
    return status;
}

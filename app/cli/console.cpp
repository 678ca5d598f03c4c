#include "app/cli/console.h"

#include "engine/formats/formats.h"
#include "engine/model/edits.h"

#include <QApplication>

#include <iostream>

#ifdef Q_OS_WIN
#include <io.h>
#else
#include <unistd.h>
#endif

namespace hm::cli {

void Console::load() {
    Loaded loaded = loadModel(arguments.model, {.transpose = arguments.transpose});
    model = std::move(loaded.model);
    try {
        for (const std::string& setting : arguments.set) {
            const auto [name, value] = assignment("--set", setting);
            setParameter(model, name, value);
        }
        problem = compile(model);
    } catch (const InputError& error) {
        throw InputError(
            format("{}: with --set {}: {}", arguments.model, join(arguments.set, " --set "), error.what()));
    }
    warn(loaded.warnings);
    warn(problem.warnings);
}

void Console::warn(const std::string& text) {
    if (!said_.insert(text).second) return;
    warnings_.push_back(text);
    clearProgress();
    std::cerr << "warning: " << text << '\n';
}

void Console::warn(const std::vector<Warning>& warnings) {
    for (const Warning& warning : warnings) warn(warning.text);
}

void Console::progress(const std::string& what) {
    const auto now = std::chrono::steady_clock::now();
    if (now < nextProgress_) return;
    nextProgress_ = now + std::chrono::milliseconds(100);
    if (isatty(2) == 0) return;
    std::cerr << format("\r{:<40}", what) << std::flush;
    progressShown_ = true;
}

void Console::clearProgress() {
    if (std::exchange(progressShown_, false)) std::cerr << format("\r{:<40}\r", "");
}

void Console::answer(Json json, const std::string& text) {
    clearProgress();
    json.add("warnings", Json::arrayOf(warnings_, std::identity()));
    std::cout << (arguments.json ? json.dump(2) + "\n" : text) << std::flush;
    if (!std::cout) throw std::runtime_error("the answer could not be written to standard output");
}

Rational Console::number(std::string_view flag, const std::string& text) const {
    return within(format("{} {}", flag, inQuotes(text)), [&] { return evaluate(text, problem.parameters).number; });
}

std::uint64_t Console::whole(std::string_view flag, const std::string& text, std::uint64_t least,
                             std::uint64_t most) const {
    const Rational value = number(flag, text);
    if (value.get_den() != 1 || value < Integer(std::to_string(least)) || value > Integer(std::to_string(most)))
        throw InputError(format("{} must be a whole number from {} to {}, not {}", flag, least, most, inQuotes(text)));
    return std::stoull(value.get_str());
}

std::pair<std::string, std::string> Console::assignment(std::string_view flag, const std::string& text) {
    const auto sign = text.rfind('=');
    if (sign == std::string::npos) throw InputError(format("{} needs NAME=VALUE, not {}", flag, inQuotes(text)));
    return {text.substr(0, sign), text.substr(sign + 1)};
}

void Console::startGraphics() {
    static int argumentCount = 1;
    static std::string name = "hypermatch-cli";
    static std::array<char*, 2> words{name.data(), nullptr};
    if (qApp) return;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME"); // a desktop's theme would look for a display
    qInstallMessageHandler([](QtMsgType type, const QMessageLogContext&, const QString& message) {
        if (type == QtCriticalMsg || type == QtFatalMsg) std::cerr << message.toStdString() << '\n';
    });
    new QApplication(argumentCount, words.data()); // main deletes it
    std::setlocale(LC_NUMERIC, "C");               // Qt has just set the user's, and Graphviz reads numbers by it
}

} // namespace hm::cli

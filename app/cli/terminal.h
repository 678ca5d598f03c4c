#pragma once

#include "app/commands/console.h"
#include "widgets/plots/figure_export.h"

#include <chrono>
#include <thread>

namespace hm::commands {

/// Nothing if it only asked for help or the version, which are then printed. Throws InputError.
std::optional<Arguments> parseArguments(const Strings& words);

/// Answers on standard output, and says all else on standard error.
class Terminal final : public Console {
public:
    explicit Terminal(Arguments given) : Console(std::move(given), asFlag) {}

    std::vector<Format> formats() override;
    std::string reportBytes(const Model& subject) override;
    void checkPlot() const override { std::ignore = plotPaper(); }
    void offerPlot(FigureMaker make) override;
    void expectPartialAnswer() override;

private:
    void showReading(const std::string& reading) override;
    void showWarning(const std::string& text) override;
    void showProgress(const std::string& what, std::optional<double> share) override;
    void showAnswer(Json json, const Report& report, const std::string& after) override;
    void clearProgress();
    [[nodiscard]] std::optional<Paper> plotPaper() const;

    bool progressShown_ = false;
    std::chrono::steady_clock::time_point nextProgress_ =
        std::chrono::steady_clock::now() + std::chrono::milliseconds(300);
    std::jthread watcher_;
};

} // namespace hm::commands

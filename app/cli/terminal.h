#pragma once

#include "app/commands/console.h"
#include "widgets/plots/figure_export.h"

#include <chrono>
#include <thread>

namespace hm::commands {

/// Answers on standard output, and says all else on standard error.
class Terminal final : public Console {
public:
    using Console::Console;

    [[nodiscard]] std::string spelt(std::string_view words) const override { return std::string(words); }
    [[nodiscard]] std::string withRemedy(const Diagnostic& diagnostic) const override;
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

#pragma once

#include "app/commands/console.h"

#include <nanobind/nanobind.h>

#include <atomic>
#include <mutex>

namespace hm::python {

namespace nb = nanobind;

/// What Python's main thread needs in order to interrupt a user's function on another.
struct Interruption {
    std::atomic<bool> wanted = false;
    /// The threads that are in a user's function. The GIL guards it.
    std::set<unsigned long> threads;
};

/// One command, run for Python. It keeps what is needed to plot its answer later.
class Call final : public commands::Console {
public:
    /// `frontEnd` is a `hypermatch._call.FrontEnd`.
    Call(const Strings& words, nb::object frontEnd)
        : Console(commands::parseCall(words)), frontEnd_(std::move(frontEnd)) {}

    /// Runs `work` on another thread, and waits with the GIL released, showing progress and looking out for Ctrl+C
    /// and for Python's exit. The caller is `Busy`.
    void interruptibly(const std::function<void()>& work);
    Figure figure(const commands::PlotRequest& request);

    [[nodiscard]] std::string spelt(std::string_view words) const override { return withKeywords(words); }
    [[nodiscard]] std::string withRemedy(const Diagnostic& diagnostic) const override;
    std::vector<Format> formats() override;
    std::string reportBytes(const Model& subject) override;
    void offerPlot(commands::FigureMaker make) override { makeFigure_ = std::move(make); }

    /// "--warm-up" becomes "warm_up", and "--policy prices" becomes policy="prices".
    static std::string withKeywords(std::string_view words);

    const std::shared_ptr<Interruption> interruption = std::make_shared<Interruption>();
    Json json;
    Report report;

private:
    void showProgress(const std::string& what, std::optional<double> share) override;
    void showAnswer(Json answer, const Report& shown, const std::string& after) override;

    nb::object frontEnd_;
    commands::FigureMaker makeFigure_;
    std::mutex mutex_;
    // Guarded by the mutex.
    std::string doing_;
    std::optional<double> share_;
};

/// The message, with the keyword that would mend it.
std::string withKeyword(const Diagnostic& diagnostic);

} // namespace hm::python

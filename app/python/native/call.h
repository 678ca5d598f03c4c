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
    /// `values` are by keyword, as `hypermatch._keywords` makes them. `frontEnd` is a `hypermatch._call.FrontEnd`.
    Call(const std::string& command, const nb::dict& values, nb::object frontEnd);

    /// Runs `work` on another thread, and waits with the GIL released, showing progress and looking out for Ctrl+C
    /// and for Python's exit. The caller is `Busy`.
    void interruptibly(const std::function<void()>& work);
    Figure figure(const commands::PlotRequest& request);

    std::vector<Format> formats() override;
    std::string reportBytes(const Model& subject) override;
    void offerPlot(commands::FigureMaker make) override { makeFigure_ = std::move(make); }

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

/// As in warm_up, policy="prices" and set={"load": "2"}.
std::string asKeyword(const commands::Mention& mention);

/// By keyword, the name of each option's type, and its choices.
nb::dict keywordsOf(const std::string& command);

} // namespace hm::python

#include "app/python/native/call.h"

#include "app/commands/remedies.h"
#include "app/python/native/threads.h"
#include "app/python/native/values.h"
#include "engine/base/system/files.h"
#include "engine/presentation/report/model_report.h"

#include <future>
#include <regex>

namespace hm::python {

std::string withKeyword(const Diagnostic& diagnostic) {
    return commands::withFlag(diagnostic, Call::withKeywords);
}

std::string Call::withKeywords(std::string_view words) {
    static const std::regex withValue("--(policy|objective|dates|times|policies|schedules) "
                                      "(both|cost|value|dmy|mdy|moments|gaps|overnight|usual|prices)");
    static const std::regex flag("--([a-z][a-z-]*)");
    std::string rest = std::regex_replace(std::string(words), withValue, "$1=\"$2\"");
    std::string result;
    for (std::smatch found; std::regex_search(rest, found, flag); rest = found.suffix())
        result += found.prefix().str() + replaced(found.str(1), "-", "_");
    return result + rest;
}

std::string Call::withRemedy(const Diagnostic& diagnostic) const {
    return withKeyword(diagnostic);
}

void Call::interruptibly(const std::function<void()>& work) {
    stopping_ = {};
    interruption->wanted = false;
    std::future<void> done = std::async(std::launch::async, work);
    const auto finishes = [&] {
        const GilReleased released;
        if (done.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) return false;
        done.wait(); // for the thread itself, which needs the GIL to end if it has called a user's function
        return true;
    };
    try {
        while (!finishes()) {
            if (mustStopForExit()) throw Cancelled();
            if (PyErr_CheckSignals() != 0) throw nb::python_error();
            std::unique_lock lock(mutex_);
            const auto [doing, share] = std::pair(doing_, share_);
            lock.unlock();
            callPython(frontEnd_.attr("show_progress"), doing, share);
        }
    } catch (const std::exception&) {
        interruption->wanted = true;
        stopping_.request_stop();
        while (!finishes()) // a user's function may be in a loop of its own
            for (const unsigned long thread : interruption->threads)
                PyThreadState_SetAsyncExc(thread, PyExc_KeyboardInterrupt);
        throw;
    }
    done.get();
}

Figure Call::figure(const commands::PlotRequest& request) {
    if (!makeFigure_) throw InputError("this answer has nothing to plot");
    Figure made;
    interruptibly([&] { made = dressed(makeFigure_(request, stop())); });
    return made;
}

std::vector<Format> Call::formats() {
    std::vector<Format> all = dataFormats();
    for (const char* extension : {"svg", "pdf", "png"})
        all.push_back(
            {"drawing", {extension}, {}, [this, extension](const Model& subject, const Stop&) {
                 const GilHeld held;
                 const auto bytes = nb::cast<nb::bytes>(callPython(frontEnd_.attr("drawing"), subject, extension));
                 return Written{{bytes.c_str(), bytes.size()}, {"This is a drawing, and cannot be opened as a model."}};
             }});
    all.push_back({"HTML report", {"html", "htm"}, {}, [this](const Model& subject, const Stop&) {
                       return Written{reportBytes(subject), {}};
                   }});
    return all;
}

std::string Call::reportBytes(const Model& subject) {
    if (const std::string extension = extensionOf(arguments.out); extension != "html" && extension != "htm")
        throw InputError(format("{}: from Python, a report is saved as .html. For a PDF, print that from a browser, or "
                                "use hypermatch-cli report",
                                arguments.out));
    const auto drawing = [this](const Model& drawn, const std::map<Id, std::string>& bottlenecks) {
        std::map<std::string, std::string> marks;
        for (const auto& [id, words] : bottlenecks) marks[byId(drawn.classes, id).name] = words;
        const GilHeld held;
        return nb::cast<std::string>(callPython(frontEnd_.attr("marked_drawing"), drawn, marks));
    };
    const auto plot = [this](const Figure& figure) {
        const GilHeld held;
        return nb::cast<std::string>(callPython(frontEnd_.attr("plot"), toPython(figure)));
    };
    const auto notes = [](const Model& noted) {
        return format("<p style=\"white-space: pre-wrap\">{}</p>\n", escapeMarkup(noted.notes));
    };
    return reportHtml(
        writeReport(subject, {drawing, plot, notes}, {}, stop(), [this](const std::string& what) { progress(what); }));
}

void Call::showProgress(const std::string& what, std::optional<double> share) {
    const std::scoped_lock lock(mutex_);
    doing_ = what;
    share_ = share;
}

void Call::showAnswer(Json answer, const Report& shown, const std::string& after) {
    json = std::move(answer);
    report = shown;
    if (!after.empty()) report.push_back({"", {std::string(trimmed(after))}});
}

} // namespace hm::python

#include "app/python/native/call.h"

#include "app/commands/options.h"
#include "app/python/native/threads.h"
#include "app/python/native/values.h"
#include "engine/base/system/files.h"
#include "engine/presentation/report/model_report.h"

#include <future>

namespace hm::python {
namespace {

commands::Arguments argumentsOf(const std::string& command, const nb::dict& values) {
    commands::Arguments arguments{command};
    const std::vector<commands::Option> options = commands::optionsOf(command, arguments);
    for (const commands::Option& option : options) {
        const std::string keyword = asKeyword({option.name});
        if (!values.contains(keyword)) continue;
        const nb::object value = values[keyword.c_str()];
        const auto store = [&]<class Type>(const Type& place) {
            if constexpr (std::is_same_v<Type, commands::type::Path>)
                place.value = bytesOf(nb::cast<nb::bytes>(value));
            else
                place.value = nb::cast<std::remove_reference_t<decltype(place.value)>>(value);
        };
        std::visit(store, option.place);
        arguments.given.insert(option.name);
    }
    commands::checkOptions(options, arguments.given, asKeyword);
    return arguments;
}

} // namespace

std::string asKeyword(const commands::Mention& mention) {
    std::string keyword = replaced(mention.option, "-", "_");
    if (!mention.key.empty()) return format(R"({}={{"{}": "{}"}})", keyword, mention.key, mention.value);
    if (mention.value.empty()) return keyword;
    return format(R"({}="{}")", keyword, mention.value);
}

nb::dict keywordsOf(const std::string& command) {
    static constexpr std::array types{"switch", "text", "path", "list", "pair", "pairs", "dictionary", "ranges"};
    static_assert(types.size() == std::variant_size_v<commands::type::Any>);
    commands::Arguments unused;
    nb::dict keywords;
    for (const commands::Option& option : commands::optionsOf(command, unused))
        keywords[asKeyword({option.name}).c_str()] = nb::make_tuple(types[option.place.index()], option.choices);
    return keywords;
}

Call::Call(const std::string& command, const nb::dict& values, nb::object frontEnd)
    : Console(argumentsOf(command, values), asKeyword), frontEnd_(std::move(frontEnd)) {}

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
        all.push_back({"drawing", {extension}, {}, [this, extension](const Model& subject, const Stop&) {
                           const GilHeld held;
                           const auto bytes =
                               nb::cast<nb::bytes>(callPython(frontEnd_.attr("drawing"), subject, extension));
                           return Written{bytesOf(bytes), {"This is a drawing, and cannot be opened as a model."}};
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

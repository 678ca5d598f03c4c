#pragma once

#include "app/commands/arguments.h"
#include "engine/base/report.h"
#include "engine/formats/formats.h"
#include "engine/formats/parsing/json.h"
#include "engine/presentation/figures/figure.h"
#include "engine/requests/run_settings.h"

#include <set>

// The commands, with their flags. The command line and the Python package both run these, and so agree.
namespace hm::commands {

/// What an answer's figure is to show. Whatever is empty is as the flags said.
struct PlotRequest {
    std::string kind;
    StudyView view;
};
using FigureMaker = std::function<Figure(const PlotRequest&, const Stop&)>;

/// What every command shares: its arguments, its model, and the way that it speaks.
class Console {
public:
    explicit Console(Arguments given) : arguments(std::move(given)) {}
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    virtual ~Console() = default;

    void runCommand();

    /// One of `givenModels`, or else a file.
    [[nodiscard]] Loaded open(const std::string& name, const ReadOptions& options = {}) const;
    /// One of `givenPolicies`, or else a built-in one.
    [[nodiscard]] PolicyChoice policyCalled(const std::string& name) const;
    /// Reads MODEL and applies --set.
    void load();
    /// Reads LOG and applies --rename.
    ArrivalLog loadLog();
    void sayHowRead(const std::string& reading);
    void warn(const std::string& text);
    void warn(const std::vector<Warning>& warnings);
    void progress(const std::string& what, std::optional<double> share = {}) { showProgress(what, share); }
    void progress(double share) { showProgress({}, share); }
    /// The JSON gets the warnings. A person is shown the report, and the text after it.
    void answer(Json json, const Report& report, const std::string& after = {});

    /// The value of a flag, which may be an expression in the model's parameters.
    [[nodiscard]] Rational number(std::string_view flag, const std::string& text) const;
    [[nodiscard]] std::uint64_t whole(std::string_view flag, const std::string& text, std::uint64_t least,
                                      std::uint64_t most) const;
    /// Splits NAME=VALUE.
    [[nodiscard]] std::pair<std::string, std::string> assignment(std::string_view flag, const std::string& text) const;
    [[nodiscard]] std::optional<double> precision() const;
    /// The choices in the model's file, each overruled by its flag: --policy, --seed, --review, --irregular and
    /// --objective. The policy "saved" is the file's, as is an empty `fallback`.
    [[nodiscard]] RunChoice runChoice(const std::string& fallback = {}) const;
    /// The same with numbers, and with --option.
    RunSettings runSettings(const RunChoice& choice);
    [[nodiscard]] Options optionsGiven() const;
    /// The value of a flag that is CLASS,CLASS; nothing if it is empty.
    [[nodiscard]] std::optional<std::pair<int, int>> twoClasses(std::string_view flag, const std::string& text) const;

    /// To OUT, saying what the format loses.
    void write(const Model& result, const Format& target);
    /// With the title, labels, scales and legend that the flags give.
    [[nodiscard]] Figure dressed(Figure figure) const;
    [[nodiscard]] Stop stop() const { return stopping_.get_token(); }

    // What a front end supplies.

    /// Words of our own, with each flag in them as this front end's user types it.
    [[nodiscard]] virtual std::string spelt(std::string_view words) const = 0;
    [[nodiscard]] virtual std::string withRemedy(const Diagnostic& diagnostic) const = 0;
    /// Those that it can write.
    virtual std::vector<Format> formats() = 0;
    /// Of the report on a model, as OUT's extension asks. It refuses before any long work.
    virtual std::string reportBytes(const Model& subject) = 0;
    /// Checks the flags of a plot before the work, so that a slip does not waste it.
    virtual void checkPlot() const {}
    /// It makes the figure if --plot asks for one, or keeps the means of making it later.
    virtual void offerPlot(FigureMaker make) = 0;
    /// From now on, stopping early would still leave an answer.
    virtual void expectPartialAnswer() {}

    const Arguments arguments;
    Model model;
    Problem problem;
    /// With --replay.
    std::shared_ptr<const ArrivalLog> replay;

    /// What the command has made, if that is a model.
    std::optional<Model> madeModel;
    /// Of a sweep, as CSV.
    std::function<std::string()> makeTable;
    std::map<std::string, Model> givenModels;
    std::vector<PolicyChoice> givenPolicies;
    /// The files that any of `givenModels` came from.
    std::map<std::string, std::string> origins;

protected:
    virtual void showReading(const std::string&) {}
    virtual void showWarning(const std::string&) {}
    /// It may be called from any thread.
    virtual void showProgress(const std::string& what, std::optional<double> share) = 0;
    virtual void showAnswer(Json json, const Report& report, const std::string& after) = 0;

    std::stop_source stopping_;

private:
    Strings readings_;
    Strings warnings_;
    std::set<std::string> said_;
};

/// Splits "first<mark>second" at whichever mark leaves two known names, since names may hold the mark themselves.
std::optional<std::pair<int, int>> namedPair(const std::string& text, char mark, const Strings& firsts,
                                             const Strings& seconds);

void check(Console& console);
void analyse(Console& console);
void convert(Console& console);
void fit(Console& console);
void listExamples(Console& console);
void listPolicies(Console& console);
void simulate(Console& console);
void solve(Console& console);
void recommend(Console& console);
void compare(Console& console);
void sweep(Console& console);
void merge(Console& console);
void report(Console& console);

} // namespace hm::commands

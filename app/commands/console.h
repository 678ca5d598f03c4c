#pragma once

#include "app/commands/arguments.h"
#include "app/commands/remedies.h"
#include "engine/base/report.h"
#include "engine/formats/parsing/json.h"
#include "engine/presentation/figures/figure.h"
#include "engine/requests/run_settings.h"
#include "engine/requests/study.h"

// The commands. The command line and the Python package both run these, and so agree.
namespace hm::commands {

/// What an answer's figure is to show. Whatever is empty is as the flags said.
struct PlotRequest {
    std::string kind;
    StudyView view;
};
using FigureMaker = std::function<Figure(const PlotRequest&, const Stop&)>;

struct NamedFile {
    /// What messages call it.
    std::string role;
    std::string path;
};

/// What every command shares: its arguments, its model, and the way that it speaks.
class Console {
public:
    Console(Arguments given, Spelling spell) : arguments(std::move(given)), spell_(spell) {}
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

    /// An option, as this front end's user types it.
    [[nodiscard]] std::string spelt(const std::string& option, const std::string& value = {}) const {
        return spell_({option, value});
    }
    /// The value of an option, which may be an expression in the model's parameters.
    [[nodiscard]] Rational number(const std::string& option, const std::string& text) const;
    /// If the option has several numbers, `part` says which this is.
    [[nodiscard]] std::uint64_t whole(const std::string& option, const std::string& text, std::uint64_t least,
                                      std::uint64_t most, const std::string& part = {}) const;
    [[nodiscard]] std::optional<double> precision() const;
    /// The choices in the model's file, each overruled by its flag: --policy, --seed, --review, --irregular and
    /// --objective. The policy "saved" is the file's, as is an empty `fallback`.
    [[nodiscard]] RunChoice runChoice(const std::string& fallback = {}) const;
    /// The same with numbers, and with --option.
    RunSettings runSettings(const RunChoice& choice);
    [[nodiscard]] Options optionsGiven() const;
    /// Nothing if the option is not given.
    [[nodiscard]] std::optional<std::pair<int, int>> twoClasses(const std::string& option, const Strings& parts) const;

    /// To OUT, saying what the format loses.
    void write(const Model& result, const Format& target);
    /// With the title, labels, scales and legend that the flags give.
    [[nodiscard]] Figure dressed(Figure figure) const;
    [[nodiscard]] Stop stop() const { return stopping_.get_token(); }

    // What a front end supplies.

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
    std::vector<TracedRun> traces;

    // What a program may give, which the command line cannot.

    // Each of these three is found by its name, before any file or built-in policy.
    std::map<std::string, Model> givenModels;
    std::map<std::string, std::string> givenTables;
    std::vector<PolicyChoice> givenPolicies;
    /// The files that those came from. Like the inputs, they are not replaced.
    std::vector<NamedFile> origins;
    bool keepsTraces = false;
    /// Whether to keep all that a figure needs, though none is to be written.
    bool plotsLater = false;

protected:
    virtual void showReading(const std::string&) {}
    virtual void showWarning(const std::string&) {}
    /// It may be called from any thread.
    virtual void showProgress(const std::string& what, std::optional<double> share) = 0;
    virtual void showAnswer(Json json, const Report& report, const std::string& after) = 0;

    std::stop_source stopping_;

private:
    Spelling spell_;
    Strings readings_;
    Strings warnings_;
    std::set<std::string> said_;
};

/// The two known names that the parts make. Names may hold the mark at which the parts were split.
std::optional<std::pair<int, int>> namedPair(const Strings& parts, std::string_view mark, const Strings& firsts,
                                             const Strings& seconds);

struct Command {
    std::string name;
    void (*run)(Console&);
    std::string help;
    std::string example;
};
const std::vector<Command>& allCommands();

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

#pragma once

#include "app/cli/arguments.h"
#include "engine/api/run_settings.h"
#include "engine/base/report.h"
#include "engine/formats/formats.h"
#include "engine/model/problem.h"
#include "engine/parsing/json.h"
#include "widgets/plots/figure_export.h"

#include <chrono>
#include <set>

namespace hm::cli {

/// What every command shares: its arguments, its model, and the way that it speaks.
class Console {
public:
    explicit Console(Arguments given) : arguments(std::move(given)) {}

    /// Reads MODEL and applies --set.
    void load();
    /// Reads LOG and applies --rename.
    ArrivalLog loadLog();
    void sayHowRead(const std::string& reading);
    void warn(const std::string& text);
    void warn(const std::vector<Warning>& warnings);
    /// Shown only on a terminal.
    void progress(const std::string& what);
    void progress(double share) { progress(format("{:.0f} %", 100 * share)); }
    /// Prints the JSON, with the warnings added, or else the text.
    void answer(Json json, const std::string& text);

    /// The value of a flag, which may be an expression in the model's parameters.
    [[nodiscard]] Rational number(std::string_view flag, const std::string& text) const;
    [[nodiscard]] std::uint64_t whole(std::string_view flag, const std::string& text, std::uint64_t least,
                                      std::uint64_t most) const;
    /// Splits NAME=VALUE.
    static std::pair<std::string, std::string> assignment(std::string_view flag, const std::string& text);
    [[nodiscard]] std::optional<double> precision() const;
    /// From --policy, --option, --objective and --review. The policy "saved" brings those of the model's file, for the
    /// flags to change. If none is named, it is `fallback`.
    RunSettings policySettings(const std::string& fallback);
    /// The value of a flag that is CLASS,CLASS; nothing if it is empty.
    [[nodiscard]] std::optional<std::pair<int, int>> twoClasses(std::string_view flag, const std::string& text) const;

    /// Checks --plot and --size before the work, so that a slip does not waste it.
    [[nodiscard]] std::optional<Paper> plotPaper() const;
    /// To OUT, saying what the format loses.
    void write(const Model& result, const Format& target);
    /// As the flags have dressed it.
    void savePlot(Figure figure, const Paper& paper) const;

    /// Drawing text needs Qt's application object, which takes a moment, so only those commands start it.
    static void startGraphics();

    const Arguments arguments;
    Model model;
    Problem problem;
    /// With --replay.
    std::shared_ptr<const ArrivalLog> replay;

private:
    void clearProgress();

    Strings readings_;
    Strings warnings_;
    std::set<std::string> said_;
    bool progressShown_ = false;
    std::chrono::steady_clock::time_point nextProgress_ =
        std::chrono::steady_clock::now() + std::chrono::milliseconds(300);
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

} // namespace hm::cli

#include "app/commands/console.h"

#include "app/commands/outputs.h"
#include "engine/analysis/factor.h"
#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/formats/unit_change.h"

namespace hm::commands {

Loaded Console::open(const std::string& name, const ReadOptions& options) const {
    return givenModels.contains(name) ? Loaded{givenModels.at(name)} : loadModel(name, options);
}

PolicyChoice Console::policyCalled(const std::string& name) const {
    const PolicyChoice* own = findByName(givenPolicies, name);
    return own ? *own : PolicyChoice(name);
}

void Console::load() {
    ReadOptions options = arguments.reading;
    options.columns.insert(arguments.columns.begin(), arguments.columns.end());
    Loaded loaded = open(arguments.model, options);
    sayHowRead(loaded.reading);
    model = std::move(loaded.model);
    try {
        for (const auto& [name, value] : arguments.set) {
            if (trimmed(value).empty()) throw InputError(format("{} needs a value", inQuotes(name)));
            Factor::named(model, name).setAsTyped(model, Number::typed(value));
        }
        problem = compile(model);
    } catch (const InputError& error) {
        Strings settings;
        for (const auto& [name, value] : arguments.set) settings.push_back(spell_({"set", value, name}));
        throw InputError(format("{}: with {}: {}", arguments.model, listed(settings), error.what()));
    }
    if (const std::string& unit = arguments.logOptions.unit; !unit.empty() && !arguments.log.empty()) {
        within(arguments.model, [&] { convertToUnit(model, unit); });
        problem = compile(model);
    }
    warn(loaded.warnings);
    std::vector<Warning> remarks = problem.warnings;
    if (!arguments.log.empty())
        std::erase_if(remarks, [](const Warning& remark) { return remark.code == Code::NothingArrives; });
    warn(remarks);
    if (arguments.log.empty() || arguments.command == "fit") return;
    replay = std::make_shared<const ArrivalLog>(loadLog());
    problem = within(arguments.log, [&] { return withRatesOf(problem, *replay); });
    if (const std::string unknown = classesUnknown(*replay, problem.classNames); !unknown.empty()) warn(unknown);
}

ArrivalLog Console::loadLog() {
    LogOptions options = arguments.logOptions;
    options.tiesAreBatches = arguments.ties == "batch";
    options.encoding = arguments.reading.encoding;
    options.skipHidden = arguments.reading.skipHidden;
    if (options.unit.empty()) options.unit = model.unit;
    if (arguments.model.empty() && options.sheet.empty()) options.sheet = arguments.reading.sheet;
    LoadedLog loaded = readLog(arguments.log, options, stop(), [this](double share) { progress(share); });
    for (const auto& [logged, name] : arguments.renames) loaded.log.rename(logged, name);
    sayHowRead(loaded.reading);
    warn(loaded.warnings);
    return std::move(loaded.log);
}

void Console::sayHowRead(const std::string& reading) {
    if (reading.empty()) return;
    readings_.push_back(reading);
    showReading(reading);
}

void Console::warn(const std::string& text) {
    if (!said_.insert(text).second) return;
    warnings_.push_back(text);
    showWarning(text);
}

void Console::warn(const std::vector<Warning>& warnings) {
    for (const Warning& warning : warnings) warn(withFlag(warning, spell_));
}

void Console::answer(Json json, const Report& report, const std::string& after) {
    if (!readings_.empty()) json.add("read_as", Json::arrayOf(readings_, std::identity()));
    json.add("warnings", Json::arrayOf(warnings_, std::identity()));
    showAnswer(std::move(json), report, after);
}

Rational Console::number(const std::string& option, const std::string& text) const {
    return within(format("{} {}", spelt(option), inQuotes(text)),
                  [&] { return evaluate(text, problem.parameters).number; });
}

std::uint64_t Console::whole(const std::string& option, const std::string& text, std::uint64_t least,
                             std::uint64_t most, const std::string& part) const {
    const Rational value = number(option, text);
    if (value.get_den() != 1 || value < Integer(std::to_string(least)) || value > Integer(std::to_string(most)))
        throw InputError(format("{}{} must be a whole number from {} to {}, not {}", part.empty() ? "" : part + " of ",
                                spelt(option), least, most, inQuotes(text)));
    return std::stoull(value.get_str());
}

std::optional<double> Console::precision() const {
    const std::string& text = arguments.precision;
    if (text.empty()) return std::nullopt;
    const Rational share = text.ends_with('%') ? Rational(number("precision", text.substr(0, text.size() - 1)) / 100)
                                               : number("precision", text);
    if (sgn(share) <= 0 || share >= 1)
        throw InputError(spelt("precision") + " is a share of the mean, between 0 and 1, such as 0.05 or 5%");
    return toDouble(share);
}

std::optional<std::pair<int, int>> Console::twoClasses(const std::string& option, const Strings& parts) const {
    const auto pair = namedPair(parts, ",", problem.classNames, problem.classNames);
    if (!pair && !join(parts, ",").empty())
        throw InputError(format("{} {}: these are not two classes. The classes are {}", spelt(option),
                                inQuotes(join(parts, ",")), listed(problem.classNames)));
    return pair;
}

RunChoice Console::runChoice(const std::string& fallback) const {
    RunChoice choice = model.run;
    if (const std::string& name = arguments.policy.empty() ? fallback : arguments.policy;
        !name.empty() && name != "saved") {
        choice.options = optionsFor(policyCalled(name), model.run);
        choice.policy = name;
    }
    if (!arguments.seed.empty())
        choice.seed = whole("seed", arguments.seed, 0, std::numeric_limits<std::uint64_t>::max());
    if (!arguments.review.empty()) {
        choice.irregular = choice.irregular && number("review", arguments.review) > 0;
        choice.review = arguments.review;
    }
    choice.irregular = choice.irregular || arguments.irregular;
    if (!arguments.objective.empty()) choice.objective = arguments.objective;
    return choice;
}

Options Console::optionsGiven() const {
    Options options;
    for (const auto& [key, value] : arguments.options) options[key] = value;
    return options;
}

RunSettings Console::runSettings(const RunChoice& choice) {
    RunSettings settings = within(arguments.model, [&] { return settingsOf(choice, problem); });
    settings.policy = policyCalled(settings.policy.name);
    for (const auto& [key, value] : optionsGiven()) settings.options[key] = value;
    // In discrete time the file's review is passed over, but a flag's is refused.
    if (!arguments.review.empty()) settings.review = number("review", arguments.review);
    settings.irregular = settings.irregular || arguments.irregular;
    settings.brief.onLearning = std::make_shared<const std::function<void(double)>>(
        [this](double share) { progress("learning prices", share); });
    return settings;
}

Figure Console::dressed(Figure figure) const {
    if (arguments.given.contains("title")) figure.title = arguments.title;
    if (arguments.given.contains("x-label")) figure.xLabel = arguments.xLabel;
    if (arguments.given.contains("y-label")) figure.yLabel = arguments.yLabel;
    if (arguments.given.contains("caption")) figure.caption = arguments.caption;
    for (const auto& [scale, isLog] : {std::pair{&arguments.xScale, &figure.logX}, {&arguments.yScale, &figure.logY}}) {
        if (scale->empty() || *isLog == (*scale == "log")) continue;
        if (!figure.zLabel.empty())
            throw InputError(format(
                "a heat map has the scales of its grid. End a range of {} with log, or leave that off", spelt("vary")));
        *isLog = *scale == "log";
    }
    const auto place = std::ranges::find(legendPlaces(), arguments.legend);
    if (!arguments.legend.empty()) figure.legend = static_cast<LegendPlace>(place - legendPlaces().begin());
    return figure;
}

void Console::write(const Model& result, const Format& target) {
    const Written written = target.write(result, stop());
    writeFile(arguments.out, written.bytes);
    for (const std::string& loss : written.dropped) warn(loss);
}

void Console::runCommand() {
    checkOutputs(*this);
    findByName(allCommands(), arguments.command)->run(*this);
}

const std::vector<Command>& allCommands() {
    static const std::vector<Command> all{
        {"check", check, "Say whether the model can be stabilised, with the proof",
         "check example:tablets --set load=4 --json"},
        {"analyse", analyse, "Add the three conditions, generalised matchings, ranges and repairs",
         "analyse example:triangle --support a:ab --support c:bc --region a,b"},
        {"simulate", simulate, "Make one run", "simulate example:candy --policy longest --steps 1e6 --plot candy.pdf"},
        {"compare", compare, "Rank policies on the same arrivals",
         "compare example:bicycles --policies maxweight,projection --replications 10"},
        {"sweep", sweep, "Vary one number, or two on a grid",
         "sweep example:triangle --vary c=4:8:9 --out sweep.csv --plot sweep.pdf"},
        {"merge", merge, "Print the table of a sweep from its shards", "merge part1.csv part2.csv"},
        {"recommend", recommend, "Find the best policy and its options",
         "recommend example:taxi-stand --out best.hmatch"},
        {"solve", solve, "Find the long-run means with no simulation, on a small model",
         "solve example:triangle --policy fcfm"},
        {"fit", fit, "Make sources from a log of arrivals",
         "fit orders.csv --model parts.csv --unit day --out line.hmatch"},
        {"convert", convert, "Write the model in the format of OUT's extension",
         "convert example:bicycles bicycles.pnml"},
        {"report", report, "Write a report, with the model's policy and its saved studies",
         "report example:bicycles --out bicycles.pdf"},
        {"examples", listExamples, "List the built-in models", "examples"},
        {"policies", listPolicies, "List the policies and their options", "policies"}};
    return all;
}

std::optional<std::pair<int, int>> namedPair(const Strings& parts, std::string_view mark, const Strings& firsts,
                                             const Strings& seconds) {
    for (int k = 1; k < count(parts); ++k) {
        const auto first = std::ranges::find(firsts, join(Strings(parts.begin(), parts.begin() + k), mark));
        const auto second = std::ranges::find(seconds, join(Strings(parts.begin() + k, parts.end()), mark));
        if (first != firsts.end() && second != seconds.end())
            return std::pair(static_cast<int>(first - firsts.begin()), static_cast<int>(second - seconds.begin()));
    }
    return std::nullopt;
}

} // namespace hm::commands

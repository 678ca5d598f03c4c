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
    ReadOptions options{arguments.transpose, arguments.flipSigns, arguments.shape,     {},
                        arguments.sheet,     arguments.encoding,  arguments.skipHidden};
    for (const std::string& column : arguments.columns) options.columns.insert(assignment("--column", column));
    Loaded loaded = open(arguments.model, options);
    sayHowRead(loaded.reading);
    model = std::move(loaded.model);
    try {
        for (const std::string& setting : arguments.set) {
            const auto [name, value] = assignment("--set", setting);
            if (trimmed(value).empty()) throw InputError(format("{} needs a value", inQuotes(name)));
            Factor::named(model, name).setAsTyped(model, Number::typed(value));
        }
        problem = compile(model);
    } catch (const InputError& error) {
        const std::string flag = spelt("--set") + " ";
        throw InputError(
            format("{}: with {}{}: {}", arguments.model, flag, join(arguments.set, " " + flag), error.what()));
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
    options.encoding = arguments.encoding;
    options.skipHidden = arguments.skipHidden;
    if (options.unit.empty()) options.unit = model.unit;
    if (arguments.model.empty() && options.sheet.empty()) options.sheet = arguments.sheet;
    LoadedLog loaded = readLog(arguments.log, options, stop(), [this](double share) { progress(share); });
    for (const std::string& change : arguments.renames) {
        const auto [logged, name] = assignment("--rename", change);
        loaded.log.rename(logged, name);
    }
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
    for (const Warning& warning : warnings) warn(withRemedy(warning));
}

void Console::answer(Json json, const Report& report, const std::string& after) {
    if (!readings_.empty()) json.add("read_as", Json::arrayOf(readings_, std::identity()));
    json.add("warnings", Json::arrayOf(warnings_, std::identity()));
    showAnswer(std::move(json), report, after);
}

Rational Console::number(std::string_view flag, const std::string& text) const {
    return within(format("{} {}", spelt(flag), inQuotes(text)),
                  [&] { return evaluate(text, problem.parameters).number; });
}

std::uint64_t Console::whole(std::string_view flag, const std::string& text, std::uint64_t least,
                             std::uint64_t most) const {
    const Rational value = number(flag, text);
    if (value.get_den() != 1 || value < Integer(std::to_string(least)) || value > Integer(std::to_string(most)))
        throw InputError(
            format("{} must be a whole number from {} to {}, not {}", spelt(flag), least, most, inQuotes(text)));
    return std::stoull(value.get_str());
}

std::pair<std::string, std::string> Console::assignment(std::string_view flag, const std::string& text) const {
    const auto sign = text.rfind('=');
    if (sign == std::string::npos) throw InputError(format("{} needs NAME=VALUE, not {}", spelt(flag), inQuotes(text)));
    return {text.substr(0, sign), text.substr(sign + 1)};
}

std::optional<double> Console::precision() const {
    const std::string& text = arguments.precision;
    if (text.empty()) return std::nullopt;
    const Rational share = text.ends_with('%') ? Rational(number("--precision", text.substr(0, text.size() - 1)) / 100)
                                               : number("--precision", text);
    if (sgn(share) <= 0 || share >= 1)
        throw InputError(spelt("--precision is a share of the mean, between 0 and 1, such as 0.05 or 5%"));
    return toDouble(share);
}

std::optional<std::pair<int, int>> Console::twoClasses(std::string_view flag, const std::string& text) const {
    const auto pair = namedPair(text, ',', problem.classNames, problem.classNames);
    if (!pair && !text.empty())
        throw InputError(format("{} {}: this is not CLASS,CLASS. The classes are {}", spelt(flag), inQuotes(text),
                                listed(problem.classNames)));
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
        choice.seed = whole("--seed", arguments.seed, 0, std::numeric_limits<std::uint64_t>::max());
    if (!arguments.review.empty()) {
        choice.irregular = choice.irregular && number("--review", arguments.review) > 0;
        choice.review = arguments.review;
    }
    choice.irregular = choice.irregular || arguments.irregular;
    if (!arguments.objective.empty()) choice.objective = arguments.objective;
    return choice;
}

Options Console::optionsGiven() const {
    Options options;
    for (const std::string& option : arguments.options) {
        const auto [key, value] = assignment("--option", option);
        options[key] = value;
    }
    return options;
}

RunSettings Console::runSettings(const RunChoice& choice) {
    RunSettings settings = within(arguments.model, [&] { return settingsOf(choice, problem); });
    settings.policy = policyCalled(settings.policy.name);
    for (const auto& [key, value] : optionsGiven()) settings.options[key] = value;
    // In discrete time the file's review is passed over, but a flag's is refused.
    if (!arguments.review.empty()) settings.review = number("--review", arguments.review);
    settings.irregular = settings.irregular || arguments.irregular;
    settings.brief.onLearning = std::make_shared<const std::function<void(double)>>(
        [this](double share) { progress("learning prices", share); });
    return settings;
}

Figure Console::dressed(Figure figure) const {
    for (const auto& [flag, text] : {std::pair{"--title", &figure.title},
                                     {"--x-label", &figure.xLabel},
                                     {"--y-label", &figure.yLabel},
                                     {"--caption", &figure.caption}})
        if (arguments.plotTexts.contains(flag)) *text = arguments.plotTexts.at(flag);
    for (const auto& [scale, isLog] : {std::pair{&arguments.xScale, &figure.logX}, {&arguments.yScale, &figure.logY}}) {
        if (scale->empty() || *isLog == (*scale == "log")) continue;
        if (!figure.zLabel.empty())
            throw InputError(spelt("a heat map has the scales of its grid. Add :log to --vary, or leave it off"));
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
    static const std::map<std::string, void (*)(Console&)> commands{{"fit", fit},
                                                                    {"check", check},
                                                                    {"analyse", analyse},
                                                                    {"simulate", simulate},
                                                                    {"solve", solve},
                                                                    {"compare", compare},
                                                                    {"sweep", sweep},
                                                                    {"merge", merge},
                                                                    {"recommend", recommend},
                                                                    {"report", report},
                                                                    {"convert", convert},
                                                                    {"examples", listExamples},
                                                                    {"policies", listPolicies}};
    checkOutputs(*this);
    commands.at(arguments.command)(*this);
}

std::optional<std::pair<int, int>> namedPair(const std::string& text, char mark, const Strings& firsts,
                                             const Strings& seconds) {
    for (auto at = text.find(mark); at != std::string::npos; at = text.find(mark, at + 1)) {
        const auto first = std::ranges::find(firsts, text.substr(0, at));
        const auto second = std::ranges::find(seconds, text.substr(at + 1));
        if (first != firsts.end() && second != seconds.end())
            return std::pair(static_cast<int>(first - firsts.begin()), static_cast<int>(second - seconds.begin()));
    }
    return std::nullopt;
}

} // namespace hm::commands

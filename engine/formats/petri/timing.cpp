#include "engine/formats/petri/timing.h"

#include "engine/formats/parsing/sheet.h"
#include "engine/formats/petri/labels.h"
#include "engine/model/laws.h"

namespace hm::petri {
namespace {

constexpr std::string_view stochasticTool = "stochasticpetrinet";

/// Some tools write ProM's properties as attributes.
std::string propertyOf(const Element* block, std::string_view key) {
    if (!block) return {};
    for (const Element& property : block->children)
        if (lowerCase(property.attribute("key")) == key) return std::string(trimmed(property.text));
    return block->attribute(key);
}

Delay delayByMoments(const char* law, const Rational& mean, const Rational& variance) {
    return {{.law = law, .arguments = {Number::of(mean), Number::of(variance)}}, mean};
}

Delay lognormalDelay(double median, double spread) {
    const double mean = median * std::exp(spread * spread / 2);
    const double variance = mean * mean * std::expm1(spread * spread);
    if (!std::isfinite(variance)) throw InputError("its lognormal time is too long to work with");
    return delayByMoments("lognormal", roundToDigits(mean, 12), roundToDigits(variance, 12));
}

/// An exponential time may be given by its rate.
Rational meanAtRate(const Rational& rate) {
    if (rate == 0) throw InputError("its rate is 0, so it never fires");
    return 1 / rate;
}

std::string promLabel(const std::vector<std::pair<std::string, std::string>>& properties) {
    std::string text = R"(<toolspecific tool="StochasticPetriNet" version="0.2">)";
    for (const auto& [key, value] : properties) text += format("<property key=\"{}\">{}</property>", key, value);
    return text + "</toolspecific>";
}

/// ProM's name for a law, and its parameters.
std::pair<std::string, std::vector<double>> promLaw(const Distribution& delay) {
    const double mean = toDouble(delay.mean);
    if (!delay.random()) return {"DETERMINISTIC", {mean}};
    const double scale = toDouble(delay.variance.value_or(0) / delay.mean);
    const double spread = std::log1p(scale / mean);
    if (delay.law->name == "uniform") return {"UNIFORM", {toDouble(delay.arguments[0]), toDouble(delay.arguments[1])}};
    if (delay.law->name == "gamma") return {"GAMMA", {mean / scale, scale}};
    if (delay.law->name == "lognormal") return {"LOGNORMAL", {std::log(mean) - spread / 2, std::sqrt(spread)}};
    return {"EXPONENTIAL", {mean}};
}

} // namespace

TimingReader::TimingReader(const Element& net) : promBlock_(toolBlock(net, stochasticTool)) {
    for (const Element& child : net.children) {
        if (child.name != "definition") continue;
        try {
            definitions_[child.attribute("name")] = evaluate(child.attribute("expression"), definitions_);
        } catch (const InputError&) { // NOLINT(bugprone-empty-catch): a transition that uses it is refused
        }
    }
}

std::string TimingReader::unit() const {
    return unitCalled(lowerCase(propertyOf(promBlock_, "timeunit"))).value_or("");
}

std::string TimingReader::reading() const {
    if (!metDoubtfulLaw_) return {};
    return promBlock_ ? " Its laws are ProM's: EXPONENTIAL gives a mean, and UNIFORM two ends."
                      : " Its laws are pm4py's: EXPONENTIAL gives a rate, and UNIFORM a start and a width.";
}

Rational TimingReader::amountIn(const std::string& text, std::string_view what) const {
    if (text.find('#') != std::string::npos || text.find("cap(") != std::string::npos)
        throw InputError(format("its {} {} depends on the marking, which has no meaning here", what, inQuotes(text)));
    const Rational amount = within(format("its {}", what), [&] { return evaluate(text, definitions_).number; });
    if (amount < 0) throw InputError(format("its {} is negative", what));
    return amount;
}

Timing TimingReader::pipeTiming(const Element& transition) const {
    Timing timing;
    const std::string timed = lowerCase(label(transition, "timed"));
    if (const std::string rate = label(transition, "rate"); !rate.empty()) timing.rate = amountIn(rate, "rate");
    if (timed == "true") timing.delay = Delay::exponential(meanAtRate(timing.rate.value_or(1)));
    if (timed == "false") timing.weight = timing.rate.value_or(1);
    return timing;
}

Delay TimingReader::delayOf(const std::string& type, const std::string& parameters) {
    if (!isAmong(type, "deterministic exponential uniform gamma lognormal"))
        throw InputError(format("its time has the law {}. The laws that can be kept are DETERMINISTIC, EXPONENTIAL, "
                                "UNIFORM, GAMMA and LOGNORMAL",
                                inQuotes(type)));
    Vector given;
    for (const std::string& part : split(parameters, ';'))
        if (!trimmed(part).empty()) given.push_back(within("its law", [&] { return evaluate(part).number; }));
    metDoubtfulLaw_ = metDoubtfulLaw_ || isAmong(type, "exponential uniform");
    const auto is = [&](std::string_view name, int size) { return lowerCase(type) == name && count(given) == size; };
    if (is("deterministic", 1)) return {{.fixed = Number::of(given[0])}, given[0]};
    if (is("exponential", 1)) return Delay::exponential(promBlock_ ? given[0] : meanAtRate(given[0]));
    if (is("uniform", 2)) {
        const Rational end = promBlock_ ? given[1] : Rational(given[0] + given[1]);
        return {{.law = "uniform", .arguments = {Number::of(given[0]), Number::of(end)}}, (given[0] + end) / 2};
    }
    if (is("lognormal", 2)) return lognormalDelay(std::exp(toDouble(given[0])), toDouble(given[1]));
    // pm4py gives a shape, a shift and a scale.
    if (count(given) == 3 && given[1] != 0) throw InputError(format("its law {} is shifted, which ours is not", type));
    if (is("lognormal", 3)) return lognormalDelay(toDouble(given[2]), toDouble(given[0]));
    if (is("gamma", 2) || is("gamma", 3))
        return delayByMoments("gamma", given[0] * given.back(), given[0] * given.back() * given.back());
    throw InputError(format("its law {} cannot have the parameters {}", type, inQuotes(parameters)));
}

void TimingReader::checkExecutionPolicy(const Delay& delay) const {
    const std::string policy = propertyOf(promBlock_, "executionpolicy");
    const auto says = [&](std::string_view word) { return lowerCase(policy).find(word) != std::string::npos; };
    if (says("preselection") || (says("resampling") && !delay.memoryless()))
        throw InputError(format("under the execution policy {}, its time depends on other transitions, which has no "
                                "meaning here",
                                inQuotes(policy)));
}

Timing TimingReader::read(const Element& transition) {
    Timing timing = pipeTiming(transition);
    const Element* block = toolBlock(transition, stochasticTool);
    const std::string type = propertyOf(block, "distributiontype");
    if (isAmong(type, "immediate undefined") || type.empty()) {
        const std::string weight = propertyOf(block, "weight");
        if (!timing.weight && !weight.empty()) timing.weight = amountIn(weight, "weight");
    } else if (!timing.delay ||
               lowerCase(type) != "exponential") { // where both dialects can say it, PIPE's leaves no doubt
        const Delay delay = delayOf(type, propertyOf(block, "distributionparameters"));
        if (delay.mean < 0) throw InputError("its time is negative");
        timing.delay = delay.mean > 0 ? std::optional(delay) : std::nullopt;
    }
    if (timing.delay) {
        checkExecutionPolicy(*timing.delay);
        timing.infiniteServers = lowerCase(label(transition, "infiniteserver")) == "true";
    } else if (const std::string priority = block ? propertyOf(block, "priority") : label(transition, "priority");
               !priority.empty()) {
        timing.priority = amountIn(priority, "priority");
    }
    return timing;
}

std::string netTimingLabel(const std::string& unit) {
    if (unit.empty()) return promLabel({{"executionPolicy", "race (enabling memory)"}});
    return promLabel({{"executionPolicy", "race (enabling memory)"}, {"timeUnit", unit + "s"}});
}

std::string delayLabels(const Distribution& delay, bool infiniteServers) {
    const auto [type, values] = promLaw(delay);
    Strings parameters;
    for (const double value : values) parameters.push_back(format("{:.15g}", value));
    return format("<rate><value>{}</value></rate><timed><value>true</value></timed>"
                  "<infiniteServer><value>{}</value></infiniteServer>",
                  Number::of(1 / delay.mean).text, infiniteServers) +
           promLabel({{"distributionType", type},
                      {"distributionParameters", join(parameters, ";")},
                      {"priority", "0"},
                      {"weight", "1"}});
}

std::string weightLabels(const Rational& weight) {
    return format("<rate><value>{}</value></rate><timed><value>false</value></timed>", Number::of(weight).text) +
           promLabel({{"distributionType", "IMMEDIATE"}, {"priority", "1"}, {"weight", shortest(toDouble(weight))}});
}

} // namespace hm::petri

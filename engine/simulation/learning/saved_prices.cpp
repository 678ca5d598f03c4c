#include "engine/simulation/learning/saved_prices.h"

#include "engine/base/system/digest.h"
#include "engine/formats/parsing/json.h"
#include "engine/model/laws.h"
#include "engine/requests/prices.h"

namespace hm {
namespace {

constexpr std::array<std::pair<const char*, double PriceCurve::*>, 6> curveKeys{
    {{"start", &PriceCurve::start},
     {"fall", &PriceCurve::fall},
     {"step", &PriceCurve::step},
     {"mean_queue", &PriceCurve::meanQueue},
     {"longest_queue", &PriceCurve::longestQueue},
     {"limit", &PriceCurve::limit}}};

std::string textOf(const Vector& numbers) {
    std::string text = "(";
    for (const Rational& number : numbers) text += number.get_str() + " ";
    return text + ")";
}

std::string textOf(const Distribution& law) {
    return (law.law ? law.law->name : "") + textOf({law.mean}) + textOf(law.arguments) + textOf(law.values) +
           textOf(law.probabilities);
}

std::optional<double> finiteNumber(const Json* value) {
    double number = 0;
    const bool read = value && value->kind == Json::Kind::Number && readNumber(value->text, number).ec == std::errc();
    return read && std::abs(number) < 1e100 ? std::optional(number) : std::nullopt;
}

} // namespace

std::string digestOf(const Problem& problem, Objective objective, double effort,
                     const std::optional<Rational>& review) {
    std::string text =
        format("{} {} {} {}", nameOf(objective), effort, review.value_or(0).get_str(), problem.continuous);
    for (const Vector* numbers : {&problem.costs, &problem.penalties, &problem.rewards, &problem.initial})
        text += textOf(*numbers);
    for (const SparseVector& column : problem.columns) {
        for (const auto& [v, weight] : column) text += format("{}:{} ", v, weight.get_str());
        text += ";";
    }
    for (int v = 0; v < problem.classes(); ++v)
        text += textOf(problem.patiences[v].value_or(Distribution{.mean = -1})) +
                textOf({problem.capacities[v].value_or(-1)});
    for (const Stream& stream : problem.streams) {
        text += textOf({static_cast<int>(stream.kind), stream.rate, stream.variance});
        for (const auto& [v, size] : stream.items) text += std::to_string(v) + textOf(size);
    }
    return digestOf(text, 10);
}

std::string savedText(const PriceList& prices, const Strings& classNames) {
    Json curves = Json::array();
    for (const PriceCurve& curve : prices.curves) {
        Json entry = Json::object({{"class", classNames[curves.children.size()]}});
        for (const auto& [key, member] : curveKeys) entry.add(key, curve.*member);
        entry.add("table", Json::arrayOf(curve.table, std::identity()));
        curves.children.push_back(std::move(entry));
    }
    return Json::object({{"learnt_for", prices.learntFor}, {"curves", curves}}).dump();
}

std::optional<Curves> savedCurves(const std::string& text, const std::string& digest, int classes) {
    if (text.find(digest) == std::string::npos) return std::nullopt;
    const Json saved = parseJson(text);
    const Json* entries = saved.find("curves");
    if (!entries || count(entries->children) != classes) return std::nullopt;
    Curves curves;
    for (const Json& entry : entries->children) {
        PriceCurve& curve = curves.emplace_back();
        bool sound = entry.find("table") != nullptr;
        const auto numberIn = [&](const Json* value) {
            sound = sound && finiteNumber(value);
            return finiteNumber(value).value_or(0);
        };
        for (const auto& [key, member] : curveKeys) curve.*member = numberIn(entry.find(key));
        if (!sound || curve.step <= 0 || curve.limit <= 0) return std::nullopt;
        for (const Json& price : entry.find("table")->children) curve.table.push_back(numberIn(&price));
        if (!sound) return std::nullopt;
    }
    return curves;
}

} // namespace hm

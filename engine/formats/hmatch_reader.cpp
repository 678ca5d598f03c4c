#include "engine/base/limits.h"
#include "engine/formats/formats.h"
#include "engine/formats/hmatch_members.h"
#include "engine/formats/hmatch_upgrade.h"
#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/json.h"
#include "engine/model/laws.h"

#include <cmath>

namespace hm::hmatch {
namespace {

class Reader {
public:
    Loaded read(std::string_view bytes) {
        Json root = parseJson(decodeText(bytes), {{"classes", limits::classes}, {"hyperedges", limits::hyperedges}});
        return readRoot(root);
    }

private:
    Loaded readRoot(Json& root) {
        upgrade(root, versionOf(root), warnings_);
        Members members(root, "the model");
        for (const char* checked : {"format", "version"}) members.required(checked);
        model_.title = members.text("title");
        model_.notes = members.text("notes");
        model_.continuous = members.choice("time", {"discrete", "continuous"}) == 1;
        if (members.optional("unit")) model_.unit = timeUnits()[members.choice("unit", timeUnits())];
        for (const Json& entry : members.list("parameters", false)) readParameter(entry);
        for (const Json& entry : members.list("classes", true)) readClass(entry);
        for (const Json& entry : members.list("hyperedges", true)) readHyperedge(entry);
        for (const Json& entry : members.list("arrivals", false)) readSource(entry);
        if (const Json* run = members.setting("run", [](const Json& value) { return value.kind == Kind::Object; }))
            readRun(*run);
        readScenarios(members.list("scenarios", false));
        for (const Json& entry : members.list("studies", false)) readStudy(entry);
        model_.extras = members.extras(warnings_, 0);
        try {
            compile(model_);
        } catch (const InputError& error) {
            throw error.within(format("line {}", lines_[error.reason().subject]));
        }
        return {std::move(model_), std::move(warnings_)};
    }

    static int versionOf(const Json& root) {
        Members members(root, "the model");
        const Json& name = members.required("format");
        if (name.text != "hypermatch")
            refuse(name, "this is not a Hypermatch model: its \"format\" must be \"hypermatch\"");
        const Json& version = expect(members.required("version"), Kind::Number);
        const double number = parsed<double>(version).value_or(0);
        if (number < 1 || number > newestVersion || number != std::floor(number))
            refuse(version, format("the file has format version {}, but this program reads versions 1 to {}{}",
                                   inQuotes(version.text), newestVersion,
                                   number > newestVersion ? ". Use a newer Hypermatch" : ""));
        return static_cast<int>(number);
    }

    Id idAt(const Json& entry) {
        lines_.push_back(entry.line);
        return model_.newId();
    }

    static std::string nameIn(Members& members) { return expect(members.required("name"), Kind::String).text; }

    Id classNamed(const Json& member) const {
        const auto found = classIds_.find(member.key);
        if (found == classIds_.end())
            refuse(member, format("no class is called {}.{}", inQuotes(member.key),
                                  suggestion(member.key, namesOf(model_.classes))));
        return found->second;
    }

    void readParameter(const Json& entry) {
        Members members(entry, "a parameter");
        Parameter parameter{
            .id = idAt(entry), .name = nameIn(members), .min = members.number("min"), .max = members.number("max")};
        const auto value = members.number("value");
        parameter.value = value.value_or(parameter.min.value_or(Number()));
        if (!value && count(warnings_) < mostWarnings)
            warnings_.push_back(
                about(parameter.id, format("Line {}: parameter {} has no value, and is taken as {}.", entry.line,
                                           inQuotes(parameter.name), parameter.value.text)));
        parameter.extras = members.extras(warnings_, parameter.id);
        model_.parameters.push_back(std::move(parameter));
    }

    void readClass(const Json& entry) {
        Members members(entry, "a class");
        ItemClass item{.id = idAt(entry),
                       .name = nameIn(members),
                       .initial = members.number("initial"),
                       .position = members.position()};
        const auto isColour = [](const Json& value) {
            return value.text.size() == 7 && value.text[0] == '#' &&
                   value.text.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string::npos;
        };
        if (const Json* colour = members.setting("colour", isColour)) item.colour = colour->text;
        item.cost = members.number("cost");
        if (const Json* patience = members.optional("patience")) item.patience = readSize(*patience, item.id);
        item.capacity = members.number("capacity");
        item.penalty = members.number("penalty");
        item.extras = members.extras(warnings_, item.id);
        if (!classIds_.emplace(item.name, item.id).second)
            refuse(entry, format("the name {} is taken by another class", inQuotes(item.name)));
        model_.classes.push_back(std::move(item));
    }

    std::vector<Arc> arcsIn(const Json* object) const {
        std::vector<Arc> arcs;
        if (object)
            for (const Json& amount : expect(*object, Kind::Object).children)
                arcs.push_back({classNamed(amount), numberFrom(amount)});
        return arcs;
    }

    Outcome readOutcome(const Json& entry, Id owner) {
        Members members(entry, "an outcome");
        return {members.text("name"), numberFrom(members.required("chance")), members.number("reward"),
                arcsIn(members.optional("makes")), members.extras(warnings_, owner)};
    }

    void readHyperedge(const Json& entry) {
        Members members(entry, "a hyperedge");
        Hyperedge edge{.id = idAt(entry),
                       .name = nameIn(members),
                       .reward = members.number("reward"),
                       .priority = members.number("priority"),
                       .position = members.position()};
        edge.arcs = arcsIn(&members.required("weights"));
        edge.holds = arcsIn(members.optional("holds"));
        if (const Json* duration = members.optional("duration")) edge.duration = readSize(*duration, edge.id);
        for (const Json& outcome : members.list("outcomes", false))
            edge.outcomes.push_back(readOutcome(outcome, edge.id));
        edge.cost = members.number("cost");
        edge.when = members.number("when");
        edge.score = members.number("score");
        edge.extras = members.extras(warnings_, edge.id);
        model_.hyperedges.push_back(std::move(edge));
    }

    static RateSchedule readSchedule(const Json& entry) {
        Members members(entry, "a schedule");
        RateSchedule schedule{.period = members.number("period")};
        for (const Json& time : members.list("times", true)) schedule.times.push_back(numberFrom(time));
        for (const Json& factor : members.list("factors", true)) schedule.factors.push_back(numberFrom(factor));
        members.refuseOthers();
        return schedule;
    }

    void readSource(const Json& entry) {
        Members members(entry, "a source");
        Source source{.id = idAt(entry),
                      .name = members.text("name"),
                      .kind = static_cast<SourceKind>(members.choice("kind", sourceKindNames())),
                      .rate = numberFrom(members.required("rate"))};
        if (source.kind == SourceKind::Gamma || source.kind == SourceKind::InverseGaussian)
            source.variance = numberFrom(members.required("variance"));
        for (const Json& item : expect(members.required("items"), Kind::Object).children)
            source.items.push_back({classNamed(item), readSize(item, source.id)});
        if (const Json* schedule = members.optional("schedule")) source.schedule = readSchedule(*schedule);
        if (const Json* gaps = members.optional("gaps")) {
            if (gaps->kind != Kind::Object && gaps->text != "regular")
                refuse(*gaps, "\"gaps\" must be \"regular\" or a law. The source's rate gives their mean");
            source.gaps = gaps->kind == Kind::Object ? readSize(*gaps, source.id) : NumberOrLaw();
        }
        source.extras = members.extras(warnings_, source.id);
        model_.sources.push_back(std::move(source));
    }

    NumberOrLaw readSize(const Json& value, Id owner) {
        if (value.kind != Kind::Object) return {.fixed = numberFrom(value)};
        Members members(value, "a law");
        NumberOrLaw size{.law = expect(members.required("law"), Kind::String).text};
        const Law* law = nullptr;
        try {
            law = &lawNamed(size.law);
        } catch (const InputError& error) {
            refuse(value, error.what());
        }
        for (const std::string& key : law->keys) size.arguments.push_back(numberFrom(members.required(key)));
        if (law->keys.empty()) {
            std::ranges::transform(members.list("values", true), std::back_inserter(size.values), numberFrom);
            std::ranges::transform(members.list("weights", true), std::back_inserter(size.weights), numberFrom);
        }
        size.extras = members.extras(warnings_, owner);
        return size;
    }

    void readRun(const Json& entry) {
        Members members(entry, "the run");
        RunChoice& run = model_.run;
        const auto isText = [](const Json& value) { return value.kind == Kind::String; };
        if (const Json* policy = members.setting("policy", isText)) run.policy = policy->text;
        if (const Json* options = members.setting("options", [&](const Json& value) {
                return value.kind == Kind::Object && std::ranges::all_of(value.children, isText);
            }))
            for (const Json& option : options->children) run.options[option.key] = option.text;
        if (const Json* seed = members.setting("seed", parsed<std::uint64_t>))
            run.seed = parsed<std::uint64_t>(*seed).value_or(1);
        if (const Json* review = members.setting(
                "review", [&](const Json& value) { return isText(value) || value.kind == Kind::Number; }))
            run.review = review->text;
        if (const Json* irregular =
                members.setting("irregular", [](const Json& value) { return value.kind == Kind::Boolean; }))
            run.irregular = irregular->text == "true";
        if (const Json* warmUp = members.setting("warm_up", parsed<std::uint64_t>))
            run.warmUp = parsed<std::uint64_t>(*warmUp).value_or(0);
        if (const Json* objective = members.setting(
                "objective", [](const Json& value) { return value.text == "cost" || value.text == "value"; }))
            run.objective = objective->text;
        if (const Json* prices =
                members.setting("prices", [](const Json& value) { return value.find("learnt_for") != nullptr; }))
            run.prices = prices->dump();
        run.extras = members.extras(warnings_, 0);
    }

    void readScenarios(const std::vector<Json>& entries) {
        for (const Json& entry : entries) {
            Members members(entry, "a scenario");
            Scenario scenario{nameIn(members)};
            if (scenario.name.empty() || findByName(model_.scenarios, scenario.name))
                refuse(entry, "each scenario needs a name of its own");
            if (count(model_.scenarios) == limits::scenarios)
                refuse(entry, format("a model can have at most {} scenarios", limits::scenarios));
            if (const Json* own = members.optional("model")) {
                if (own->find("scenarios")) refuse(*own, "a scenario cannot have scenarios of its own");
                Json upgraded = *own;
                std::ranges::move(Reader().readRoot(upgraded).warnings, std::back_inserter(warnings_));
                scenario.text = upgraded.dump();
            }
            members.refuseOthers();
            model_.scenarios.push_back(std::move(scenario));
        }
        if (entries.size() == 1 || (!entries.empty() && std::ranges::count(model_.scenarios, "", &Scenario::text) != 1))
            refuse(entries[0],
                   "there must be at least two scenarios, and exactly one with no \"model\": the one that is drawn");
    }

    void readStudy(const Json& entry) {
        Members members(entry, "a study");
        StudyPlan plan{nameIn(members), members.names("policies"), members.names("scenarios")};
        if (plan.name.empty() || findByName(model_.studies, plan.name))
            refuse(entry, "each study needs a name of its own");
        for (const Json& varied : members.list("vary", false)) {
            Members range(varied, "a range");
            const Json& points = range.required("points");
            plan.ranges.push_back({nameIn(range), numberFrom(range.required("from")).text,
                                   numberFrom(range.required("to")).text, positive<int>(&points, 2),
                                   range.choice("scale", {"linear", "log"}) == 1});
            range.refuseOthers();
        }
        if (plan.ranges.size() > 2) refuse(entry, "a study can vary at most two numbers");
        plan.replications = positive(members.optional("replications"), plan.replications);
        plan.steps = positive(members.optional("steps"), plan.steps);
        plan.precision = positive(members.optional("precision"), plan.precision);
        plan.seconds = positive(members.optional("seconds"), plan.seconds);
        plan.view = {members.text("measure"), members.text("against")};
        plan.horizon = members.number("horizon").value_or(Number{""}).text;
        plan.passes = members.number("passes").value_or(Number{""}).text;
        members.refuseOthers();
        model_.studies.push_back(std::move(plan));
    }

    Model model_;
    std::vector<Warning> warnings_;
    std::map<std::string, Id> classIds_;
    /// By id.
    std::vector<int> lines_{1};
};

} // namespace
} // namespace hm::hmatch

hm::Loaded hm::readHmatch(std::string_view bytes) {
    return hmatch::Reader().read(bytes);
}
